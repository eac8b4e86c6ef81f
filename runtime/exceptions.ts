// Which exceptions the program's handlers may see. An engine error could come from any operation, so catching one
// would make every operation a decision.

import type { PlaceId } from "./contract.ts";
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

/** What this engine gives a new error unasked: a stack, and in some a file and a line. */
const traceKeys = (): PropertyKey[] => [...new Set([...Reflect.ownKeys(new Error()), "stack"])];

let knownTraceKeys: PropertyKey[] | undefined;

/** A stack can quote computed function names, so no error of the program's has one. */
export function scrub<T>(value: T): T {
  if (!(value instanceof Error)) return value;
  // Redefining it without deleting it would first format it, which runs the getters of `name` and `message`.
  for (const key of (knownTraceKeys ??= traceKeys())) Reflect.deleteProperty(value, key);
  Reflect.defineProperty(value, "stack", { value: undefined, writable: true, configurable: true });
  return value;
}

/** Running out of stack or memory hangs on more than the labels cover. Data can only be quoted later in a message. */
const EXHAUSTION =
  /^(Maximum call stack|too much recursion|Invalid string length|Array buffer allocation|Out of memory|allocation size|Maximum BigInt|\w+ maximum size)/i;

/** A regular expression reports the same as a `SyntaxError`, after quoting its pattern. */
const PATTERN_EXHAUSTION = /^Invalid regular expression[^]*: (stack overflow|[\w ]*(size exceeded|too large))$/i;

/** Lets the program catch the errors, of these classes, that a built-in is known to throw. */
function catchable(error: unknown, classes: string[], place: PlaceId): unknown {
  // The errors of Node's and the web's functions have a code, and other members that the table does not know.
  const known = error instanceof Error && !fatalErrors.has(error) && classes.includes(error.name) && !("code" in error);
  const exhausted = known && (EXHAUSTION.test(error.message) || PATTERN_EXHAUSTION.test(error.message));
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
