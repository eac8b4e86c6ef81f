// Which built-ins a program's objects may inherit from, and which objects may override what they inherit.

import { builtinAbove, isAmong, isBuiltin, originals } from "./realm.ts";
import { refuseAccess } from "./refusal.ts";

/** The built-in classes that may be extended. */
export const EXTENSIBLE = (
  "Object Array Map Set WeakMap WeakSet Date Number String Boolean " +
  "Error TypeError RangeError SyntaxError ReferenceError EvalError URIError AggregateError"
).split(" ");

export const INHERITABLE = [
  ...EXTENSIBLE,
  ...[...EXTENSIBLE, "Function", "Iterator", "Symbol", "BigInt"].map((name) => `${name}.prototype`),
];

/** What the engine makes with these has no behaviour of its own that an override could upset. */
const ORDINARY = INHERITABLE.filter((name) => /^(Object|\w*Error|Number|String|Boolean|Symbol|BigInt)\./.test(name));

/** The objects to which the program has given a built-in prototype itself. */
export const adopted = new WeakSet<object>();

/** The engine calls the methods of arrays, regular expressions and their like, which must therefore stay its own. */
export function mayOverride(object: object): boolean {
  const parent = Object.getPrototypeOf(object);
  if (parent === Object.prototype || typeof object === "function" || !isBuiltin(parent)) return true;
  // Such is a subclass's prototype. An array from outside may have a `constructor`, but no function there.
  const isOfClass = typeof Object.getOwnPropertyDescriptor(object, "constructor")?.value === "function";
  return isOfClass || adopted.has(object) || isAmong(parent, ORDINARY);
}

/** A value that is about to be a prototype. */
export function inheritable<T>(prototype: T, place = -1): T {
  const above = Object(prototype) === prototype && builtinAbove(prototype as object);
  const isStandIn = originals.has(above) && originals.get(above) !== Date;
  return !above || (isAmong(above, INHERITABLE) && !isStandIn)
    ? prototype
    : refuseAccess("inherit from this built-in", place);
}

/** The last of the arguments of a `new`, after which the engine reads the prototype. It is an empty spread. */
export function checkMaker(maker: unknown, place: number): never[] {
  if (typeof maker === "function" && !isBuiltin(maker))
    inheritable(Object.getOwnPropertyDescriptor(maker, "prototype")?.value, place);
  return [];
}
