// A plain object that is used as a dictionary inherits `constructor` and a few other words. A computed key that finds
// one is given a stand-in, which has the built-in's type, name, length and text. Its members are stand-ins too.

import { originals } from "./realm.ts";
import { refuseAccess } from "./refusal.ts";

const standIns = new Map<unknown, object>();

const refuseUse = (): never =>
  refuseAccess("use a built-in's member that a computed key found. Keep keys that are data in a Map", -1);

const INERT_HANDLER: ProxyHandler<object> = {
  get(builtin, key, receiver) {
    // An heir would be given values that the analysis expects only of the stand-in itself.
    if (receiver !== standIns.get(builtin)) return refuseUse();
    if (key === Symbol.toPrimitive) return () => String(builtin);
    const value = Reflect.get(builtin, key);
    if (value === undefined || value === null || key === "name" || key === "length") return value;
    return Object(value) === value ? inert(value) : refuseUse();
  },
  apply: refuseUse,
  construct: refuseUse,
  set: refuseUse,
  defineProperty: refuseUse,
  deleteProperty: refuseUse,
  preventExtensions: refuseUse,
  setPrototypeOf: refuseUse,
};

export function inert(builtin: object): object {
  if (!standIns.has(builtin)) {
    standIns.set(builtin, new Proxy(builtin, INERT_HANDLER));
    originals.set(standIns.get(builtin), builtin);
  }
  return standIns.get(builtin)!;
}

export const isInert = (value: unknown): boolean =>
  originals.has(value) && standIns.get(originals.get(value)) === value;

/** Only ever an operand of a comparison. */
export const identityOf = (value: unknown): unknown => originals.get(value) ?? value;

export const notInert = <T>(value: T): T => (isInert(value) ? refuseUse() : value);
