// The replacements for `Reflect`'s functions. Each leaves it to the built-in to reject what is no object.

import { definable, defining, describing, handedOut, isExposed, listing } from "./descriptors.ts";
import { findsBuiltin, notBuiltin, standInFor } from "./guards.ts";
import { notInert } from "./inert.ts";
import { toKey } from "./intrinsics.ts";
import { holderOf } from "./realm.ts";
import { refuseAccess } from "./refusal.ts";
import { locking, prototypeGetter, relinking, replacing } from "./replacements.ts";
import { isObject } from "./tree.ts";

export const reflectDefine = defining(Reflect.defineProperty);
export const reflectDescriptor = describing(Reflect.getOwnPropertyDescriptor);
export const reflectKeys = listing(Reflect.ownKeys);
export const reflectPrevent = locking(Reflect.preventExtensions);
export const reflectPrototype = prototypeGetter(Reflect.getPrototypeOf);
export const reflectRelink = relinking(Reflect.setPrototypeOf);

export const reflectDelete = replacing(Reflect.deleteProperty, (object: object, key: PropertyKey) =>
  Reflect.deleteProperty(notBuiltin(object, -1), key),
);

export const reflectGet = replacing(Reflect.get, (object: object, given: unknown, ...receiver: [unknown?]): unknown => {
  if (!isObject(notInert(object))) return Reflect.get(object, "");
  const key = toKey(given) as PropertyKey;
  if (!findsBuiltin(object, key)) return Reflect.get(object, key, ...receiver);
  notInert(receiver[0]);
  // Its getter would read the members of any object.
  if (key === "flags" && receiver.length > 0 && receiver[0] !== object) refuseAccess("borrow a built-in's getter", -1);
  return isExposed(holderOf(object, key)!, key)
    ? handedOut(Reflect.get(object, key, ...receiver))
    : standInFor(object, key, -1);
});

export const reflectSet = replacing(
  Reflect.set,
  (object: object, given: unknown, value: unknown, ...rest: [unknown?]) => {
    if (!isObject(object)) return Reflect.set(object, "", value);
    const receiver = rest.length > 0 ? rest[0] : object;
    const key = (isObject(receiver) ? definable(receiver, given) : toKey(given)) as PropertyKey;
    const isBuiltinSetter =
      findsBuiltin(object, key) && Object.getOwnPropertyDescriptor(holderOf(object, key), key)?.set;
    // Engines differ on where a typed array puts what is set for another.
    if (isBuiltinSetter || (receiver !== object && ArrayBuffer.isView(object)))
      refuseAccess("use a built-in's setter", -1);
    return Reflect.set(object, key, value, receiver);
  },
);
