import type { Setting } from "../constraints/visitor.ts";
import type { CallGraph } from "../graph/calls.ts";
import type { Context, Site } from "../graph/nodes.ts";
import type { Heap } from "../heap/heap.ts";
import { OTHERS } from "../heap/keys.ts";
import type { Values } from "../heap/object.ts";
import { quotationOf, summaryOf } from "../heap/summaries.ts";
import { isObject, STRING } from "../heap/values.ts";
import { SHAPE, viewOf } from "../heap/views.ts";
import { Join } from "../labels/join.ts";

/**
 * Decides which built-ins throw to a handler. Their errors are new values for a `catch`, which may then reach new
 * code, so the solver runs until none is added.
 */
export function admitFailures(setting: Setting): void {
  const { heap, graph, misuse } = setting;
  for (let added = true; added;) {
    heap.solver.run();
    findHandlers(graph);
    added = setting.verdicts.choose();
    for (const facts of graph.facts.values()) {
      if (!facts.natives) continue;
      for (const site of facts.sites) {
        if (misuse && isTried(graph, site) && mayBeMisused(setting, site)) facts.guards.misuse = true;
        for (const { errors, expected } of site.failures ?? []) {
          if (!(expected ? isHandled(site) : isTried(graph, site))) continue;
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

const EASILY_CONVERTED: ReadonlySet<string> = new Set(["scalar", "string", "inert", "data", "builtin"]);

/** The guard slows a call of `Math` by half, so it has none unless it may meet a symbol, a bigint or an object of the program's. */
function mayBeMisused({ library, hasBigInts }: Setting, { key, facts, handled = [] }: Site): boolean {
  if (!("type" in key) || (key.type !== "Call" && key.type !== "New")) return false;
  if (key.type === "New" || hasBigInts || !facts.natives!.every(library.isArithmetic)) return true;
  return handled.some(({ items }) => items.some(({ kind }) => !EASILY_CONVERTED.has(kind)));
}

function addError(heap: Heap, site: Site, name: string): true {
  const error = heap.object("object", name);
  error.field("message").values.add(STRING);
  site.raise(quotedBy(site), error.field("message").cell);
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

export const isHandled = (site: Site): boolean => site.handler.seen || site.context.handled;

const isTried = (graph: CallGraph, { handler, context }: Site): boolean =>
  context.tried || (handler.seen && !graph.entries.has(context));

function findHandlers(graph: CallGraph): void {
  const pending = [...graph.contexts];
  for (let context = pending.pop(); context; context = pending.pop()) {
    for (const site of context.sites) {
      for (const callee of site.callees) {
        const [handled, tried] = [callee.handled || isHandled(site), callee.tried || isTried(graph, site)];
        if (handled !== callee.handled || tried !== callee.tried)
          pending.push(Object.assign(callee, { handled, tried }));
      }
    }
  }
}

/** Finds the sites that an exception may leave for a handler: each is a decision. With no handler, the run ends. */
export function findThrows(graph: CallGraph): void {
  const pending: Site[] = [];
  for (const { sites, guards } of graph.facts.values()) {
    for (const site of sites) if (guards.errors || site.shown) pending.push(site);
  }
  for (let site = pending.pop(); site; site = pending.pop()) {
    site.facts.throws ||= isHandled(site);
    const context: Context = site.context;
    if (site.handler.caught || context.throws) continue;
    context.throws = true;
    for (const entrance of context.entrances) pending.push(entrance);
  }
}
