// Which exceptions the program's handlers may see.

import type { PlaceId } from "./contract.ts";
import { features } from "./features.ts";
import { isConstructor } from "./intrinsics.ts";
import { isBuiltin } from "./realm.ts";
import { Mishap, Thrown } from "./signals.ts";
import { isObject } from "./tree.ts";

/** At the top of a handler: the value that was thrown. Anything else goes on unwinding. */
export function caught(signal: unknown): unknown {
  if (signal instanceof Thrown) return signal.value;
  throw signal;
}

/** The same at an export's boundary, which is not handler enough for a mishap. */
export function escaped(signal: unknown): unknown {
  if (features.mishaps) {
    if (signal instanceof Mishap) throw signal.cause;
  }
  return caught(signal);
}

const fatalErrors = new WeakSet<object>();

/** Marks an error as one that cannot be caught, so that it is not taken for one of an operation further out. */
export function fatal(signal: object): object {
  fatalErrors.add(signal);
  return signal;
}

export const HIDDEN_FIELD = { writable: true, configurable: true };

/** What this engine gives a new error unasked: a stack, and in some a file and a line. */
const traceKeys = (): PropertyKey[] => [...new Set([...Reflect.ownKeys(new Error()), "stack"])];

let knownTraceKeys: PropertyKey[] | undefined;

const hasStack = (value: unknown): value is object =>
  isObject(value) && Object.hasOwn(value, "stack") && !{}.propertyIsEnumerable.call(value, "stack");

/** A stack can quote computed function names, so no error of the program's has one. */
export function scrub<T>(value: T): T {
  // The program may have given it any prototype.
  if (!(value instanceof Error || hasStack(value))) return value;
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
export function stackOverflow(): Error {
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

export function isFatal(error: Error): boolean {
  const { message } = error;
  const overflows = error instanceof RangeError && message === stackOverflow().message;
  return fatalErrors.has(error) || overflows || EXHAUSTION.test(message) || PATTERN_EXHAUSTION.test(message);
}

/** A call that is a decision, and the classes or the codes of the errors that its built-ins may throw to a handler. */
export type Catches = [place: PlaceId, classes: string[]];

function declared(error: unknown, [place, classes]: Catches): unknown {
  if (!(error instanceof Error) || isFatal(error)) return error;
  if (!("code" in error)) return classes.includes(error.name) ? new Thrown(scrub(error), place) : error;
  if (!classes.includes(error.code as string)) return error;
  // Node's own may have further members.
  const known = Object.entries(error).filter(([key]) => /^(code|input|base)$/.test(key));
  return new Thrown(Object.assign(scrub(new TypeError(error.message)), Object.fromEntries(known)), place);
}

export function attempt(catches: Catches, self: unknown, fn: () => unknown, ...args: unknown[]): unknown {
  try {
    return Reflect.apply(fn, self, args);
  } catch (error) {
    // That error is no built-in's, and quotes a value that none has read.
    throw typeof fn === "function" ? declared(error, catches) : new TypeError("The callee is not a function");
  }
}

export function attemptNew(catches: Catches, maker: new () => unknown, ...args: unknown[]): unknown {
  try {
    return Reflect.construct(maker, args);
  } catch (error) {
    // The engine checks a class of the program's after its body has ended, by what no built-in has read.
    if (!isBuiltin(maker) || !isConstructor(maker)) throw error;
    // Only the row of `URL` has a `TypeError`, to which a browser gives no code.
    const [place, classes] = catches;
    const isAddress = maker.name === "URL" && classes.includes("ERR_INVALID_URL");
    throw declared(error, [
      place,
      isAddress ? [...classes, "TypeError"] : classes.filter((name) => name !== "TypeError"),
    ]);
  }
}
