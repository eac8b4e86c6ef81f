import { BOTTOM, Join, type Source } from "../cell.ts";
import { ELEMENTS, isElement, TUPLE_SLOTS, UNNAMED_ELEMENTS } from "../heap/keys.ts";
import type { HeapObject } from "../heap/object.ts";
import { NOTHING, type Flow } from "../heap/values.ts";
import { Pool } from "../pool.ts";
import { flow, pour, type Basin, type Operation } from "./operation.ts";

/** Arguments, or the items of an iteration, kept apart by position where that is known. */
export interface Sequence {
  at(index: number): Flow;
  /** Everything from that position on. */
  from(index: number): Flow;
  /** The label of how many there are. */
  count: Source;
  /** How many there may be. `TUPLE_SLOTS` stands for that many or more. */
  lengths: Pool<number>;
}

export const NO_FLOW: Flow = { values: NOTHING, label: BOTTOM };
export const ANY_LENGTH = Pool.of(...Array(TUPLE_SLOTS + 1).keys());

export function union(op: Operation, flows: Flow[]): Flow {
  if (flows.length <= 1) return flows[0] ?? NO_FLOW;
  const basin = op.basin();
  for (const part of flows) pour(part, basin);
  return basin;
}

export const listOf = (op: Operation, flows: Flow[]): Sequence => ({
  at: (index) => flows[index] ?? NO_FLOW,
  from: (index) => union(op, flows.slice(index)),
  count: BOTTOM,
  lengths: Pool.of(Math.min(flows.length, TUPLE_SLOTS)),
});

/** Any number of items, in no known order. */
export function repeated({ values, label }: Flow, count: Source): Sequence {
  const item = flow(values, label, count);
  return { at: () => item, from: () => item, count, lengths: ANY_LENGTH };
}

export function drop(op: Operation, items: Sequence, dropped: number): Sequence {
  if (dropped === 0) return items;
  return {
    at: (index) => items.at(index + dropped),
    from: (index) => items.from(index + dropped),
    count: items.count,
    lengths: mapped(op, items.lengths, (n) => (n < TUPLE_SLOTS ? [Math.max(n - dropped, 0)] : ANY_LENGTH.items)),
  };
}

export function prepend(op: Operation, first: Flow[], rest: Sequence): Sequence {
  if (first.length === 0) return rest;
  return {
    at: (index) => first[index] ?? rest.at(index - first.length),
    from: (index) => union(op, [...first.slice(index), rest.from(Math.max(index - first.length, 0))]),
    count: rest.count,
    lengths: mapped(op, rest.lengths, (n) => [Math.min(n + first.length, TUPLE_SLOTS)]),
  };
}

/** Sequences run together, after which no position is known. */
export function jumble(op: Operation, parts: Sequence[]): Sequence {
  const items = parts.map((part) => part.from(0));
  return repeated(union(op, items), new Join(...parts.map((part) => part.count)));
}

function mapped(op: Operation, numbers: Pool<number>, change: (n: number) => number[]): Pool<number> {
  if (numbers === ANY_LENGTH && change(0)[0] === 0) return numbers;
  const changed = new Pool<number>(op.world.solver);
  numbers.each((n) => change(n).forEach((length) => changed.add(length)));
  return changed;
}

/** Any one of a growing set of sequences. */
export class Alternatives implements Sequence {
  readonly count: Join;
  readonly lengths: Pool<number>;
  readonly #op: Operation;
  readonly #choice: Join;
  readonly #members: Pool<Sequence>;
  readonly #at: Basin[] = [];
  readonly #from: Basin[] = [];

  /** `choice` is the label of which one it is. */
  constructor(op: Operation, choice: Source = BOTTOM) {
    this.#op = op;
    this.#choice = new Join(choice);
    this.count = new Join(this.#choice);
    op.seen?.add(this.count);
    this.lengths = new Pool(op.world.solver);
    this.#members = new Pool(op.world.solver);
  }

  /** Notes a further label on which the choice depends. */
  choose(label: Source): void {
    this.#choice.add(label);
  }

  has(member: Sequence): boolean {
    return this.#members.items.includes(member);
  }

  add(member: Sequence): void {
    this.#members.add(member);
    this.count.add(member.count);
    member.lengths.into(this.lengths);
  }

  // Positions are capped because a sequence may hold a shifted copy of itself.
  at(index: number): Flow {
    if (index >= TUPLE_SLOTS) return this.from(index);
    return this.#at[index] ?? this.#collect(this.#at, index, (member) => member.at(index));
  }

  from(index: number): Flow {
    const start = Math.min(index, TUPLE_SLOTS);
    return this.#from[start] ?? this.#collect(this.#from, start, (member) => member.from(start));
  }

  #collect(basins: Basin[], index: number, pick: (member: Sequence) => Flow): Flow {
    const basin = (basins[index] = this.#op.basin(this.#choice));
    this.#members.each((member) => pour(pick(member), basin));
    return basin;
  }
}

/** Makes a new array hold a sequence. A slot gets its own item only once something asks for that slot. */
export function fill(op: Operation, array: HeapObject, items: Sequence): HeapObject {
  op.raise(items.count, array.shape);
  op.store(array.field(UNNAMED_ELEMENTS), items.from(0));
  array.eachField((field) => {
    if (typeof field.key === "string" && isElement(field.key)) op.store(field, items.at(Number(field.key)));
  });
  return array;
}

/** A new array of items in no known order. */
export function arrayOf(op: Operation, item: Flow, count: Source): HeapObject {
  const array = op.allocate("array", "Array");
  op.raise(count, array.shape);
  op.store(array.field(ELEMENTS), item);
  return array;
}

export function tupleOf(op: Operation, items: Flow[]): HeapObject {
  const tuple = op.allocate("array", "Array");
  items.forEach((item, index) => op.store(tuple.field(String(index)), item));
  return tuple;
}
