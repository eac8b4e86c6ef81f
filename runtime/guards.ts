// The guards that keep the program's world closed. The analysis relies on them, so they stay even in a proved program.
// Each lets through what the analysis followed and nothing else, whatever the engine has gained since.

import { classifyKey } from "./classify.ts";
import type { PlaceId } from "./contract.ts";
import { adopted, inheritable, mayOverride } from "./heirs.ts";
import { inert, isInert } from "./inert.ts";
import { keyOn, toKey } from "./intrinsics.ts";
import { builtinAbove, holderOf, isAmong, isBuiltin, knownRealm } from "./realm.ts";
import { refuseAccess } from "./refusal.ts";

type Keyed = Record<PropertyKey, unknown>;

const hashOf = (key: string): number =>
  (key.length * 2917 + key.charCodeAt(0) * 127 + key.charCodeAt(key.length >> 1)) & 0x7fff;

/** By hash, whether a string is known not to be any built-in's key. A table is several times quicker than a Set. */
const harmless = new Uint8Array(0x8000);

export const isHarmless = (key: unknown): boolean =>
  typeof key === "number" || (typeof key === "string" && harmless[hashOf(key)] === 1);

function mayBeBuiltinKey(key: PropertyKey): boolean {
  const { keys } = knownRealm();
  if (!harmless[0]) {
    harmless.fill(1)[0] = 2;
    for (const known of keys) if (typeof known === "string") harmless[hashOf(known)] = 2;
  }
  return keys.has(key);
}

export const findsBuiltin = (object: unknown, key: PropertyKey): boolean =>
  mayBeBuiltinKey(key) && object !== undefined && (isInert(object) || isBuiltin(holderOf(Object(object), key)));

const refuseKey = (place: PlaceId): never =>
  refuseAccess("reach a built-in's member by this key. Keep keys that are data in a Map", place);

/** The computed key of a method, converted once. */
export const readKey = (object: unknown, key: unknown, place: PlaceId): unknown =>
  isHarmless(key) || !findsBuiltin(object, (key = keyOn(object, key)) as PropertyKey) ? key : refuseKey(place);

/** After `super` there is no object to look at, so any built-in's key is refused. */
export const readSuperKey = (key: unknown, place: PlaceId): unknown =>
  mayBeBuiltinKey((key = toKey(key)) as PropertyKey) ? refuseKey(place) : key;

/** By built-in, the members to which the analysis followed a computed key. */
type Followed = Record<string, string[]>;

function isFollowed(object: unknown, key: unknown, followed: Followed): boolean {
  const owners = Object.keys(followed).filter((owner) => followed[owner].includes(key as string));
  return owners.length > 0 && isAmong(holderOf(Object(object), key as string), owners);
}

export const readFollowed = (object: unknown, key: unknown, place: PlaceId, followed: Followed): unknown =>
  isHarmless(key) || isFollowed(object, key, followed) ? key : readKey(object, key, place);

export const lookUpFollowed = (object: unknown, key: unknown, place: PlaceId, followed: Followed): unknown =>
  isHarmless(key) || isFollowed(object, key, followed) ? (object as Keyed)[key as string] : lookUp(object, key, place);

/** What a computed key gives where it has found a built-in's member. */
export function standInFor(object: unknown, key: PropertyKey, place: PlaceId): unknown {
  if (isInert(object) && key !== "name" && key !== "length" && key !== Symbol.toPrimitive)
    return (object as Keyed)[key];
  const isDictionary =
    typeof object === "object" && !isBuiltin(object) && builtinAbove(Object(object)) === Object.prototype;
  const value = isDictionary && (object as Keyed)[key];
  return isBuiltin(value) ? inert(value as object) : refuseKey(place);
}

/** Reads a computed key that is not harmless. */
export function lookUp(object: unknown, key: unknown, place: PlaceId): unknown {
  const name = keyOn(object, key) as PropertyKey;
  return findsBuiltin(object, name) ? standInFor(object, name, place) : (object as Keyed)[name];
}

/** What a computed key has read from a plain object, an array, a primitive or outside data. Their primitives are followed. */
export function vetted(object: unknown, key: unknown, value: unknown, place: PlaceId): unknown {
  if ((typeof value !== "object" && typeof value !== "function") || isHarmless(key)) return value;
  const name = toKey(key) as PropertyKey;
  return findsBuiltin(object, name) ? standInFor(object, name, place) : value;
}

/** Reads a name that the table offers on some built-ins and withholds on others. On any other built-in it is hidden. */
export function readMember(
  object: unknown,
  key: PropertyKey,
  place: PlaceId,
  offered: string[],
  withheld: string[],
): unknown {
  if (isInert(object) && key === Symbol.toPrimitive) refuseKey(place);
  if (object === undefined || object === null || isInert(builtinAbove(Object(object)))) return (object as Keyed)[key];
  for (let holder = holderOf(Object(object), key); holder; holder = holderOf(Object.getPrototypeOf(holder), key)) {
    const describes = typeof holder === "function" && (key === "name" || key === "length");
    if (describes || !isBuiltin(holder) || isAmong(holder, offered)) return Reflect.get(holder, key, object);
    if (isAmong(holder, withheld)) refuseAccess("reach this member of a built-in", place);
  }
  return undefined;
}

/** `in`, for a name that is hidden on these built-ins. */
export function hasMember(key: string, object: object, hidden: string[]): boolean {
  let holder = key in object && holderOf(object, key);
  while (holder && isAmong(holder, hidden)) holder = holderOf(Object.getPrototypeOf(holder), key);
  return Boolean(holder);
}

/** A value that is about to be written under that key. */
export const storable = (object: unknown, key: unknown, value: unknown, place: PlaceId): unknown =>
  isHarmless(key) ? value : checkWrite(object, key, value, place);

/** A plain object may override anything that it inherits. Lengths are quicker to compare than text. */
export const storableInPlain = (object: unknown, key: unknown, value: unknown, place: PlaceId): unknown =>
  typeof key === "string" && key.length !== "__proto__".length ? value : storable(object, key, value, place);

export const storableAtIndex = (object: unknown, key: unknown, value: unknown, place: PlaceId): unknown =>
  typeof key === "number" ? value : checkWrite(object, key, value, place);

/** The keys that the analysis takes for a typed array's elements though they are not, or for an array's methods. */
const misleads = (key: string): boolean => classifyKey(key) === "scalar" || key in [];

/** The built-in whose member an own property of that key would hide. Ends the run if the object may hide none. */
export function checkOverride(object: unknown, key: PropertyKey, place: PlaceId): object | undefined {
  if (ArrayBuffer.isView(object) && misleads(String(key))) refuseAccess("give binary data this property", place);
  if (!mayBeBuiltinKey(key) || Object(object) !== object) return undefined;
  const holder = holderOf(Object.getPrototypeOf(object), key);
  if (!isBuiltin(holder)) return undefined;
  return mayOverride(object as object) ? holder! : refuseOverride(place);
}

const refuseOverride = (place: PlaceId): never =>
  refuseAccess("replace a built-in's member. Keep keys that are data in a Map", place);

function isReadOnlyMember(object: unknown, key: PropertyKey): boolean {
  const holder = holderOf(Object(object), key);
  const found = isBuiltin(holder) && Object.getOwnPropertyDescriptor(holder, key)!;
  return found && !found.writable && !found.set;
}

export function checkWrite(object: unknown, given: unknown, value: unknown, place: PlaceId): unknown {
  const key = keyOn(object, given) as PropertyKey;
  // The engine itself refuses to hide a tag, which is how libraries test for one.
  if (key === Symbol.toStringTag && isReadOnlyMember(object, key)) return value;
  const holder = checkOverride(object, key, place);
  if (!holder || Object.hasOwn(object as object, key)) return value;
  // The setter of `__proto__` ignores a primitive.
  const isIgnored = key === "__proto__" && typeof value !== "object" && typeof value !== "function";
  return isIgnored || !Object.getOwnPropertyDescriptor(holder, key)!.set ? value : refuseOverride(place);
}

/** A value that is about to be that object's prototype. */
export function checkLink<T>(object: unknown, prototype: T, place: PlaceId): T {
  if (Object(object) !== object || Object.getPrototypeOf(object) === prototype) return prototype;
  if (!mayOverride(notBuiltin(object, place) as object)) refuseAccess("change the prototype of such an object", place);
  adopted.add(object as object);
  return inheritable(prototype, place);
}

export const storableAsLink = (object: unknown, _key: unknown, value: unknown, place: PlaceId): unknown =>
  checkLink(object, value, place);

export const notBuiltin = <T>(object: T, place: PlaceId): T =>
  isBuiltin(object) ? refuseAccess("change a built-in, or look inside one", place) : object;

export const notTyped = <T>(object: T, place: PlaceId): T =>
  ArrayBuffer.isView(object) ? refuseAccess("store objects in a typed array", place) : object;
