// What joins the cells of tasks and promises to those of the functions that run for them.

import type { Fn } from "../../core/tree.ts";
import type { CallGraph } from "../graph/calls.ts";
import type { Context, Site } from "../graph/nodes.ts";
import { STATE } from "../heap/keys.ts";
import type { Cell } from "../labels/cell.ts";
import { onlyChains } from "./leads.ts";
import type { ContextCells } from "./model.ts";

/** What decides when each part of a coroutine's body runs, beside the caller's pc. */
export const governorsOf = ({ coroutine }: Context): Cell[] =>
  [coroutine?.site.task, coroutine?.generator?.field(STATE).cell].filter((cell) => cell !== undefined);

export function wireTasks(graph: CallGraph, cellsOf: (context: Context) => ContextCells): void {
  for (const context of graph.contexts) {
    const { writes, pc } = cellsOf(context);
    for (const governor of governorsOf(context)) for (const cell of [writes, pc!]) governor.leadTo(cell);
    for (const site of context.sites) {
      if (site.task && !leads(site)) graph.order.leadTo(site.task);
      for (const { callee, catcher } of site.links) {
        if (!catcher) continue;
        const { escape, writes } = cellsOf(callee);
        const failing = callee.exit.failing?.capped;
        callee.exit.cell.leadTo(catcher.reason.cell);
        for (const cell of [escape, failing]) {
          cell?.leadTo(catcher.status);
          if (catcher.adopts) for (const to of [catcher.timing, graph.order]) cell?.leadTo(to);
        }
        // No `try` is around it to raise what a failure skips, in it or in the operation that runs it.
        failing?.leadTo(writes);
        if (site.runsNow && !callee.fn.async) for (const cell of [escape, failing]) cell?.leadTo(site.task!);
      }
    }
  }
}

function leads(site: Site): boolean {
  const { context } = site;
  return site === context.coroutine?.site ? context.leads : site.leads === true && onlyChains(site);
}

/** The functions from which a site that passes the test may be reached. */
export function reaching(graph: CallGraph, test: (site: Site) => boolean): Set<Fn> {
  const contexts = new Set(graph.contexts.filter(({ sites }) => sites.some(test)));
  for (const { entrances } of contexts) for (const { context } of entrances) contexts.add(context);
  return new Set([...contexts].map(({ fn }) => fn));
}
