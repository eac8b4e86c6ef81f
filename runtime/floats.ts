// For a program that can read a float's bytes. Optimised code may store a NaN, or `undefined`, with other bits than
// the interpreter does, and a secret can decide which of them runs.

import { isBuiltin } from "./realm.ts";
import { replacing, type Native } from "./replacements.ts";
import { canonical } from "./tree.ts";

export const asFloat = (value: unknown): unknown => (value === undefined ? NaN : canonical(value));

/** A value that is about to be stored in an element of that object. */
export const elementFor = (object: unknown, value: unknown): unknown =>
  value === undefined && (object instanceof Float64Array || object instanceof Float32Array) ? NaN : canonical(value);

const floatSetter = (native: Native): Native =>
  replacing(
    native,
    {
      set(this: DataView, offset: number, value: unknown, littleEndian: boolean): unknown {
        return Reflect.apply(native, this, [offset, asFloat(value), littleEndian]);
      },
    }.set,
  );

export const setFloat32Safely = floatSetter(DataView.prototype.setFloat32);
export const setFloat64Safely = floatSetter(DataView.prototype.setFloat64);

const steadied = new Map<unknown, Native>();

/** What a read gave, or if it is a function of `Math`, one that only ever gives the standard NaN. */
export function steady(value: unknown): unknown {
  if (typeof value !== "function" || !isBuiltin(value) || Reflect.get(Math, value.name) !== value) return value;
  if (!steadied.has(value))
    steadied.set(
      value,
      replacing(value as Native, (...args) => canonical(value(...args))),
    );
  return steadied.get(value);
}
