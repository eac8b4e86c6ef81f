// The paper's operations on label intervals. A partial operation returns `undefined` for its `undef`.

import type { Gradual, Label, Order } from "./order.ts";

export interface Interval {
  low: Label;
  high: Label;
}

/** Justifies a cast: where the source's label may lie, and where the target's. */
export type Evidence = [source: Interval, target: Interval];

export const exactly = (label: Label): Interval => ({ low: label, high: label });

/** γ: every label that a gradual label may stand for. */
export function gamma(order: Order, label: Gradual): Interval {
  return label === "?" ? { low: order.bottom, high: order.top } : exactly(label);
}

export const isValid = (order: Order, { low, high }: Interval): boolean => order.flows(low, high);

export const sameInterval = (a: Interval, b: Interval): boolean => a.low === b.low && a.high === b.high;

/** ⊑: whether `inner` is at least as precise as `outer`. */
export function within(order: Order, inner: Interval, outer: Interval): boolean {
  return order.flows(outer.low, inner.low) && order.flows(inner.high, outer.high);
}

/** ≼: whether every label of `a` flows to every label of `b`. */
export const precedes = (order: Order, a: Interval, b: Interval): boolean => order.flows(a.high, b.low);

/** ⋎: the joins of the labels of `a` with those of `b`. */
export function joinIntervals(order: Order, a: Interval, b: Interval): Interval {
  return { low: order.join(a.low, b.low), high: order.join(a.high, b.high) };
}

/** ⋈ on two intervals. The result may be invalid. */
export function intersect(order: Order, a: Interval, b: Interval): Interval {
  return { low: order.join(a.low, b.low), high: order.meet(a.high, b.high) };
}

/** Drops from each interval the labels with which the first could not flow to the second. */
export function refine(order: Order, from: Interval, to: Interval): Evidence | undefined {
  const source = { low: from.low, high: order.meet(from.high, to.high) };
  const target = { low: order.join(to.low, from.low), high: to.high };
  return isValid(order, source) && isValid(order, target) ? [source, target] : undefined;
}

/** ⋈ on an interval and evidence: the interval after the cast. */
export function applyEvidence(order: Order, interval: Interval, [source, target]: Evidence): Interval | undefined {
  return refine(order, intersect(order, source, interval), target)?.[1];
}

/** restrictLB: raises the lower bound of `old` by that of `fresh`. */
export function restrictLowerBound(order: Order, old: Interval, fresh: Interval): Interval | undefined {
  const raised = { low: order.join(old.low, fresh.low), high: old.high };
  return isValid(order, raised) ? raised : undefined;
}

export const showInterval = ({ low, high }: Interval): string => `[${low}, ${high}]`;
