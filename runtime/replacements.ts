// What a program is given in place of a built-in that could get round a guard.

import { checkLink, checkWrite, notBuiltin } from "./guards.ts";
import { inert, isInert } from "./inert.ts";
import { knownRealm, originals } from "./realm.ts";
import { refuseAccess } from "./refusal.ts";

export type Native = (...args: never[]) => unknown;

/** A program can hold a replacement, so it is guarded as a built-in. It must have no `prototype`. */
export function replacing<T extends Native>(original: Native, replacement: T): T {
  originals.set(replacement, original);
  return Object.defineProperties(replacement, { name: { value: original.name }, length: { value: original.length } });
}

/** The host's own functions may be of another realm, which has another `Function`. */
const isSame = (original: unknown, value: unknown): boolean =>
  original === value ||
  (original === Function && knownRealm().objects.has(value) && /Function$/.test((value as Native).name));

/** The replacements for functions that the engine makes as the program runs. */
export const substitutes = new WeakMap<object, Native>();

/** What a read gave, or its replacement if it is one of those built-ins. */
export const replaced = (value: unknown, ...replacements: unknown[]): unknown =>
  typeof value === "function"
    ? (replacements.find((one) => isSame(originals.get(one), value)) ?? substitutes.get(value) ?? value)
    : value;

/** A class that is the built-in in all but what calling it and constructing it do. */
export function intercepting<T extends object>(original: T, handler: ProxyHandler<T>): T {
  const replacement = new Proxy(original, handler);
  originals.set(replacement, original);
  return replacement;
}

const refuseCode = (): never => refuseAccess("make a function from text", -1);

export const functionSafely = intercepting(Function, { apply: refuseCode, construct: refuseCode });

/** A replacement has its built-in's text, by which packages tell that it is no polyfill. */
export const toStringSafely = replacing(
  Function.prototype.toString,
  {
    method(this: unknown): string {
      return Function.prototype.toString.call(originals.get(this) ?? this);
    },
  }.method,
);

export const assignSafely = replacing(Object.assign, (given: Record<PropertyKey, unknown>, ...sources: unknown[]) => {
  const target = notBuiltin(Object.assign(given), -1);
  for (const source of sources.map(Object)) {
    for (const key of Reflect.ownKeys(source)) {
      if (Object.prototype.propertyIsEnumerable.call(source, key))
        target[key] = checkWrite(target, key, source[key], -1);
    }
  }
  return target;
});

export const prototypeGetter = (native: (object: object) => object | null): Native =>
  replacing(native, (object: object) => {
    const prototype = native(object);
    return prototype && isInert(object) ? inert(prototype) : prototype;
  });

export const getPrototypeOfSafely = prototypeGetter(Object.getPrototypeOf);

export const relinking = (native: (object: object, prototype: object | null) => unknown): Native =>
  replacing(native, (object: object, prototype: object | null) => native(object, checkLink(object, prototype, -1)));

export const setPrototypeOfSafely = relinking(Object.setPrototypeOf);

type Walker = (this: object, key: string, value: unknown) => unknown;

/** JSON's walks list an object's keys first, so a key that is deleted meanwhile uncovers an inherited member. */
function ownOnly(callback?: Walker): Walker | undefined {
  if (typeof callback !== "function") return callback;
  return function (...args) {
    // `Error` has enumerable members, so a reviver meets those before it meets `Error` itself.
    const uncovered = this === Error || (args[1] !== undefined && !Object.hasOwn(this, args[0]));
    if (uncovered) refuseAccess("uncover an inherited member while JSON is read or written", -1);
    return Reflect.apply(callback, this, args);
  };
}

export const parseSafely = replacing(JSON.parse, (text: string, reviver?: Walker) =>
  JSON.parse(text, ownOnly(reviver)),
);
export const stringifySafely = replacing(JSON.stringify, (value: unknown, replacer?: Walker, space?: string) =>
  JSON.stringify(value, ownOnly(replacer), space),
);

export const locking = (lock: (object: object) => unknown): Native =>
  replacing(lock, (object: object) => lock(notBuiltin(object, -1)));

export const freezeSafely = locking(Object.freeze);
export const sealSafely = locking(Object.seal);
export const preventExtensionsSafely = locking(Object.preventExtensions);
