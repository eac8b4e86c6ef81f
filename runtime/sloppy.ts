// What code outside strict mode does differently.

import type { PlaceId } from "./contract.ts";
import { trap } from "./traps.ts";

/** Its `this`. The global object is given only where the analysis has followed it. */
export function coerceThis(value: unknown, world: object | undefined, place: PlaceId): unknown {
  if ((typeof value === "object" && value !== null) || typeof value === "function") return value;
  if ((value === undefined || value === null) && world) return world;
  return trap("This `this` is no object, which is not supported outside strict mode.", place);
}
