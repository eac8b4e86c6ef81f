import type { Value, Values } from "../heap/object.ts";
import { NOTHING, type Flow } from "../heap/values.ts";
import { BOTTOM, Join, type Source } from "../labels/join.ts";
import { SetVar } from "../solver/set.ts";

/** A flow that others can be merged into. */
export interface Merge extends Flow {
  label: Join;
}

/** Arguments, or the items of an iteration, kept apart by position where that is known. */
export interface Sequence {
  at(index: number): Flow;
  /** Everything from that position on. */
  from(index: number): Flow;
  /** The label of how many there are. */
  count: Source;
  /** How many there may be. `TUPLE_SLOTS` stands for that many or more. */
  lengths: SetVar<number>;
}

export const NO_FLOW: Flow = { values: NOTHING, label: BOTTOM };

export function flowInto(from: Flow, to: Merge): void {
  from.values.into(to.values);
  to.label.add(from.label);
}

export const flow = (values: Values, ...labels: Source[]): Flow => ({
  values,
  label: labels.length === 1 ? labels[0] : labels.length === 0 ? BOTTOM : new Join(...labels),
});

export const only = (value: Value, label: Source = BOTTOM): Flow => ({ values: SetVar.of(value), label });
