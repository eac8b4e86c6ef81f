// What the analysis predicted, in the form that a self-checking build carries. Types only.

import type { PlaceId } from "./contract.ts";

/**
 * The primitives and the objects that a value may be, and whether it is a literal that makes those objects. A primitive
 * is `scalar`, `string`, `symbol` or `inert`; a string after a `"`; `element`, for any string that a scalar could turn
 * into; a well-known symbol after `@@`; or `@@` alone, for a symbol of the program's own.
 */
export type Expected = [primitives: string[], objects: number[], makes: 0 | 1];

/** The name of a built-in; or whether it is a function, whether a literal makes it, and what it may inherit from. */
export type AbstractObject = string | [callable: 0 | 1, literal: 0 | 1, prototypes: string[]];

/** An expression or a loop. `callees` has pairs of a function and, as bits, the numbers of arguments that it may get. */
export type Checkpoint = [place: PlaceId, expected: number, callees: number[]];

export interface Forecast {
  objects: AbstractObject[];
  expected: Expected[];
  checkpoints: Checkpoint[];
}
