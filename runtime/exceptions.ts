// Which exceptions the program's handlers may see. An engine error could come from any operation, so catching one
// would make every operation a decision.

import type { Boundary, PlaceId } from "./contract.ts";
import { isConstructor } from "./intrinsics.ts";
import { isBuiltin } from "./realm.ts";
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

const HIDDEN_FIELD = { writable: true, configurable: true };

/** What this engine gives a new error unasked: a stack, and in some a file and a line. */
const traceKeys = (): PropertyKey[] => [...new Set([...Reflect.ownKeys(new Error()), "stack"])];

let knownTraceKeys: PropertyKey[] | undefined;

/** A stack can quote computed function names, so no error of the program's has one. */
export function scrub<T>(value: T): T {
  if (!(value instanceof Error)) return value;
  // Redefining it without deleting it would first format it, which runs the getters of `name` and `message`.
  for (const key of (knownTraceKeys ??= traceKeys())) Reflect.deleteProperty(value, key);
  Reflect.defineProperty(value, "stack", { ...HIDDEN_FIELD, value: undefined });
  return value;
}

/** Running out of memory, like running out of stack, hangs on more than the labels cover. Data can only be quoted later in a message. */
const EXHAUSTION =
  /^(Invalid string length|Array buffer allocation|Out of memory|allocation size|Maximum BigInt|\w+ maximum size)/i;

let overflow: Error | undefined;

/** Engines word it differently, so this one is asked. */
function stackOverflow(): Error {
  const recurse = (): number => recurse() + 1;
  try {
    if (!overflow) recurse();
  } catch (error) {
    overflow = error as Error;
  }
  return overflow!;
}

/** A regular expression reports the same as a `SyntaxError`, after quoting its pattern. */
const PATTERN_EXHAUSTION = /^Invalid regular expression[^]*: (stack overflow|[\w ]*(size exceeded|too large))$/i;

/**
 * What may be caught at one call: errors of these classes, for which the call is a decision; and any other error of a
 * built-in while none of these ports (bit `id % 30`) has brought a secret, since only they could have decided it.
 */
export type Catches = [place: PlaceId, classes: string[], ports?: number];

/** A function's text depends on which copy of the code made it, and so perhaps on a secret. */
const MAY_QUOTE_CODE = /=>|\) ?\{|\bclass\b[^]*\{|<omitted>/;

const MISUSES = [TypeError, RangeError, SyntaxError, URIError];

/** The errors of Node's and the web's functions have classes and members that the table does not know. */
function rebuilt(error: Error & { code?: unknown }): Error {
  const type = MISUSES.find((candidate) => error instanceof candidate) ?? Error;
  const made = new type(MAY_QUOTE_CODE.test(error.message) ? "A built-in cannot take this function." : error.message);
  if (made.name !== error.name) Object.defineProperty(made, "name", { ...HIDDEN_FIELD, value: error.name });
  if (typeof error.code !== "string" && typeof error.code !== "number") return made;
  return Object.defineProperty(made, "code", {
    ...HIDDEN_FIELD,
    value: error.code,
    enumerable: Object.hasOwn(error, "code"),
  });
}

function catchable(error: unknown, { entered }: Boundary, [place, classes, ports]: Catches): unknown {
  if (!(error instanceof Error) || fatalErrors.has(error)) return error;
  const { message } = error;
  if (
    (error instanceof RangeError && message === stackOverflow().message) ||
    EXHAUSTION.test(message) ||
    PATTERN_EXHAUSTION.test(message)
  )
    return error;
  if (classes.includes(error.name) && !("code" in error)) return new Thrown(scrub(error), place);
  const isPublic = ports !== undefined && !entered.some((label, id) => label && ports & (1 << (id % 30)));
  const isMisuse = "code" in error || MISUSES.some((type) => error instanceof type);
  return isPublic && isMisuse ? new Thrown(scrub(rebuilt(error)), place) : error;
}

export function attempt(
  boundary: Boundary,
  catches: Catches,
  self: unknown,
  fn: () => unknown,
  ...args: unknown[]
): unknown {
  try {
    return Reflect.apply(fn, self, args);
  } catch (error) {
    // That error is no built-in's, and quotes a value that none has read.
    throw typeof fn === "function" ? catchable(error, boundary, catches) : error;
  }
}

export function attemptNew(
  boundary: Boundary,
  catches: Catches,
  maker: new () => unknown,
  ...args: unknown[]
): unknown {
  try {
    return Reflect.construct(maker, args);
  } catch (error) {
    // The engine checks a class of the program's after its body has ended, by what no built-in has read.
    if (!isBuiltin(maker) || !isConstructor(maker)) throw error;
    // No constructor's row has a `TypeError`, so one of that class is at best a misuse.
    const [place, , ports] = catches;
    throw catchable(error, boundary, error instanceof TypeError ? [place, [], ports] : catches);
  }
}
