// Where the analysis predicted nothing, it gave the code no label and no guard. If something is there after all, the
// table of built-ins has a hole, and the run must not go on.

import type { PlaceId } from "./contract.ts";
import { isInert } from "./inert.ts";
import { isConstructor } from "./intrinsics.ts";
import { builtinsNamed, holderOf, knownRealm } from "./realm.ts";
import { analysisFault, refuseAccess } from "./refusal.ts";
import { Fault } from "./signals.ts";

/** A value of which none was predicted. The analysis does not follow `null` and `undefined`. */
export const vacant = (value: unknown, place: PlaceId): unknown =>
  value === undefined || value === null ? value : analysisFault("this value", place);

/** The same for a named read, as a feature probe is. A member that this engine has added to a built-in is hidden. */
export const vacantMember = (object: unknown, key: string, value: unknown, place: PlaceId): unknown =>
  value !== undefined && value !== null && knownRealm().objects.has(holderOf(Object(object), key))
    ? undefined
    : vacant(value, place);

/** A call for which no callee was predicted. It takes the arguments too, which are evaluated first. */
export function uncalled(text: string, place: PlaceId, constructs: boolean, callee: unknown): never {
  if (isInert(callee)) refuseAccess("call a built-in's member that a computed key found", place);
  if (constructs ? isConstructor(callee) : typeof callee === "function") analysisFault("this callee", place);
  throw new TypeError(`${text} is not a ${constructs ? "constructor" : "function"}`);
}

/** A dead arm. */
export const unreached = (place: PlaceId): never => analysisFault("that this code would run", place);

/** The body of a function for which no caller was predicted. The stack gives its place, so two alike have one text. */
export function neverCalled(): never {
  try {
    return unreached(-1);
  } catch (fault) {
    throw Object.assign(fault as Fault, { trace: new Error() });
  }
}

/** The program reads these names with no guard, since no known engine has them on that prototype. */
export function requireAbsent(owners: string[], keys: string[]): void {
  const objects = owners.flatMap(builtinsNamed);
  const added = keys.find((key) => objects.some((object) => Object.hasOwn(object, key)));
  if (added) analysisFault(`this engine's built-in named ${added}`, -1);
}

/** Stands in a dependency for what cannot be tracked. */
export function trap(message: string, place: PlaceId): never {
  throw new Fault("analysis-fault", `${message} The run has ended so that nothing leaks.`, place);
}
