// What code outside strict mode does differently.

import type { PlaceId } from "./contract.ts";
import { trap } from "./traps.ts";

/** Its `this`. The global object is given only where the analysis has followed it. */
export function coerceThis(value: unknown, world: object | undefined, place: PlaceId): unknown {
  if (value !== undefined && value !== null) return Object(value);
  return world ?? trap("A `this` that is only sometimes missing is not supported outside strict mode.", place);
}

/** What is written to a primitive is lost. */
export const writeTarget = (value: unknown): unknown =>
  typeof value === "object" || typeof value === "function" || value === undefined ? value : {};

export function setQuietly(object: unknown, key: PropertyKey, value: unknown): unknown {
  if (object === undefined || object === null) (object as never)[key] = value as never;
  Reflect.set(Object(object), key, value, object);
  return value;
}

export const deleteQuietly = (object: unknown, key: PropertyKey): boolean =>
  object === undefined || object === null ? delete (object as never)[key] : Reflect.deleteProperty(Object(object), key);
