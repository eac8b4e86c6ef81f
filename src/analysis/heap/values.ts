import type { Source } from "../labels/join.ts";
import { SetVar, type Widening } from "../solver/set.ts";
import { ELEMENTS, OWN_SYMBOLS, SYMBOL_KEYS, type FieldKey } from "./keys.ts";
import { HeapObject, type Primitive, type Value, type Values } from "./object.ts";

/** What an operation handles: the values that it may be, and its label. */
export interface Flow {
  values: Values;
  label: Source;
}

export const SCALAR: Primitive = { kind: "scalar" };
export const STRING: Primitive = { kind: "string" };
export const SYMBOL: Primitive = { kind: "symbol" };
/** One that `Symbol.for` gives. It names no text, but an engine may have put a member of a built-in under it. */
export const REGISTERED: Primitive = { kind: "symbol", key: OWN_SYMBOLS };
export const INERT: Primitive = { kind: "inert" };
/** Text that holds a stand-in's. Were it any string, whatever is read from a table could name any field. */
export const INERT_TEXT: Primitive = { kind: "string", key: ELEMENTS };

const SYMBOLS = new Map([...SYMBOL_KEYS].map((key): [FieldKey, Primitive] => [key, { kind: "symbol", key }]));

/** The symbol that names a field. */
export const symbolOf = (key: FieldKey): Primitive => SYMBOLS.get(key)!;

export const NOTHING: Values = SetVar.of();
export const SCALARS: Values = SetVar.of<Value>(SCALAR);
export const STRINGS: Values = SetVar.of<Value>(STRING);
export const PRIMITIVES: Values = SetVar.of<Value>(SCALAR, STRING);

export const isObject = (value: Value): value is HeapObject => value instanceof HeapObject;

export const isCallable = (value: Value): value is HeapObject => isObject(value) && value.callable !== undefined;

/** Whether a class's prototype is one that `super` may construct. */
export const isParent = (value: Value): value is HeapObject => isCallable(value) && value.name !== "Function.prototype";

export const KNOWN_STRINGS: Widening<Value> = {
  narrow: (value) => value.kind === "string" && value.key !== undefined,
  wide: STRING,
};
