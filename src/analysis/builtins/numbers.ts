import { OWN_SYMBOLS, WELL_KNOWN } from "../heap/keys.ts";
import type { Value, Values } from "../heap/object.ts";
import { REGISTERED, SCALARS, STRINGS, symbolOf } from "../heap/values.ts";
import { Join, type Source } from "../labels/join.ts";
import { fillBox, newBox, unboxed } from "../operations/boxes.ts";
import { only } from "../operations/flow.ts";
import { SetVar } from "../solver/set.ts";
import { pure, scalar, test, text, type Invocation, type Row } from "./invocation.ts";
import { all, classOf, constant, type Members, type Table } from "./row.ts";

const arithmetic = pure(SCALARS);

/** A conversion function, which with `new` makes a box. */
export const converter =
  (name: string, row: Row): Row =>
  (call) => {
    const { op, manner } = call;
    const value = row(call);
    if (manner.mode === "call") return value;
    if (manner.mode === "super")
      return call.instance("object", name, (box) => fillBox(op, box, value, name === "String"));
    return only(newBox(op, [op.heap.realm.named(`${name}.prototype`)]), value.label);
  };

/** The label of `this` as a primitive. */
export const primitive = (call: Invocation): Source => unboxed(call.op, call.self).label;

/** A function of its arguments that throws if they are out of range. */
export const ranged =
  (values: Values): Row =>
  (call) => {
    const result = pure(values)(call);
    call.throws(result.label, "RangeError");
    return result;
  };

/** Formats a number, given digits or a radix within these limits. */
const format =
  (least: number, most: number): Row =>
  (call) => {
    const digits = new Join(call.converted(), primitive(call));
    call.throwsByArguments(digits, (given) => typeof given === "number" && given >= least && given <= most);
    return text(digits);
  };

/** A bad locale or option is taken for an error of the engine's, so that formatting a secret is no decision. */
const localised: Row = (call) => text(call.options(0), primitive(call));

const valueOf: Row = (call) => scalar(primitive(call));

const primitiveMethods: Members = { toString: format(2, 36), toLocaleString: localised, valueOf };

const math: Members = {
  ...all("E LN10 LN2 LOG10E LOG2E PI SQRT1_2 SQRT2", constant(SCALARS)),
  ...all("abs acos acosh asin asinh atan atan2 atanh cbrt ceil clz32 cos cosh exp expm1 floor fround", arithmetic),
  ...all("hypot imul log log10 log1p log2 max min pow round sign sin sinh sqrt tan tanh trunc", arithmetic),
  // The generator is predictable, so how often it has been called is data.
  random: ({ op }) => {
    op.raise(op.guard, op.heap.realm.randomness);
    return scalar(op.heap.realm.randomness);
  },
};

const number: Members = {
  ...all("EPSILON MAX_SAFE_INTEGER MIN_SAFE_INTEGER MAX_VALUE MIN_VALUE NaN", constant(SCALARS)),
  ...all("NEGATIVE_INFINITY POSITIVE_INFINITY", constant(SCALARS)),
  ...all("isFinite isInteger isNaN isSafeInteger", test),
  ...all("parseFloat parseInt", arithmetic),
};

const bigint: Row = (call) => {
  const value = call.converted();
  call.rejects(value, "SyntaxError");
  call.throws(value, "RangeError", "TypeError");
  return scalar(value);
};

const symbol: Row = (call) => only(symbolOf(OWN_SYMBOLS), call.converted());
const registered: Row = (call) => only(REGISTERED, call.converted());
const wellKnown = Object.entries(WELL_KNOWN).map(([name, key]) => [name, constant(SetVar.of<Value>(symbolOf(key)))]);

export const numbers: Table = {
  Math: { members: math },
  ...classOf("Number", converter("Number", arithmetic), number, {
    ...primitiveMethods,
    ...all("toFixed toExponential", format(0, 100)),
    toPrecision: format(1, 100),
  }),
  ...classOf("BigInt", bigint, all("asIntN asUintN", ranged(SCALARS)), primitiveMethods),
  ...classOf(
    "Boolean",
    converter("Boolean", test),
    {},
    { toString: (call: Invocation) => text(primitive(call)), valueOf },
  ),
  ...classOf(
    "Symbol",
    symbol,
    { ...Object.fromEntries(wellKnown), for: registered, keyFor: (call) => text(call.arg(0).label) },
    {
      description: constant(STRINGS),
      toString: () => text(),
      ...all("valueOf @@toPrimitive", (call) => unboxed(call.op, call.self)),
    },
  ),
  ...Object.fromEntries(
    ["parseInt", "parseFloat", "isNaN", "isFinite"].map((name) => [name, { row: arithmetic, members: {} }]),
  ),
};
