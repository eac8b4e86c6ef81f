import { ELEMENTS } from "../heap/keys.ts";
import { HeapObject } from "../heap/object.ts";
import { INERT, isCallable, isObject, SCALAR, SCALARS, type Flow } from "../heap/values.ts";
import { SHAPE, viewOf } from "../heap/views.ts";
import { BOTTOM, Join, type Source } from "../labels/join.ts";
import { describe } from "../operations/calls.ts";
import { flow, flowInto, NO_FLOW, only, type Merge } from "../operations/flow.ts";
import { elementsOf, iterate } from "../operations/iteration.ts";
import type { Operation } from "../operations/operation.ts";
import { get, named, shapeOf } from "../operations/reads.ts";
import { Alternatives, repeated, union } from "../operations/sequences.ts";
import { callSetters, convertFor, put, remove } from "../operations/writes.ts";
import { scalar, type Invocation } from "./invocation.ts";
import { bySpecies } from "./species.ts";

/** Whose method it is. An array's, borrowed for a typed array, still makes an array. */
export type Family = "array" | "typed";

const NEW_LIST: Record<Family | "either", (op: Operation) => HeapObject> = {
  array: (op) => op.allocate("array", "Array"),
  typed: (op) => op.allocate("typed", "TypedArray"),
  either: (op) => {
    const make = (): HeapObject => new HeapObject(op.heap, "array", op.heap.realm.prototypesFor("Array", "TypedArray"));
    const list = op.heap.pooled(op.site.key, NEW_LIST.either, make);
    op.raise(BOTTOM, list.shape);
    list.maybeTyped = true;
    list.field(ELEMENTS).values.add(SCALAR);
    return list;
  },
};

/** An array, a typed array, or anything with a length, as the array methods see it. */
export class List {
  /** The label of its length and of its holes. */
  readonly length: Source;
  readonly #call: Invocation;
  readonly #list: Flow;
  #items: Flow | undefined;

  constructor(call: Invocation, list: Flow = call.self) {
    this.#call = call;
    this.#list = list;
    const { op } = call;
    const length = op.merge(list.label);
    let others: Flow | undefined;
    list.values.each((value) => {
      if (!isObject(value)) return;
      if (value.indexed) length.label.add(value.shape);
      if (value.indexed && !value.ordinary) return;
      if (!others) {
        others = flow(op.heap.values(), list.label);
        length.label.add(call.convert(get(op, others, named("length"))));
        length.label.add(shapeOf(op, others, false));
      }
      others.values.add(value);
    });
    this.length = length.label;
  }

  get items(): Flow {
    if (!this.#items) {
      const { values, label } = get(this.#call.op, this.#list, named(ELEMENTS));
      this.#items = flow(values, label, this.length);
    }
    return this.#items;
  }

  /** Stores a value at a position that `where` decides, leaving the length alone. */
  write(value: Flow, ...where: Source[]): void {
    const { op, manner } = this.#call;
    this.#refuseBuiltins();
    const guarded = manner.method === true && this.#list === this.#call.self;
    put(op, flow(this.#list.values, this.length, ...where), named(ELEMENTS), value, guarded);
  }

  /** Adds items, as many as `count` decides. */
  append(item: Flow, count: Source): void {
    const { op, manner } = this.#call;
    const borrowed = manner.key === undefined || !op.heap.realm.has(op.heap.realm.named("Array.prototype"), manner.key);
    this.resize(count);
    this.#list.values.each((list) => {
      // A typed array has no such methods. One that is borrowed for it converts the items before it fails.
      if (borrowed && isObject(list) && list.maybeTyped) op.site.once(item, () => this.#call.convert(item));
      if (list.kind === "array" || list.kind === "data") this.#storeIn(list, item);
      else if (isObject(list)) put(op, only(list, this.length), named(ELEMENTS), item, false);
    });
  }

  /** Changes the length, or the holes, as `label` decides. */
  resize(...labels: Source[]): void {
    const { op } = this.#call;
    const list = flow(this.#list.values, this.length, ...labels);
    this.#refuseBuiltins();
    list.values.each((value) => {
      if (!isObject(value)) return;
      value.removed.add(ELEMENTS);
      op.raise(list.label, value.shape);
      // Outside data may be a record, whose length is a property like any other.
      if (value.data) {
        op.store(value.field("length"), scalar(list.label));
        callSetters(op, value, "length", list.label, scalar(list.label));
      }
      if (value.indexed) return;
      remove(op, only(value, list.label), named(ELEMENTS));
      put(op, only(value, list.label), named("length"), scalar(list.label), false);
    });
  }

  /** Puts its own items in another order, which `labels` decide. */
  rearrange(...labels: Source[]): void {
    const moved = flow(this.items.values, this.items.label, ...labels);
    const { op } = this.#call;
    this.#refuseBuiltins();
    this.#list.values.each((list) => {
      if (!isObject(list)) return;
      list.removed.add(ELEMENTS);
      // Holes move too.
      if (list.kind !== "typed") op.raise(this.length, list.shape);
      if (list.indexed) return this.#storeIn(list, moved);
      put(op, only(list, this.length), named(ELEMENTS), moved, false);
    });
  }

  /** A new list of the method's own family. `foreign` items are not its own, so a typed array must convert them. */
  copy(family: Family, item: Flow, count: Source, foreign: Flow = NO_FLOW): Flow {
    const { op, manner } = this.#call;
    const result = op.merge();
    const made = new Set<string>();
    this.#list.values.each((source) => {
      const kind = isObject(source) && source.maybeTyped ? "either" : family;
      if (made.has(kind)) return;
      made.add(kind);
      // Outside data offers the methods of both families, which share their copy.
      const copy = op.site.once(NEW_LIST[kind], () => NEW_LIST[kind](op));
      op.raise(count, copy.shape);
      op.store(copy.field(ELEMENTS), kind === "typed" ? flow(SCALARS, item.label) : item);
      convertFor(op, copy, foreign, count, manner.method === true);
      result.values.add(copy);
    });
    return result;
  }

  /** The same for a method that asks a subclass for the new list. */
  derive(family: Family, item: Flow, count: Source, foreign?: Flow): Flow {
    const copy = this.copy(family, item, count, foreign);
    return family === "typed" ? copy : union(this.#call.op, [copy, bySpecies(this.#call, item, count)]);
  }

  #storeIn(list: HeapObject, item: Flow): void {
    const { op } = this.#call;
    op.store(list.field(ELEMENTS), item);
    callSetters(op, list, ELEMENTS, this.length, item);
  }

  #refuseBuiltins(): void {
    const { op } = this.#call;
    this.#list.values.each((list) => list.kind === "builtin" && op.refuse("builtin-change", { name: describe(list) }));
  }
}

/** The items of something with a length, as `apply` takes them. */
export function arrayLike(call: Invocation, source: Flow): Alternatives {
  const items = new Alternatives(call.op, source.label);
  source.values.each((value) => {
    // A stand-in has its function's length, and no items.
    if (value === INERT) items.add(repeated(NO_FLOW, source.label));
    if (!isObject(value)) return;
    const list = new List(call, only(value, source.label));
    if (value.data) items.choose(list.length);
    items.add(value.indexed ? elementsOf(call.op, value) : repeated(list.items, list.length));
  });
  return items;
}

/** What `Array.from` takes from its source and passes through its callback, if that is the next argument. */
export function gathered(call: Invocation, mapped: boolean): { item: Flow; count: Source } {
  const source = call.arg(0);
  const iterated = iterate(call.op, source);
  const unindexed = call.op.merge(source.label);
  source.values.each((value) => {
    // Whatever need not have an iterator goes by its length.
    if (isObject(value) && value.kind !== "builtin" && call.op.heap.realm.mayOwn(value, Symbol.iterator))
      unindexed.values.add(value);
  });
  const counted = arrayLike(call, unindexed);
  const count = new Join(iterated.count, counted.count);
  const item = call.op.merge(count);
  for (const items of [iterated, counted]) flowInto(items.from(0), item);
  if (!mapped) return { item, count };
  const mapper = call.arg(1);
  mapper.values.each(
    (value) => isCallable(value) && call.op.site.once(mapper, () => iterate(call.op, source, "`from` with a callback")),
  );
  const result = call.op.merge(mapper.label);
  flowInto(call.callback(mapper, [item, scalar(count)], count, call.arg(2)), result);
  // The analysis does not follow `undefined`, so only a callback that is surely there hides the source's items.
  if (!call.isWrittenFunction(1)) flowInto(item, result);
  return { item: result, count };
}

/** `concat` spreads any object that asks for it by `Symbol.isConcatSpreadable`, and no array that declines. */
export function spreadByChoice(call: Invocation, items: Flow, result: Merge, count: Join): void {
  const { op } = call;
  const key = Symbol.isConcatSpreadable;
  items.values.each((object) => {
    if (!isObject(object) || object.kind === "builtin") return;
    const { values, special } = viewOf(op.heap, object, key);
    const self = only(object, items.label);
    const follow = (): void => {
      const list = new List(call, self);
      count.add(new Join(get(op, self, named(key)).label, list.length));
      flowInto(list.items, result);
      result.values.add(object);
    };
    const choose = (): void => op.site.once(self, follow);
    values.each(choose);
    special.each(choose);
    // Under that key even `null` counts, which is not followed.
    if (object.heir) choose();
    else if (object.indexed) object.assigned.each((assigned) => assigned === key && choose());
  });
}

/** Spreads the arrays among the items into the result, as `concat` and `flat` do. Gives what was inside them. */
export function flattenInto(call: Invocation, items: Flow, result: Merge, count: Join): Flow {
  const inner = call.op.merge();
  result.label.add(items.label);
  items.values.each((value) => {
    if (value.kind !== "array") result.values.add(value);
    // It is an empty array.
    if (value.kind === "builtin" && value.name === "Array.prototype") count.add(items.label);
    if (value.kind !== "array" && value.kind !== "data") return;
    if (value.maybeTyped) result.values.add(value);
    // What a subclass's array inherits fills its holes.
    count.add(new Join(items.label, value.heir ? viewOf(call.op.heap, value, SHAPE).cell : value.shape));
    flowInto(elementsOf(call.op, value).from(0), inner);
  });
  return inner;
}
