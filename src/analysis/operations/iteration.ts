import { ELEMENTS, KEYS, STATE, TUPLE_SLOTS, VALUES } from "../heap/keys.ts";
import { needsFollowing, type HeapObject, type Values } from "../heap/object.ts";
import { isCallable, isObject, SCALARS, STRINGS, type Flow } from "../heap/values.ts";
import { viewOf } from "../heap/views.ts";
import { BOTTOM, Join, type Source } from "../labels/join.ts";
import { toPrimitive } from "./conversions.ts";
import { flow, flowInto, only, type Sequence } from "./flow.ts";
import { bodyOf, drain } from "./generators.ts";
import type { Operation } from "./operation.ts";
import { get, invoke, named } from "./reads.ts";
import { Alternatives, ANY_LENGTH, NO_ARGUMENTS, repeated, tupleOf, union } from "./sequences.ts";

/**
 * The iterator protocol. `closes` names the operation if it may stop early: the engine then calls `return` and hides
 * its errors, which cannot be tracked. The front end spells loops and patterns out where that could happen.
 */
export function iterate(op: Operation, iterable: Flow, closes?: string): Sequence {
  const items = new Alternatives(op, iterable.label);
  let custom: Values | undefined;
  const byProtocol = (object: HeapObject): void => {
    if (!custom) items.add(followProtocol(op, flow((custom = op.heap.values()), iterable.label), closes));
    custom.add(object);
    items.choose(viewOf(op.heap, object, Symbol.iterator).cell);
  };
  iterable.values.each((value) => {
    if (value.kind === "string") items.add(repeated(flow(STRINGS, BOTTOM), BOTTOM));
    if (!isObject(value)) return;
    if (value.kind === "generator") items.add(drain(op, value, iterable.label, closes));
    else if (value.kind === "iterator") {
      items.add(advance(op, value, iterable.label));
      refuseClosing(op, only(value), closes);
    } else if (value.indexed || value.kind === "map" || value.kind === "set")
      items.add(itemsOf(op, value, undefined, iterable.label));
    if (value.kind === "url") byProtocol(value);
    if (value.data?.arguments) items.choose(lengthOf(op, only(value, iterable.label)));
    if (!op.heap.realm.mayOwn(value, Symbol.iterator)) return;
    const view = viewOf(op.heap, value, Symbol.iterator);
    op.site.mayFailBy(view.cell);
    view.values.each((method) => isCallable(method) && byProtocol(value));
    view.special.each((found) => needsFollowing(found) && byProtocol(value));
  });
  return items;
}

/** An array's iterator converts this at every step. */
const lengthOf = (op: Operation, list: Flow): Source => toPrimitive(op, get(op, list, named("length"))).label;

function followProtocol(op: Operation, iterable: Flow, closes: string | undefined): Sequence {
  return stepThrough(op, invoke(op, iterable, Symbol.iterator, NO_ARGUMENTS), BOTTOM, closes);
}

/** Calls `next` until the iterator is done, or until something labelled `stops` says to. */
export function stepThrough(op: Operation, iterator: Flow, stops: Source, closes: string | undefined): Sequence {
  const turns = new Join(iterator.label, stops);
  const step = invoke(op, flow(iterator.values, turns), "next", NO_ARGUMENTS);
  turns.add(get(op, step, named("done")).label);
  refuseClosing(op, iterator, closes);
  return repeated(get(op, step, named("value")), turns);
}

export function refuseClosing(op: Operation, iterator: Flow, operation: string | undefined): void {
  if (operation === undefined) return;
  iterator.values.each((object) => {
    if (!isObject(object)) return;
    const refuse = (): void => op.refuse("unsupported-iterator-close", { operation });
    if (object.kind === "generator" && bodyOf(op, object).coroutine!.cleansUp) refuse();
    const { values, special } = viewOf(op.heap, object, "return");
    values.each((value) => (isCallable(value) ? refuse() : (op.verdicts.failsUnmarked = true)));
    special.each((found) => needsFollowing(found) && refuse());
  });
}

/** The elements of an array, by position. `decided` is the label of whether they are read at all. */
export function elementsOf(op: Operation, array: HeapObject, decided: Source = BOTTOM): Sequence {
  // Their getters run even if nothing asks for what they give.
  if (op.heap.flexible || array.heir) {
    let isRun = false;
    viewOf(op.heap, array, ELEMENTS).special.each(({ kind }) => {
      if (kind === "get" && !isRun) get(op, only(array, decided), named(ELEMENTS));
      isRun ||= kind === "get";
    });
  }
  const at = (index: number): Flow => get(op, only(array), named(index < TUPLE_SLOTS ? String(index) : ELEMENTS));
  let all: Flow | undefined;
  return { at, from: () => (all ??= at(TUPLE_SLOTS)), count: array.shape, lengths: ANY_LENGTH };
}

/** What a built-in collection gives when iterated, by default or through `keys`, `values` or `entries`. */
export function itemsOf(
  op: Operation,
  collection: HeapObject,
  yields?: HeapObject["yields"],
  decided?: Source,
): Sequence {
  const { kind, shape, data } = collection;
  const slot = (key: symbol): Flow => {
    const { values, cell } = collection.filled(key);
    return flow(values, cell);
  };
  // A view that has lost its storage to `resize` fails.
  if (kind === "typed" || collection.maybeTyped)
    collection.removed.each((key) => key === STATE && op.site.mayFailBy(shape));
  const keyed = kind === "map" || kind === "set";
  // Outside data may be of any kind. Whatever labels a Map's key or a Set's member raises its shape.
  const unknown = data && !data.list;
  const keys = keyed ? slot(KEYS) : flow(unknown ? slot(KEYS).values : SCALARS, shape);
  if (yields === "keys") return repeated(keys, shape);
  const others = !unknown ? [] : [keys, yields ? slot(VALUES) : only(entryOf(op, collection))];
  const values = keyed
    ? repeated(slot(kind === "map" ? VALUES : KEYS), shape)
    : orAnyOf(op, elementsOf(op, collection, decided), others);
  if (yields === "values" || (!yields && kind !== "map")) return values;
  return repeated(only(tupleOf(op, [keys, values.from(0)])), shape);
}

/** A sequence in which any position may hold one of those instead. */
const orAnyOf = (op: Operation, items: Sequence, others: Flow[]): Sequence => ({
  ...items,
  at: (index) => union(op, [items.at(index), ...others]),
  from: (index) => union(op, [items.from(index), ...others]),
});

function entryOf(op: Operation, collection: HeapObject): HeapObject {
  const data = collection.data!;
  if (!data.entry) {
    data.entry = op.heap.object("array", "Array");
    const { values, cell } = collection.filled(VALUES);
    collection.filled(KEYS).values.into(data.entry.field("0").values);
    values.into(data.entry.field("1").values);
    cell.leadTo(data.entry.field("1").cell);
  }
  return data.entry;
}

/** An iterator holds its collections, not their items, since it sees their later changes. */
export function iteratorOver(op: Operation, collections: Flow, yields: HeapObject["yields"]): Flow {
  const iterator = op.allocate("iterator", "Iterator", yields);
  iterator.yields = yields;
  collections.values.into(iterator.field(VALUES).values);
  return only(iterator, collections.label);
}

export type Lazy = (op: Operation, reference: Source) => Sequence;

/** Takes items from a built-in iterator, which moves its position. */
export function advance(op: Operation, iterator: HeapObject, reference: Source): Sequence {
  if (iterator.lazy) return (iterator.lazy as Lazy)(op, reference);
  const position = iterator.field(STATE).cell;
  const count = new Join(position);
  const item = op.merge(count);
  iterator.field(VALUES).values.each((collection) => {
    if (!isObject(collection)) return;
    const decided = new Join(reference, count);
    const items = itemsOf(op, collection, iterator.yields, decided);
    count.add(items.count);
    // An array's iterator may be borrowed for a record, and then goes by its `length`.
    if (collection.data || !(collection.indexed || collection.kind === "map" || collection.kind === "set"))
      count.add(lengthOf(op, only(collection, new Join(reference, position))));
    flowInto(items.from(0), item);
  });
  op.raise(reference, position);
  // Having reached the end once, it stays there.
  op.raise(count, position);
  return repeated(item, count);
}
