// Runs a case as plain JavaScript, and lists all that a program could then see, each as an expression whose value is
// a primitive. Labels are tested on those, since the label of a whole object would hide a part that lacks one.

import { types } from "node:util";
import { knownRealm } from "../../../runtime/realm.ts";
import { withStrays } from "../../properties/waiting/strays.js";
import { ENGINE_TIMERS, finished, mayWait, PAUSE, plainTimers, settling } from "../time.js";
import { COUNTERS, SEEN } from "./variations.js";

const MAX_DEPTH = 3;
const MAX_ITEMS = 4;
const TIMERS = plainTimers(ENGINE_TIMERS);

const rootsOf = ({ objects }) => [
  ...COUNTERS,
  "threw",
  "error",
  "result",
  ...SEEN,
  ...objects.map((_, index) => `o${index}`),
];

export const setupOf = ({ objects, statements }) =>
  [...objects.map((text, index) => `const o${index} = ${text};`), ...statements].join(" ");

export const waits = (testCase) => mayWait(`${setupOf(testCase)} ${testCase.call}`);

/** Only a case that throws gets a `try`, since one makes the call a decision, which would hide a missing label. */
export function bodyOf(testCase) {
  const { guarded } = testCase;
  const call = waits(testCase) ? `await (${testCase.call})` : testCase.call;
  const pause = /^(h\d+ \? undefined : )?(set[TI]|queueMicrotask)/.test(testCase.call) ? PAUSE : "";
  const run = guarded ? `try { result = ${call}; } catch (e) { threw = true; error = e; }` : `result = ${call};`;
  const declared = [...COUNTERS.map((name) => `${name} = 0`), "threw = false", "error", "result", ...SEEN];
  const text = `${setupOf(testCase)} ${run} ${pause}`;
  const ifUsed = (name) => (text.includes(name.split(" ")[0]) ? [name] : []);
  return `const key = {}; let ${declared.flatMap(ifUsed)}; ${text}`;
}

/** Makes `Math.random` repeat itself in each run. */
export function repeatably(run) {
  const { random } = Math;
  let draws = 0;
  Math.random = () => 1 / (2 + draws++);
  try {
    return run();
  } finally {
    Math.random = random;
  }
}

/** The case's variables under a value of its first secret, or nothing if its setup throws, it never ends, or a rejection goes unhandled. */
export async function runPlain(testCase, h) {
  const body = bodyOf({ ...testCase, guarded: true });
  const roots = rootsOf(testCase).filter((name) => body.includes(name));
  const text = `"use strict"; ${body} return { ${roots}, key };`;
  if (waits(testCase)) {
    const main = new Function("h0", `{ ${Object.keys(TIMERS)}, Date }`, `return async () => { ${text} };`);
    const steps = settling(main(h, { ...TIMERS, Date: { now: TIMERS.performance.now } }));
    const strays = [];
    const { value } = await withStrays(
      (error) => strays.push(error),
      () => finished(steps),
    );
    return strays.length > 0 ? undefined : value;
  }
  const main = new Function("h0", text);
  try {
    return repeatably(() => main(h));
  } catch {
    return undefined;
  }
}

const isIterator = (value) => / (Iterator|Iterator Helper|Generator)]$/.test(Object.prototype.toString.call(value));

/** Nothing if the items throw, or if draining a helper may already have taken them. */
function itemsOf(iterable, drained) {
  if ([...drained.keys()].some((earlier) => earlier[Symbol.toStringTag] === "Iterator Helper")) return undefined;
  try {
    return [...iterable];
  } catch {
    return undefined;
  }
}

/** The parts of an object, by the expression that reads each. Getters are left alone, since they count their calls. */
function partsOf(path, value, key, drained) {
  const own = Object.getOwnPropertyDescriptors(value);
  const parts = { [`Object.keys(${path}).join()`]: Object.keys(value).join() };
  const read = (...names) => names.forEach((name) => (parts[`${path}[${JSON.stringify(name)}]`] = value[name]));
  parts[`Object.isExtensible(${path})`] = Object.isExtensible(value);
  read(...Object.keys(own).filter((name) => "value" in own[name] && name !== "stack" && !(name >= MAX_ITEMS)));
  if (Array.isArray(value)) read("0", "1", "2");
  if (types.isTypedArray(value)) read("length", "byteOffset");
  if (types.isDataView(value)) read("byteLength", "byteOffset", "buffer");
  if (types.isArrayBuffer(value)) parts[`new Uint8Array(${path}).join()`] = new Uint8Array(value).join();
  if (types.isRegExp(value)) read("source", "flags");
  if (types.isNativeError(value)) read("name");
  if (types.isDate(value)) parts[`${path}.getTime()`] = value.getTime();
  if (types.isWeakMap(value)) parts[`${path}.get(key)`] = value.get(key);
  if (types.isWeakMap(value) || types.isWeakSet(value)) parts[`${path}.has(key)`] = value.has(key);
  if (types.isMap(value) || types.isSet(value)) read("size");
  if (types.isMap(value) || types.isSet(value) || (!own[Symbol.toStringTag] && isIterator(value))) {
    if (!drained.has(value)) drained.set(value, itemsOf(value, drained));
    if (drained.get(value)) parts[`[...${path}]`] = drained.get(value);
  }
  return parts;
}

export function observe({ key, ...roots }) {
  const seen = new Map();
  const drained = new Map();
  const visit = (path, value, depth) => {
    seen.set(`typeof ${path}`, typeof value);
    if (typeof value === "symbol") return seen.set(`${path}.description`, value.description);
    if (Object(value) !== value) return seen.set(path, value);
    if (typeof value === "function" || depth > MAX_DEPTH || knownRealm().objects.has(value)) return;
    if (depth === 0 && path !== "o0" && "o0" in roots) seen.set(`${path} === o0`, value === roots.o0);
    if (value instanceof TextDecoder || value instanceof TextEncoder) return;
    for (const [inner, part] of Object.entries(partsOf(path, value, key, drained))) visit(inner, part, depth + 1);
  };
  for (const [name, value] of Object.entries(roots)) visit(name, value, 0);
  return seen;
}
