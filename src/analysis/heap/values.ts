import type { Source } from "../cell.ts";
import { Pool, type Widening } from "../pool.ts";
import type { FieldKey } from "./keys.ts";
import type { HeapObject } from "./object.ts";

/**
 * A `scalar` is a number, a bigint or a boolean. `null` and `undefined` are not followed: nothing can be read from
 * them, and every computed key is taken to be possibly one of them.
 */
export interface Primitive {
  kind: "scalar" | "string" | "symbol";
  /** The field that this very string or symbol names, where that is known. */
  key?: FieldKey;
}

export type Value = Primitive | HeapObject;
export type Values = Pool<Value>;

/** What an operation handles: the values that it may be, and its label. */
export interface Flow {
  values: Values;
  label: Source;
}

export const SCALAR: Primitive = { kind: "scalar" };
export const STRING: Primitive = { kind: "string" };
export const SYMBOL: Primitive = { kind: "symbol" };

export const NOTHING: Values = Pool.of();
export const SCALARS: Values = Pool.of<Value>(SCALAR);
export const STRINGS: Values = Pool.of<Value>(STRING);
export const PRIMITIVES: Values = Pool.of<Value>(SCALAR, STRING);

export const isObject = (value: Value): value is HeapObject =>
  value.kind !== "scalar" && value.kind !== "string" && value.kind !== "symbol";

export const isCallable = (value: Value): value is HeapObject => isObject(value) && value.callable !== undefined;

export const KNOWN_STRINGS: Widening<Value> = {
  narrow: (value) => value.kind === "string" && value.key !== undefined,
  wide: STRING,
};
