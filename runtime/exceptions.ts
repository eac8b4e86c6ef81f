// Which exceptions the program's handlers may see. An engine error could come from any operation, so catching one
// would make every operation a decision.

import type { PlaceId } from "./contract.ts";
import { scrub } from "./guards.ts";
import { Thrown } from "./signals.ts";

/** At the top of a handler: the value that was thrown. Anything else goes on unwinding. */
export function caught(signal: unknown): unknown {
  if (signal instanceof Thrown) return signal.value;
  throw signal;
}

const fatalErrors = new WeakSet<object>();

/** Marks an error that leaves a callback, so that it is not taken for one of the built-in that called it. */
export function fatal(signal: object): object {
  fatalErrors.add(signal);
  return signal;
}

/** Running out of stack or memory hangs on more than the labels cover. */
const EXHAUSTION = /call stack|recursion|string length|allocat|memory|too (big|large)|size exceeded/i;

/** A regular expression reports the same as a `SyntaxError`, after quoting its pattern. */
const PATTERN_EXHAUSTION = /: (stack overflow|[\w ]*(size exceeded|too large))$/i;

/** Lets the program catch the errors, of these classes, that a built-in is known to throw. */
function catchable(error: unknown, classes: string[], place: PlaceId): unknown {
  // The errors of Node's and the web's functions have a code, and other members that the table does not know.
  const known = error instanceof Error && !fatalErrors.has(error) && classes.includes(error.name) && !("code" in error);
  const exhausted = known && (error instanceof RangeError ? EXHAUSTION : PATTERN_EXHAUSTION).test(error.message);
  return known && !exhausted ? new Thrown(scrub(error), place) : error;
}

export function attempt(
  classes: string[],
  place: PlaceId,
  self: unknown,
  fn: () => unknown,
  ...args: unknown[]
): unknown {
  try {
    return Reflect.apply(fn, self, args);
  } catch (error) {
    // That error is no built-in's, and quotes a value that none has read.
    throw typeof fn === "function" ? catchable(error, classes, place) : error;
  }
}

export function attemptNew(classes: string[], place: PlaceId, maker: new () => unknown, ...args: unknown[]): unknown {
  try {
    return Reflect.construct(maker, args);
  } catch (error) {
    // No constructor in the table throws one. The engine does, quoting what is no constructor.
    throw error instanceof TypeError ? error : catchable(error, classes, place);
  }
}
