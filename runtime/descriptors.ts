// The replacements that read and write property descriptors.

import { checkOverride, notBuiltin } from "./guards.ts";
import { adopted, inheritable } from "./heirs.ts";
import { isInert } from "./inert.ts";
import { toKey } from "./intrinsics.ts";
import { builtinAbove, isAmong, isBuiltin, memberKey } from "./realm.ts";
import { refuseAccess } from "./refusal.ts";
import { replaced, replacing, type Native } from "./replacements.ts";
import { isObject } from "./tree.ts";

/** The members of built-ins that the analysis followed through reflection, and the replacements among them. */
let exposure: [members: string[][], replacements: unknown[]] = [[], []];

export function expose(members: string[][], replacements: unknown[]): void {
  exposure = [members, replacements];
}

export const isExposed = (holder: object, key: PropertyKey): boolean =>
  !isInert(holder) &&
  ((typeof holder === "function" && (key === "name" || key === "length")) ||
    exposure[0].some(([owner, name]) => memberKey(name) === key && isAmong(holder, [owner])));

/** An exposed member's value, as the program may hold it. */
export const handedOut = (value: unknown): unknown => replaced(value, ...exposure[1]);

const refuseHidden = (): never => refuseAccess("reach this member of a built-in by reflection", -1);

/** The key, converted once, of a property that the object is about to be given. */
export function definable(object: object, given: unknown): PropertyKey {
  const key = toKey(given) as PropertyKey;
  notBuiltin(object, -1);
  if (!(key === "length" && Array.isArray(object) && isExposed(Array.prototype, key))) checkOverride(object, key, -1);
  return key;
}

/** `arguments` has two properties that hold built-ins. */
const isInnate = (key: PropertyKey, found?: PropertyDescriptor): boolean =>
  found?.enumerable === false &&
  (key === "callee" ? !!found.get && found.get === found.set : key === Symbol.iterator && found.value === [].values);

/** A descriptor as the engine reads it, which runs each of its getters once. */
function settled(given: unknown): PropertyDescriptor {
  if (!isObject(given)) return Object.defineProperty({}, "", given as never);
  const descriptor = Object.create(null);
  for (const field of ["enumerable", "configurable", "value", "writable", "get", "set"]) {
    if (!(field in given)) continue;
    descriptor[field] = Reflect.get(given, field);
    // The engine checks an accessor before it reads on.
    if (field.length === 3) Object.defineProperty({}, "", { [field]: descriptor[field] });
  }
  Object.defineProperty({}, "", descriptor);
  return descriptor;
}

type Define = (object: object, key: PropertyKey, descriptor: PropertyDescriptor) => unknown;

function defineWith(native: Define, object: object, key: PropertyKey, descriptor: PropertyDescriptor): unknown {
  const reveals = descriptor.enumerable && !("value" in descriptor);
  if (reveals && isInnate(key, Object.getOwnPropertyDescriptor(object, key))) refuseHidden();
  return native(object, definable(object, key), descriptor);
}

export const defining = (native: Define): Native =>
  replacing(native, (object: object, key: unknown, given: unknown) =>
    isObject(object) ? defineWith(native, object, toKey(key) as PropertyKey, settled(given)) : native(object, "", {}),
  );

export const definePropertySafely = defining(Object.defineProperty);

function defineEach(object: object, given: unknown): object {
  if (!isObject(object) || given === undefined || given === null)
    return Object.defineProperties(object, given as never);
  const source = Object(given);
  const pairs: [PropertyKey, PropertyDescriptor][] = [];
  for (const key of Reflect.ownKeys(source))
    if (Object.prototype.propertyIsEnumerable.call(source, key)) pairs.push([key, settled(source[key])]);
  for (const [key, descriptor] of pairs) defineWith(Object.defineProperty, object, key, descriptor);
  return object;
}

export const definePropertiesSafely = replacing(Object.defineProperties, (object: object, given: unknown) =>
  defineEach(object, given),
);

export const createSafely = replacing(Object.create, (prototype: object | null, properties: unknown): object => {
  const object = Object.create(inheritable(prototype));
  if (prototype !== Object.prototype && isBuiltin(prototype)) adopted.add(object);
  return properties === undefined ? object : defineEach(object, properties);
});

/** The getter of `flags` reads the members of any object, and that of `format` gives what may read the clock. */
const UNRULY: PropertyKey[] = ["flags", "format"];

function ownDescriptor(object: object, key: PropertyKey): PropertyDescriptor | undefined {
  const found = Object.getOwnPropertyDescriptor(object, key);
  if (isInnate(key, found)) refuseHidden();
  if (!found || !isBuiltin(object)) return found;
  if (!isExposed(object, key) || found.set || (found.get && UNRULY.includes(key))) return refuseHidden();
  return "value" in found ? { ...found, value: handedOut(found.value) } : found;
}

export const describing = (native: (object: object, key: PropertyKey) => unknown): Native =>
  replacing(native, (object: object, key: unknown) => {
    if (!isObject(object)) native(object, "");
    return ownDescriptor(Object(object), toKey(key) as PropertyKey);
  });

export const descriptorSafely = describing(Object.getOwnPropertyDescriptor);

/** The engine's symbols would give the program keys that the analysis does not know, and Node's a decoder's state. */
function checkSymbols(object: object): void {
  const hasOwn = Object.getOwnPropertySymbols(object).length > 0;
  const isCodec = isAmong(builtinAbove(Object(object)), ["TextEncoder.prototype", "TextDecoder.prototype"]);
  if (hasOwn && (isBuiltin(object) || isCodec)) refuseHidden();
}

export const listing = (native: (object: object) => unknown): Native =>
  replacing(native, (object: object) => (checkSymbols(object), native(object)));

export const symbolsSafely = listing(Object.getOwnPropertySymbols);

export const descriptorsSafely = replacing(Object.getOwnPropertyDescriptors, (object: object): object => {
  checkSymbols(object);
  const all = Object.getOwnPropertyDescriptors(isBuiltin(object) ? refuseHidden() : object);
  return Reflect.ownKeys(all).some((key) => isInnate(key, all[key as string])) ? refuseHidden() : all;
});
