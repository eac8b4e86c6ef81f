// All that a self-checking build asserts, over every context of the code that makes the assertion.

import type { AbstractObject, Expected } from "../../../runtime/expected.ts";
import type { Expression, Fn } from "../../core/tree.ts";
import type { CallGraph } from "../graph/calls.ts";
import type { SiteKey } from "../graph/facts.ts";
import { ELEMENTS } from "../heap/keys.ts";
import type { HeapObject, Primitive, Value, Values } from "../heap/object.ts";
import { memberName } from "../heap/realm.ts";
import { isObject } from "../heap/values.ts";

export interface Predictions {
  objects: AbstractObject[];
  values: Map<Expression, Expected>;
  /** For each function that a site may enter, the numbers of arguments as bits. */
  calls: Map<SiteKey, Map<Fn, number>>;
}

/** The sets that each expression was given, one for each context. */
export type Observations = Map<Expression, Values[]>;

export function predictionsOf(observations: Observations, graph: CallGraph): Predictions {
  const ids = new Map<HeapObject, number>();
  const literals = new Set<Value>();
  const values = new Map<Expression, Expected>();
  const abstract: HeapObject[] = [];
  // Every context has its own object for a template's strings, though all see the one frozen array.
  for (const [node, sets] of observations) {
    if (node.type !== "TemplateStrings") continue;
    for (const { items } of sets) ids.set(items[0] as HeapObject, abstract.length);
    abstract.push(sets[0].items[0] as HeapObject);
  }
  for (const [node, sets] of observations) {
    const all = [...new Set(sets.flatMap(({ items }) => items))];
    const objects = all.filter(isObject);
    for (const object of objects) if (!ids.has(object)) ids.set(object, abstract.push(object) - 1);
    const isLiteral = node.type === "Object" || node.type === "Array" || node.type === "RegExp";
    // A pool also stands for what built-ins make.
    const makes = isLiteral && !objects.some(({ isPool }) => isPool);
    if (makes) for (const object of objects) literals.add(object);
    const primitives = all.flatMap((value) => (isObject(value) ? [] : [wordFor(value)]));
    values.set(node, [primitives.sort(), objects.map((object) => ids.get(object)!), makes ? 1 : 0]);
  }
  const calls: Predictions["calls"] = new Map();
  for (const [key, { sites }] of graph.facts) {
    const counts = new Map<Fn, number>();
    for (const { callee, lengths } of sites.flatMap(({ links }) => links))
      counts.set(
        callee.fn,
        lengths.items.reduce((bits, length) => bits | (1 << length), counts.get(callee.fn) ?? 0),
      );
    if (counts.size > 0) calls.set(key, counts);
  }
  return { objects: abstract.map((object) => describe(object, literals.has(object))), values, calls };
}

function wordFor({ kind, key }: Primitive): string {
  if (key === undefined) return kind;
  if (kind === "symbol") return memberName(key) ?? "@@";
  return key === ELEMENTS ? "element" : `"${key as string}`;
}

function describe(object: HeapObject, literal: boolean): AbstractObject {
  if (object.kind === "builtin") return object.name!;
  const chain = new Set([object]);
  for (const link of chain)
    if (link.kind !== "builtin") for (const above of link.prototypes.items) if (isObject(above)) chain.add(above);
  return [object.kind === "function" ? 1 : 0, literal ? 1 : 0, [...chain].flatMap(({ name }) => name ?? [])];
}
