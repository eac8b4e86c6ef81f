// What a program is given in place of a built-in that could get round a guard.

import { checkWrite, notBuiltin } from "./guards.ts";
import { inert, isInert } from "./inert.ts";
import { toKey } from "./intrinsics.ts";
import { isBuiltin, originals } from "./realm.ts";
import { refuseAccess } from "./refusal.ts";

export type Native = (...args: never[]) => unknown;

/** A program can hold a replacement, so it is guarded as a built-in. It must have no `prototype`. */
export function replacing<T extends Native>(original: Native, replacement: T): T {
  originals.set(replacement, original);
  return Object.defineProperties(replacement, { name: { value: original.name }, length: { value: original.length } });
}

/** What a read gave, or its replacement if it is one of those built-ins. */
export const replaced = (value: unknown, ...replacements: unknown[]): unknown =>
  replacements.find((replacement) => originals.get(replacement) === value) ?? value;

export const createSafely = replacing(Object.create, (prototype: object | null, properties: never): object => {
  const isPlain = prototype === Object.prototype || prototype === Error.prototype || prototype instanceof Error;
  if (!isPlain && isBuiltin(prototype)) refuseAccess("inherit from this built-in", -1);
  if (Object(properties) === properties) refuseAccess("make an object with descriptors", -1);
  return Object.create(prototype, properties);
});

export const assignSafely = replacing(Object.assign, (target: Record<PropertyKey, unknown>, ...sources: unknown[]) => {
  if (target === undefined || target === null) return Object.assign(target);
  if (Object(notBuiltin(target, -1)) !== target) refuseAccess("assign to a primitive", -1);
  for (const source of sources.map(Object)) {
    for (const key of Reflect.ownKeys(source)) {
      if (Object.prototype.propertyIsEnumerable.call(source, key))
        target[key] = checkWrite(target, key, source[key], -1);
    }
  }
  return target;
});

export const definePropertySafely = replacing(
  Object.defineProperty,
  (target: object, key: unknown, given: Record<string, unknown>) => {
    if (Object(target) !== target) return Object.defineProperty(target, "", {});
    const name = toKey(key) as PropertyKey;
    checkWrite(notBuiltin(target, -1), name, given, -1);
    if (Object(given) !== given) return Object.defineProperty(target, name, given);
    if ("get" in given || "set" in given) refuseAccess("define an accessor here. Write it in a class or a literal", -1);
    const descriptor: PropertyDescriptor = {};
    for (const field of ["enumerable", "configurable", "value", "writable"])
      if (field in given) descriptor[field as "value"] = given[field];
    // That would put a value that the analysis has not seen, such as a function's name, among the object's entries.
    if (descriptor.enumerable && !("value" in descriptor))
      refuseAccess("make a property enumerable without a value", -1);
    return Object.defineProperty(target, name, descriptor);
  },
);

export const getPrototypeOfSafely = replacing(Object.getPrototypeOf, (object: object): object | null => {
  const prototype = Object.getPrototypeOf(object);
  return prototype && isInert(object) ? inert(prototype) : prototype;
});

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

const locking = (lock: (object: object) => object): Native =>
  replacing(lock, (object: object) => lock(notBuiltin(object, -1)));

export const freezeSafely = locking(Object.freeze);
export const sealSafely = locking(Object.seal);
export const preventExtensionsSafely = locking(Object.preventExtensions);
