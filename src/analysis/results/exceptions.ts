import type { Put } from "../../core/tree.ts";
import type { Setting } from "../constraints/visitor.ts";
import type { Site } from "../graph/nodes.ts";
import type { Heap } from "../heap/heap.ts";
import { ELEMENTS, isElement, keyNamed, OTHERS } from "../heap/keys.ts";
import type { Values } from "../heap/object.ts";
import { quotationOf, summaryOf } from "../heap/summaries.ts";
import { isObject, STRING } from "../heap/values.ts";
import { SHAPE, viewOf } from "../heap/views.ts";
import { Join } from "../labels/join.ts";
import { findHandlers } from "./handlers.ts";

/**
 * Decides which built-ins throw to a handler. Their errors are new values for a `catch`, which may then reach new
 * code, so the solver runs until none is added.
 */
export function admitFailures(setting: Setting): void {
  const { heap, graph, mishaps } = setting;
  for (let added = true; added;) {
    heap.solver.run();
    findHandlers(graph);
    added = setting.verdicts.choose();
    for (const facts of graph.facts.values()) {
      for (const site of mishaps ? facts.sites : [])
        if (site.targets && site.audience === 2) site.once(addHazards, () => (added = addHazards(heap, site)));
      if (!facts.natives) continue;
      for (const site of facts.sites) {
        for (const { errors, expected } of site.failures ?? []) {
          if (site.audience < (expected ? 1 : 2)) continue;
          for (const name of errors) (facts.guards.errors ??= new Set()).add(name);
        }
      }
      // One guard serves every context, so each must allow for all that it lets through.
      for (const name of facts.guards.errors ?? []) {
        for (const site of facts.sites) {
          site.once(name, () => (added = addError(heap, site, name)));
          const quoted = site.once(quote, () => new Set<Values>());
          for (const values of site.handled ?? []) {
            if (quoted.has(values)) continue;
            quoted.add(values);
            values.into(handledBy(heap, site));
            added = quote(heap, site, values);
          }
          if (name === "TypeError" && facts.natives!.length > 1)
            site.once(inspect, () => (added = inspect(heap, site)));
        }
      }
    }
  }
}

function addError(heap: Heap, site: Site, name: string): true {
  // One of Node's is known by its code.
  const isCode = name.startsWith("ERR_");
  const error = heap.pooled(site.key, name, () => heap.object("object", isCode ? "TypeError" : name));
  if (isCode) error.field("code").values.add(STRING);
  for (const key of isCode ? ["message", "input", "base"] : ["message"]) {
    error.field(key).values.add(STRING);
    site.raise(quotedBy(site), error.field(key).cell);
  }
  if (isCode) site.raise(quotedBy(site), error.shape);
  site.handler.values.add(error);
  return true;
}

/** A message may quote any primitive that the built-in handled, and say what any object is called. */
const quotedBy = (site: Site): Join => site.once(quotedBy, () => new Join());

function quote(heap: Heap, site: Site, values: Values): true {
  const quoted = quotedBy(site);
  quoted.add(site.seen!);
  values.each((value) => {
    if (!isObject(value)) return;
    for (const cell of quotationOf(heap, value)) quoted.add(cell);
    // A function is quoted by its text, which settling must know.
    if (value.callable) summaryOf(heap, value, "text");
  });
  return true;
}

const handledBy = (heap: Heap, site: Site): Values => site.once(handledBy, () => heap.values());

/**
 * Another built-in's `TypeError` passes for the declared one. A write throws one by what it has not read: whether its
 * target or a prototype is frozen, and what a fixed property holds. A call quotes the member that is no function.
 */
function inspect(heap: Heap, site: Site): true {
  handledBy(heap, site).each((value) => {
    if (!isObject(value)) return;
    for (const key of [SHAPE, OTHERS]) site.seen!.add(viewOf(heap, value, key).cell);
    quote(heap, site, viewOf(heap, value, OTHERS).values);
  });
  return true;
}

/** Whether a write fails hangs on the attributes of its target and of the prototypes, and the error quotes the target. */
function addHazards(heap: Heap, site: Site): true {
  site.targets!.each((target) => {
    if (!isObject(target)) return;
    for (const cell of [viewOf(heap, target, SHAPE).cell, ...quotationOf(heap, target)]) site.mayFailBy(cell);
    // It converts what is stored in it.
    const { key } = site.key as Partial<Put>;
    const mayBeElement = key?.kind === "computed" || (key?.kind === "name" && isElement(keyNamed(key.name)));
    if (mayBeElement && (target.kind === "typed" || target.maybeTyped)) site.mayFailBy(target.field(ELEMENTS).cell);
  });
  return true;
}
