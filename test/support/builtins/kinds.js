// Holds the values that the analysis expects in a variable against the one that the engine puts there.

import { types } from "node:util";
import { builtinsNamed, knownRealm } from "../../../runtime/realm.ts";
import * as keys from "../../../src/analysis/heap/keys.ts";
import { analyse } from "../../../src/analysis/index.ts";
import { Diagnostics } from "../../../src/diagnostics/diagnostic.ts";
import { SourceFile } from "../../../src/diagnostics/source.ts";
import { readPolicy } from "../../../src/policy/read.ts";
import { lowerJavaScript } from "../../../src/syntax/javascript/index.ts";
import { bodyOf } from "./observations.js";

const SCALAR_TYPES = new Set(["number", "bigint", "boolean"]);

/** For each case, its variables' abstract values by name. */
export function expectedValues(cases) {
  const diagnostics = new Diagnostics();
  const text = cases.map((one, index) => `function case${index}() { ${bodyOf(one)} } case${index}();`).join("\n");
  const policy = readPolicy(undefined, "penstock.json", diagnostics);
  const analysis = analyse(
    lowerJavaScript(new SourceFile("cases.js", text), policy, undefined, diagnostics),
    diagnostics,
  );
  if (!analysis)
    throw new Error(diagnostics.list.map(({ line, message }) => `${cases[line - 1].call}: ${message}`).join("\n"));
  const contexts = new Map(analysis.world.contexts.map((context) => [context.fn.name, context]));
  return cases.map((_, index) => {
    const { variables } = contexts.get(`case${index}`);
    return new Map([...variables].map(([{ sourceName }, { items }]) => [sourceName, items]));
  });
}

const chainOf = ({ prototypes }) => (prototypes?.items ?? []).flatMap((above) => [above, ...chainOf(above)]);

/** Whether every built-in prototype of the value is on the abstract object's chain, so that no method is missed. */
function inheritsAlike(object, value) {
  const known = [object, ...chainOf(object)].flatMap(({ name }) => (name ? builtinsNamed(name) : []));
  for (let above = Object.getPrototypeOf(value); above; above = Object.getPrototypeOf(above)) {
    const isElsewhere = types.isTypedArray(value) && Object.hasOwn(above, "BYTES_PER_ELEMENT");
    if (knownRealm().objects.has(above) && !isElsewhere && !known.includes(above)) return false;
  }
  return true;
}

function keyFor(primitive) {
  if (typeof primitive !== "symbol") return keys.keyNamed(String(primitive));
  const isShared = Symbol.keyFor(primitive) !== undefined || primitive.description?.startsWith("Symbol.");
  return isShared ? primitive : keys.OWN_SYMBOLS;
}

/** The paths to those parts of a value for which no abstract value stands. */
export function uncovered(path, value, expected) {
  if (value === undefined || value === null) return [];
  if (Object(value) !== value) {
    const kind = SCALAR_TYPES.has(typeof value) ? "scalar" : typeof value;
    const fits = ({ key }) => key === undefined || key === keyFor(value);
    return expected.some((one) => one.kind === kind && fits(one)) ? [] : [`${path} is a ${kind}`];
  }
  const objects = expected.filter((one) => one.fields && inheritsAlike(one, value));
  if (objects.length === 0) return [`${path} is ${Object.prototype.toString.call(value)}`];
  const isOpaque = typeof value === "function" || value instanceof TextDecoder || value instanceof TextEncoder;
  if (isOpaque || types.isTypedArray(value) || knownRealm().objects.has(value)) return [];
  // Outside data stands for any tree of data.
  if (objects.some(({ kind }) => kind === "data") && !types.isNativeError(value) && !types.isRegExp(value)) return [];
  const under = (...names) =>
    objects.flatMap(({ fields }) => names.flatMap((name) => fields.get(name)?.values.items ?? []));
  const parts = Object.entries(Object.getOwnPropertyDescriptors(value))
    .filter(([name]) => name !== "stack" && !(name === "length" && Array.isArray(value)))
    .map(([name, { value: part }]) => {
      const key = keys.keyNamed(name);
      const classes = keys.isElement(key) ? [keys.ELEMENTS, keys.UNNAMED_ELEMENTS] : [keys.UNNAMED_OTHERS];
      return [`${path}.${name}`, part, under(key, keys.OTHERS, ...classes)];
    });
  if (types.isMap(value) || types.isSet(value))
    for (const key of value.keys()) parts.push([`a key of ${path}`, key, under(keys.KEYS)]);
  if (types.isMap(value))
    for (const item of value.values()) parts.push([`a value of ${path}`, item, under(keys.VALUES)]);
  return parts.flatMap((part) => uncovered(...part));
}
