// A coarse analysis follows less of what an unknown key may find. This guard stops the rest.

import type { PlaceId } from "./contract.ts";
import { keyOn } from "./intrinsics.ts";
import { holderOf, isBuiltin } from "./realm.ts";
import { refuseAccess } from "./refusal.ts";

/** A computed key, converted once. It must find no link between a function and its prototype, nor if `own` an inherited object. */
export function entryKey(object: unknown, given: unknown, own: boolean, place: PlaceId): unknown {
  if (typeof given === "number" || Object(object) !== object) return given;
  const key = keyOn(object, given) as PropertyKey;
  if (key !== "prototype" && key !== "constructor" && (!own || Object.hasOwn(object as object, key))) return key;
  const holder = holderOf(object as object, key);
  if (!holder || isBuiltin(holder)) return key;
  const { value } = Object.getOwnPropertyDescriptor(holder, key)!;
  const isLink =
    key === "prototype" ? typeof holder === "function" : key === "constructor" && typeof value === "function";
  return isLink || (own && holder !== object && Object(value) === value)
    ? refuseAccess("reach a class or an inherited object by a computed key, since it is analysed coarsely", place)
    : key;
}
