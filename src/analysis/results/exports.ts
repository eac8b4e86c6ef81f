import type { ExportKind, Program } from "../../core/tree.ts";
import type { CallGraph } from "../graph/calls.ts";
import { LINK } from "../heap/keys.ts";
import type { Value, Values } from "../heap/object.ts";
import { isCallable, isObject } from "../heap/values.ts";

const CROSSING: ReadonlySet<string> = new Set(
  "scalar string inert object data array typed map set date regexp".split(" "),
);

/** What each export is whose text does not show it. No label has a say, so no annotation can take an export away. */
export function exportKinds({ entries }: Program, graph: CallGraph): Map<string, ExportKind> {
  const probes = entries.filter(({ kind }) => kind === "probe");
  return new Map(probes.map(({ port, fn }) => [port.name, kindOf(graph.contextsOf.get(fn)![0].returns)]));
}

const isClass = (value: Value): boolean =>
  isCallable(value) && value.callable!.kind === "closure" && value.callable!.fn.kind === "constructor";

function kindOf({ items }: Values): ExportKind {
  const callables = items.filter(isCallable);
  if (callables.length > 0) return callables.every(isClass) ? "class" : "function";
  const reached = new Set<Value>(items);
  for (const value of reached) {
    if (!CROSSING.has(value.kind) || (isObject(value) && value.callable)) return "opaque";
    for (const { key, values, accessors } of isObject(value) ? value.fields.values() : []) {
      if (accessors?.items.length) return "opaque";
      if (key !== LINK) for (const part of values.items) reached.add(part);
    }
  }
  return "data";
}
