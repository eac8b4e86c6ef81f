// The paper's monitor. An interval's upper bound is known at compile time, so only its lower bound is kept here.

import type { Label, PlaceId } from "./contract.ts";
import { Stop } from "./signals.ts";

/** M-Assign: a variable's lower bound takes in that of the value. */
export const refine = (lower: Label, value: Label): Label => lower | value;

/** M-If-Refine: whatever either arm may write takes in the pc, before either runs. */
export const refineWriteSet = (lower: Label, pc: Label): Label => lower | pc;

/** Stops unless the interval from the label up to the bound is valid. */
export function check(label: Label, bound: Label, place: PlaceId): void {
  if (label & ~bound) throw new Stop(place, label & ~bound, bound);
}

/** For `declassify`: the label need only flow to one of the bounds. */
export function checkAny(label: Label, bounds: Label[], place: PlaceId): void {
  if (bounds.every((bound) => label & ~bound)) check(label, bounds[0], place);
}
