import type { Fn } from "../../core/tree.ts";
import type { CallGraph } from "../graph/calls.ts";
import type { Facts } from "../graph/facts.ts";
import type { Site } from "../graph/nodes.ts";

/**
 * Labels reach a function either beside its arguments, or through cells where the engine makes the call. Each function
 * has one convention, and so has each site, so a function that is ever called back takes its other callers with it.
 */
export function findIndirect(graph: CallGraph): Set<Fn> {
  const callers = new Map<Fn, Facts<Site>[]>();
  const pending: Facts<Site>[] = [];
  for (const facts of graph.facts.values()) {
    for (const fn of facts.callees ?? []) {
      if (!callers.has(fn)) callers.set(fn, []);
      callers.get(fn)!.push(facts);
    }
    if (facts.indirect) pending.push(facts);
  }
  const indirect = new Set<Fn>();
  for (let facts = pending.pop(); facts; facts = pending.pop()) {
    for (const fn of facts.callees ?? []) {
      if (indirect.has(fn)) continue;
      indirect.add(fn);
      for (const caller of callers.get(fn)!)
        if (!caller.indirect) pending.push(Object.assign(caller, { indirect: true }));
    }
  }
  return indirect;
}
