import { ELEMENTS, isElement, TUPLE_SLOTS, UNNAMED_ELEMENTS } from "../heap/keys.ts";
import type { HeapObject } from "../heap/object.ts";
import type { Flow } from "../heap/values.ts";
import { BOTTOM, Join, type Source } from "../labels/join.ts";
import { SetVar } from "../solver/set.ts";
import { flow, flowInto, NO_FLOW, type Merge, type Sequence } from "./flow.ts";
import type { Operation } from "./operation.ts";

export const ANY_LENGTH = SetVar.of(...Array(TUPLE_SLOTS + 1).keys());
const LENGTHS = ANY_LENGTH.items.map((length) => SetVar.of(length));

export function union(op: Operation, flows: Flow[]): Flow {
  if (flows.length <= 1) return flows[0] ?? NO_FLOW;
  const merged = op.merge();
  for (const part of flows) flowInto(part, merged);
  return merged;
}

/** Each callee of a site asks for the same positions. */
function remembering(find: (index: number) => Flow): (index: number) => Flow {
  let known: Flow[] | undefined;
  return (index) => ((known ??= [])[index] ??= find(index));
}

export const listOf = (op: Operation, flows: Flow[]): Sequence => ({
  at: (index) => flows[index] ?? NO_FLOW,
  from: remembering((index) => union(op, flows.slice(index))),
  count: BOTTOM,
  lengths: LENGTHS[Math.min(flows.length, TUPLE_SLOTS)],
});

export const NO_ARGUMENTS: Sequence = { at: () => NO_FLOW, from: () => NO_FLOW, count: BOTTOM, lengths: LENGTHS[0] };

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
    from: remembering((index) => union(op, [...first.slice(index), rest.from(Math.max(index - first.length, 0))])),
    count: rest.count,
    lengths: mapped(op, rest.lengths, (n) => [Math.min(n + first.length, TUPLE_SLOTS)]),
  };
}

/** Sequences run together, after which no position is known. */
export function jumble(op: Operation, parts: Sequence[]): Sequence {
  const items = parts.map((part) => part.from(0));
  return repeated(union(op, items), new Join(...parts.map((part) => part.count)));
}

function mapped(op: Operation, numbers: SetVar<number>, change: (n: number) => number[]): SetVar<number> {
  if (numbers === ANY_LENGTH && change(0)[0] === 0) return numbers;
  const changed = new SetVar<number>(op.heap.solver);
  numbers.each((n) => change(n).forEach((length) => changed.add(length)));
  return changed;
}

/** Any one of a growing set of sequences. */
export class Alternatives implements Sequence {
  readonly count: Join;
  readonly lengths: SetVar<number>;
  readonly #op: Operation;
  readonly #choice: Join;
  readonly #members: SetVar<Sequence>;
  readonly #at: Merge[] = [];
  readonly #from: Merge[] = [];

  /** `choice` is the label of which one it is. */
  constructor(op: Operation, choice: Source = BOTTOM) {
    this.#op = op;
    this.#choice = new Join(choice);
    this.count = new Join(this.#choice);
    op.seen?.add(this.count);
    this.lengths = new SetVar(op.heap.solver);
    this.#members = new SetVar(op.heap.solver);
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

  #collect(merges: Merge[], index: number, pick: (member: Sequence) => Flow): Flow {
    const merged = (merges[index] = this.#op.merge(this.#choice));
    this.#members.each((member) => flowInto(pick(member), merged));
    return merged;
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
