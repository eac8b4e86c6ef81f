import type { Fn } from "../core/tree.ts";
import type { Span } from "../diagnostics/source.ts";
import type { Site } from "./site.ts";

/** What holds of an operation in any context. One piece of code serves them all, so this is what it must allow for. */
export class Facts {
  readonly at: Span;
  readonly sites: Site[] = [];
  /** The functions that it may enter. */
  callees?: Set<Fn>;
  /** The built-ins that it may call. */
  natives?: Set<unknown>;
  /** Whether labels reach its callees through cells, rather than beside the arguments. */
  indirect = false;
  /** Whether the engine makes calls for it, any number of times. */
  callsBack = false;
  /** Whether an exception may leave it for a handler. */
  throws = false;
  /** The operands on which the result depends, where that is not simply all of them. */
  readonly resultOperands = new Set<number>();
  /** The operands that raise a cell. */
  readonly inputs = new Set<number>();
  /** Which of `SiteCells` it has. */
  readonly has = { result: false, choice: false, turns: false, writes: false, transfers: false };

  readonly guards: Guards = {};

  constructor(at: Span) {
    this.at = at;
  }
}

/** The run-time guards on which the analysis relied at an operation. */
export interface Guards {
  /** The key may name a member of a built-in prototype that the analysis did not follow. */
  key?: boolean;
  /** The object may be of a kind for which only the full check of a computed key will do. */
  unusual?: boolean;
  /** The built-ins whose member of that name the analysis did follow. */
  offered?: Set<string>;
  /** The members of Math, if the analysis followed a computed key to them all. */
  mathKeys?: string[];
  /** The object may be a built-in. */
  object?: boolean;
  /** The object must not be a typed array, which would convert the object that is stored in it. */
  untyped?: boolean;
  /** The object may be a typed array, on which a key such as `true` or `undefined` would make an ordinary property. */
  index?: boolean;
  /** It may give a wrapper around a primitive, which the analysis does not follow. */
  wrapper?: boolean;
  /** It may build an error, whose stack must go. */
  stack?: boolean;
  /** The errors that a built-in may throw here to a handler. */
  errors?: Set<string>;
  /** The runtime's stand-in for the built-in that it reads. */
  standIn?: string;
}
