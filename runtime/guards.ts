// The guards that keep the program's world closed. The analysis relies on them, so they stay even in a proved program.

import type { PlaceId } from "./contract.ts";
import { toKey } from "./intrinsics.ts";
import { SCALAR_NAME } from "./keys.ts";
import { builtinsNamed, knownRealm } from "./realm.ts";
import { Fault } from "./signals.ts";

function refuseAccess(what: string, place: PlaceId): never {
  throw new Fault("closed-world", `The program may not ${what}.`, place);
}

/** The built-in, from that object up, on which a key is found first. */
function builtinOwner(start: object | null, key: PropertyKey): object | undefined {
  let owner = start;
  while (owner && !Object.hasOwn(owner, key)) owner = Object.getPrototypeOf(owner);
  return owner && knownRealm().objects.has(owner) ? owner : undefined;
}

const hashOf = (key: string): number =>
  (key.length * 2917 + key.charCodeAt(0) * 127 + key.charCodeAt(key.length >> 1)) & 0x7fff;

/** By hash, whether a string is known not to be any built-in's key. A table is several times quicker than a Set. */
const harmless = new Uint8Array(0x8000);

const isHarmless = (key: unknown): boolean =>
  typeof key === "number" || (typeof key === "string" && harmless[hashOf(key)] === 1);

function mayBeBuiltinKey(key: PropertyKey): boolean {
  const { keys } = knownRealm();
  if (!harmless[0]) {
    harmless.fill(1)[0] = 2;
    for (const known of keys) if (typeof known === "string") harmless[hashOf(known)] = 2;
  }
  return keys.has(key);
}

/** A computed key for reading, converted once. After `super` there is no object, and any built-in's key is refused. */
export const readKey = (object: unknown, key: unknown, place: PlaceId): unknown =>
  isHarmless(key) ? key : readName(object, toKey(key) as PropertyKey, place);

function readName(object: unknown, key: PropertyKey, place: PlaceId): PropertyKey {
  if (mayBeBuiltinKey(key) && object !== undefined && (object === false || builtinOwner(Object(object), key))) {
    refuseAccess("reach a built-in's member by this key. Keep keys that are data in a Map", place);
  }
  return key;
}

/** What a computed key has read from a plain object, an array, a primitive or outside data. */
export function vetted(object: unknown, key: unknown, value: unknown, place: PlaceId): unknown {
  const suspect = typeof value === "object" && (key === "__proto__" || key === "buffer" || typeof key === "object");
  if (suspect || typeof value === "function") readKey(object, key, place);
  return value;
}

/** A name that some built-ins offer and others, which the object could also be, do not. */
export function readOffered(object: unknown, key: string, place: PlaceId, offered: string[]): PropertyKey {
  const owner = builtinOwner(Object(object), key);
  return owner && offered.some((name) => builtinsNamed(name).includes(owner)) ? key : readName(object, key, place);
}

export const readMath = (object: unknown, key: unknown, place: PlaceId, names: unknown[]): unknown =>
  object === Math && names.includes(key) ? key : readKey(object, key, place);

export const writeKey = (object: unknown, key: unknown, place: PlaceId): unknown =>
  isHarmless(key) ? key : writeName(object, toKey(key) as PropertyKey, place);

/** A plain object may override anything that it inherits. Lengths are quicker to compare than text. */
export const writePlainKey = (object: unknown, key: unknown, place: PlaceId): unknown =>
  typeof key === "string" && key.length !== "__proto__".length ? key : writeKey(object, key, place);

export const writeIndex = (object: unknown, key: unknown, place: PlaceId): unknown =>
  typeof key === "number" ? key : writeName(object, toKey(key) as PropertyKey, place);

/** The keys that the analysis takes for a typed array's elements though they are not, or for an array's methods. */
const misleads = (key: string): boolean => (SCALAR_NAME.test(key) ? String(Number(key)) !== key : key in []);

/** Own properties count for nothing here, since the value is evaluated later and may delete them. */
function writeName(object: unknown, key: PropertyKey, place: PlaceId): PropertyKey {
  if (ArrayBuffer.isView(object) && misleads(String(key))) refuseAccess("give binary data this property", place);
  if (!mayBeBuiltinKey(key) || Object(object) !== object) return key;
  const parent = Object.getPrototypeOf(object);
  const owner = builtinOwner(parent, key);
  // The engine calls the methods of arrays, regular expressions and their like, which must therefore stay its own.
  const overridable =
    !knownRealm().objects.has(parent) ||
    parent === Object.prototype ||
    typeof object === "function" ||
    object instanceof Error;
  if (owner && !(overridable && "value" in Object.getOwnPropertyDescriptor(owner, key)!)) {
    refuseAccess("replace a built-in's member. Keep keys that are data in a Map", place);
  }
  return key;
}

const standIns = new Set<unknown>();

/** A program can hold a function that replaces a built-in, so it is guarded as one. It must have no `prototype`. */
const standIn = <T>(fn: T): T => (standIns.add(fn), fn);

const isBuiltin = (object: unknown): boolean => knownRealm().objects.has(object) || standIns.has(object);

export const notBuiltin = <T>(object: T, place: PlaceId): T =>
  isBuiltin(object) ? refuseAccess("change a built-in, or look inside one", place) : object;

export const notTyped = <T>(object: T, place: PlaceId): T =>
  ArrayBuffer.isView(object) ? refuseAccess("store objects in a typed array", place) : object;

export const notWrapper = <T>(value: T, place: PlaceId): T =>
  [Number, String, Boolean, BigInt, Symbol].some((type) => value instanceof type)
    ? refuseAccess("wrap a primitive in an object", place)
    : value;

export const createSafely = standIn((prototype: object | null): object => {
  const isPlain = prototype === Object.prototype || prototype === Error.prototype || prototype instanceof Error;
  if (!isPlain && isBuiltin(prototype)) refuseAccess("inherit from this built-in", -1);
  return Object.create(prototype);
});

export const assignSafely = standIn((target: Record<PropertyKey, unknown>, ...sources: unknown[]): unknown => {
  if (Object(notBuiltin(target, -1)) !== target) refuseAccess("assign to a primitive", -1);
  for (const source of sources.map(Object)) {
    for (const key of Reflect.ownKeys(source)) {
      if (Object.prototype.propertyIsEnumerable.call(source, key)) target[writeName(target, key, -1)] = source[key];
    }
  }
  return target;
});

export const definePropertySafely = standIn((target: object, key: unknown, given: Record<string, unknown>): object => {
  const name = writeName(notBuiltin(target, -1), toKey(key) as PropertyKey, -1);
  if ("get" in given || "set" in given) refuseAccess("define an accessor here. Write it in a class or a literal", -1);
  const fields = ["enumerable", "configurable", "value", "writable"].filter((field) => field in given);
  const descriptor = Object.fromEntries(fields.map((field) => [field, given[field]]));
  // That would put a value that the analysis has not seen, such as a function's name, among the object's entries.
  if (descriptor.enumerable && !("value" in descriptor)) refuseAccess("make a property enumerable without a value", -1);
  return Object.defineProperty(target, name, descriptor);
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

export const parseSafely = standIn((text: string, reviver?: Walker): unknown => JSON.parse(text, ownOnly(reviver)));
export const stringifySafely = standIn((value: unknown, replacer?: Walker, space?: string): string =>
  JSON.stringify(value, ownOnly(replacer), space),
);

export const freezeSafely = standIn((object: object) => Object.freeze(notBuiltin(object, -1)));
export const sealSafely = standIn((object: object) => Object.seal(notBuiltin(object, -1)));
export const preventExtensionsSafely = standIn((object: object) => Object.preventExtensions(notBuiltin(object, -1)));

/** A stack can quote computed function names, so no error of the program's has one. */
export function scrub<T>(value: T): T {
  // Redefining it without deleting it would first format it, which runs the getters of `name` and `message`.
  if (value instanceof Error && Reflect.deleteProperty(value, "stack"))
    Reflect.defineProperty(value, "stack", { value: undefined, writable: true, configurable: true });
  return value;
}

/** The analysis took these keys to be missing from these built-ins. A newer engine may have added one. */
export function requireAbsent(objects: object[], keys: string[]): void {
  const added = keys.find((key) => objects.some((object) => key in object));
  if (added) throw new Error(`This engine has a built-in named ${added}. Compile the program again with it.`);
}

/** Starts a function that the analysis found no call to, and so left without labels. */
export const unreached = (place: PlaceId): never => refuseAccess("call this function here", place);
