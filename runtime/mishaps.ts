// The errors that the engine raises by itself. Any operation may, so none is a decision beyond the policy's `catches`:
// one can be caught only while nothing above that label can have had a part in it.

import type { Boundary, Label, PlaceId } from "./contract.ts";
import { fatal, HIDDEN_FIELD, isFatal, scrub, stackOverflow } from "./exceptions.ts";
import { Mishap } from "./signals.ts";

/**
 * An operation whose errors may be caught while none of these ports (bit `id % 30`) has brought more than `bound`. The
 * engine words some errors from the compiled text, so `subject` has the source's words.
 */
export type Risk = [place: PlaceId, ports: number, bound: Label, subject?: string];

const ENGINE_ERRORS = [TypeError, RangeError, SyntaxError, URIError, ReferenceError];

/** What goes on unwinding from an operation that has thrown. With no risk, an engine error stays uncatchable. */
export function judged(signal: unknown, { entered, unread }: Boundary, risk?: Risk): unknown {
  if (!(signal instanceof Error) || isFatal(signal)) return signal;
  const type = ENGINE_ERRORS.find((candidate) => signal instanceof candidate);
  // Any variable may be used too soon, but only some uses have a risk of their own.
  const isUnmarked = type === ReferenceError && !risk?.[3]?.startsWith("Cannot access");
  if (!risk || isUnmarked || !(type || "code" in signal)) return fatal(signal);
  const [place, ports, bound, subject] = risk;
  if (entered.some((label, id) => label & ~bound && !unread[id] && ports & (1 << (id % 30)))) return fatal(signal);
  return new Mishap(rebuilt(signal, type ?? Error, wordingOf(signal, subject)), place, fatal(signal));
}

/** A function's text depends on which copy of the code made it, and so perhaps on a secret. */
const MAY_QUOTE_CODE = /=>|\) ?\{|\bclass\b[^]*\{|<omitted>/;

/** How V8 quotes a value, where it might have quoted the compiled text instead. */
const QUOTED_VALUE =
  /^(undefined|null|true|false|NaN|-?\d\S*|(number|string|boolean|object|symbol|bigint)( .*)?|#<.*>|\[object .*\]|".*")$/;

function wordingOf(error: Error, subject = "(intermediate value)"): string {
  const { message } = error;
  // Other engines quote the compiled text in most of their messages.
  if (stackOverflow().message !== "Maximum call stack size exceeded") return "The operation failed.";
  if (error instanceof ReferenceError) return subject;
  const nothing = /^Cannot read properties of (\w+)/.exec(message)?.[1];
  if (nothing && subject.startsWith("Cannot destructure")) return `${subject} as it is ${nothing}.`;
  const [, quoted, fault] = /^([^]*?) is not (a function|a constructor|(?:async )?iterable)/.exec(message) ?? [];
  if (fault && subject.endsWith(" iterable")) return subject;
  if (fault && !/^(Class extends|Promise resolver)/.test(message) && !QUOTED_VALUE.test(quoted))
    return `${subject} is not ${fault}`;
  return MAY_QUOTE_CODE.test(message) ? "A built-in cannot take this function." : message;
}

/** The errors of Node's and the web's functions have classes and members that the table does not know. */
function rebuilt(error: Error & { code?: unknown }, type: new (message: string) => Error, message: string): Error {
  const made = scrub(new type(message));
  if (made.name !== error.name) Object.defineProperty(made, "name", { ...HIDDEN_FIELD, value: error.name });
  if (typeof error.code !== "string" && typeof error.code !== "number") return made;
  const enumerable = Object.hasOwn(error, "code");
  return Object.defineProperty(made, "code", { ...HIDDEN_FIELD, value: error.code, enumerable });
}
