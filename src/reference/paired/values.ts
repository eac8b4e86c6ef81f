// Values that stand for two runs at once. Each of the paper's operations on pairs applies the single operation to
// both sides, and yields a pair exactly when one of its operands is a pair.

import type { Interval } from "../intervals.ts";
import type { Order } from "../order.ts";
import type { Value } from "../terms.ts";
import { refineLowerBound, updateLabel, type Site } from "../values.ts";

export type Side = 1 | 2;

export const SIDES: readonly Side[] = [1, 2];

/** The side of a paired command that is running, or `undefined` at the top level. */
export type Index = Side | undefined;

/** One thing for both runs, or one for each. */
export type Paired<T> = T | [T, T];

export const isPair = <T>(paired: Paired<T>): paired is [T, T] => Array.isArray(paired);

/** ⌊v⌋ᵢ. */
export const project = <T>(paired: Paired<T>, side: Side): T => (isPair(paired) ? paired[side - 1] : paired);

export function map<A, R>(paired: Paired<A>, operation: (single: A) => R): Paired<R> {
  return isPair(paired) ? [operation(paired[0]), operation(paired[1])] : operation(paired);
}

export function zip<A, B, R>(a: Paired<A>, b: Paired<B>, operation: (a: A, b: B) => R): Paired<R> {
  if (!isPair(a) && !isPair(b)) return operation(a, b);
  return [operation(project(a, 1), project(b, 1)), operation(project(a, 2), project(b, 2))];
}

/** A pair that has `single` on one side and keeps the other. */
export function replace<T>(paired: Paired<T>, side: Side, single: T): [T, T] {
  return side === 1 ? [single, project(paired, 2)] : [project(paired, 1), single];
}

/** rdᵢ. */
export const readAt = (index: Index, value: Paired<Value>): Paired<Value> => (index ? project(value, index) : value);

/** updᵢ. */
export function updateAt(
  order: Order,
  index: Index,
  old: Paired<Value>,
  fresh: Paired<Value>,
  site: Site,
): Paired<Value> {
  const update = (before: Value, after: Value): Value => updateLabel(order, before.interval, after, site);
  return index ? replace(old, index, update(project(old, index), project(fresh, index))) : zip(old, fresh, update);
}

/** refineLBᵢ. */
export function refineAt(
  order: Order,
  index: Index,
  pc: Paired<Interval>,
  value: Paired<Value>,
  site: Site,
): Paired<Value> {
  const raise = (interval: Interval, single: Value): Value => refineLowerBound(order, interval, single, site);
  return index ? replace(value, index, raise(project(pc, index), project(value, index))) : zip(pc, value, raise);
}
