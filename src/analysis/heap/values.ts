import type { Source } from "../labels/join.ts";
import { SetVar, type Widening } from "../solver/set.ts";
import { ELEMENTS } from "./keys.ts";
import { HeapObject, type Primitive, type Value, type Values } from "./object.ts";

/** What an operation handles: the values that it may be, and its label. */
export interface Flow {
  values: Values;
  label: Source;
}

export const SCALAR: Primitive = { kind: "scalar" };
export const STRING: Primitive = { kind: "string" };
export const SYMBOL: Primitive = { kind: "symbol" };
export const INERT: Primitive = { kind: "inert" };
/** Text that holds a stand-in's. Were it any string, whatever is read from a table could name any field. */
export const INERT_TEXT: Primitive = { kind: "string", key: ELEMENTS };

export const NOTHING: Values = SetVar.of();
export const SCALARS: Values = SetVar.of<Value>(SCALAR);
export const STRINGS: Values = SetVar.of<Value>(STRING);
export const PRIMITIVES: Values = SetVar.of<Value>(SCALAR, STRING);

export const isObject = (value: Value): value is HeapObject => value instanceof HeapObject;

export const isCallable = (value: Value): value is HeapObject => isObject(value) && value.callable !== undefined;

export const KNOWN_STRINGS: Widening<Value> = {
  narrow: (value) => value.kind === "string" && value.key !== undefined,
  wide: STRING,
};
