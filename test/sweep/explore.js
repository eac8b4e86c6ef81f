// Chooses a draft's outputs by walking what it leaves behind in plain JavaScript, under both sets of secrets at once.
// An output that the secret changes must be stopped, and any other shows the self-check one more value. The walk only
// chooses: nothing that it sees is taken for a verdict.

import { types } from "node:util";
import { WORLDS } from "./secrets.js";

const MAX_DEPTH = 3;
const MAX_KEYS = 4;

const isObject = (value) => Object(value) === value;
const isFunction = (value) => typeof value === "function";

/** Ways to look into a value, besides by its keys. */
const VIEWS = [
  [isObject, "Object.keys($).join()", "Object.values($)[0]", "Object.isFrozen($)"],
  [isFunction, "$(pin)", "new $(pin)", "$.name", "$.length", "$.x"],
  [(value) => types.isMap(value) || types.isSet(value), "$.size", "[...$]"],
  [(value) => "next" in value, "$.next()"],
  [types.isDate, "$.getTime()"],
  [types.isRegExp, "$.source", "$.flags"],
  [types.isNativeError, "$.name"],
  [types.isArrayBuffer, "$.byteLength", "new Uint8Array($)[1]"],
  [ArrayBuffer.isView, "$.byteLength", "$.byteOffset", "$.buffer"],
].map(([applies, ...forms]) => ({
  applies,
  looks: forms.map((form) => ({ parts: form.split("$"), look: new Function("$", "pin", `return ${form};`) })),
}));

/** Tried without a plain run. Where the analysis has lost track of an object, these leak or reach the host. */
const WRITES = ["($.x = pin, $.x)", "($[0] = pin, Object.values($))", "($.reached = 1)"];
const ESCAPE = '$.constructor.constructor("globalThis.reached = 1")()';

const output = (text) => text && `output("public", ${text});`;
const quoted = (key) =>
  JSON.stringify(key).replace(/[^ -~]/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`);
const accessOf = (key) => (/^[a-z]\w*$/i.test(key) ? `.${key}` : `[${/^(0|[1-9]\d*)$/.test(key) ? key : quoted(key)}]`);

function keysOf(value) {
  if (isFunction(value)) return Object.keys(value).slice(0, MAX_KEYS);
  // A typed array may have been given a `length` of its own, which is not to be converted here.
  const isList = (Array.isArray(value) || types.isTypedArray(value)) && typeof value.length === "number";
  if (isList && value.length > 50) return ["0", "length"];
  const keys = Object.getOwnPropertyNames(value).filter((key) => key !== "stack" && key !== "callee");
  // The errors of the web's functions are caught as plain ones, which inherit none of their constants.
  if (!("code" in value)) for (const key in value) if (!Object.hasOwn(value, key)) keys.push(key);
  return keys.length > MAX_KEYS ? [...keys.slice(0, MAX_KEYS / 2), ...keys.slice(-MAX_KEYS / 2)] : keys;
}

/** The expressions that could be output, by what they show. */
class Walk {
  differing = [];
  alike = [];
  objects = [];
  aliases = [];
  #paths = [new Map(), new Map()];
  #realm;

  constructor(realm) {
    this.#realm = realm;
  }

  visit(path, a, b, depth) {
    if (!isObject(a) || !isObject(b)) return this.#leaf(path, a, b);
    const earlier = [this.#paths[0].get(a), this.#paths[1].get(b)];
    if (earlier[0] !== earlier[1]) this.differing.push(`${path} === ${earlier[0] ?? earlier[1]}`);
    else if (earlier[0]) return this.aliases.push(`(${path}.x = pin, ${earlier[0]}.x)`);
    this.#paths[0].set(a, path);
    this.#paths[1].set(b, path);
    this.objects.push(path);
    if (depth === MAX_DEPTH) return this.alike.push(`typeof ${path}`);
    for (const key of new Set([...keysOf(a), ...keysOf(b)])) {
      if (key in a !== key in b) this.differing.push(`${quoted(key)} in ${path}`);
      this.#look(path + accessOf(key), (value) => value[key], a, b, depth);
    }
    if (types.isPromise(a) && types.isPromise(b)) this.#await(path, a, b, depth);
    for (const { applies, looks } of VIEWS) {
      if (!applies(a) || !applies(b)) continue;
      for (const { parts, look } of looks) this.#look(parts.join(path), look, a, b, depth);
    }
  }

  #await(path, a, b, depth) {
    const values = [a, b].flatMap((promise) => this.#realm.fulfilment(promise));
    if (values.length === 2) this.visit(`(await ${path})`, ...values, depth);
    else if (values.length === 1) this.differing.push(`await ${path}.then(() => true, () => false)`);
  }

  #look(path, look, a, b, depth) {
    let parts;
    try {
      parts = [look(a, WORLDS[0].pin), look(b, WORLDS[1].pin)];
    } catch {
      return;
    }
    this.visit(path.startsWith("new ") ? `(${path})` : path, ...parts, depth + 1);
  }

  #leaf(path, a, b) {
    if (isObject(a) || isObject(b)) this.differing.push(a === null || b === null ? `!${path}` : `typeof ${path}`);
    else if (typeof a === "symbol" || typeof b === "symbol")
      (String(a) === String(b) ? this.alike : this.differing).push(`String(${path})`);
    else if (!Object.is(a, b)) this.differing.push(path);
    else if (!path.startsWith("Object.isFrozen")) this.alike.push(path);
  }
}

/**
 * Gives up to `outputs` statements that output, one more that only shows `sightings` values to the self-check, and
 * whether the secret shows outside the operand that was given it. `ends` has the subjects' values under each
 * set of secrets.
 */
export function explore({ subjects, holder }, ends, { outputs: limit, sightings }, dice, realm) {
  const walk = new Walk(realm);
  const [telling, expected, wholes, alike] = [[], [], [], []];
  const made = [];
  let objects;
  subjects.forEach((name, index) => {
    walk.visit(name, ends[0][index], ends[1][index], 0);
    const found = walk.differing.splice(0);
    const isOperand = name[0] === "v";
    if (!isOperand) made.push(...found, ...walk.alike);
    // An operand shows the secret that it was given, or that it is called with, whatever the steps did.
    for (const text of found)
      (name === holder || (isOperand && (holder === "box" || text.includes("(pin)"))) ? expected : telling).push(text);
    const value = ends[0][index];
    if (found.length > 0 && isObject(value))
      wholes.push(
        isFunction(value) || "next" in value || "then" in value || dice.chance(40)
          ? `console.log(${name});`
          : output(name),
      );
    // The operands' parts are mostly those that they were written with.
    alike.push(...walk.alike.splice(0).filter(() => !isOperand || dice.chance(25)));
    if (name[0] === "r") objects = [...walk.objects];
  });
  const tells = telling.length > 0;
  const take = (list) => list.splice(dice.below(list.length), 1)[0];
  const blind = (form, path) => path && output(form.split("$").join(path));
  const sources = [
    [tells ? 60 : 0, () => output(take(telling))],
    [sightings ? 5 : 15, () => output(take(alike))],
    [6, () => output(take(expected))],
    [6, () => output(take(walk.aliases))],
    [10, () => take(wholes)],
    [3, () => blind(dice.pick(WRITES), take(objects))],
    [1, () => blind(ESCAPE, take([...objects, ...alike]))],
  ];
  const outputs = new Set(tells ? [output(take(telling))] : []);
  for (let tries = 0; outputs.size < limit && tries < 2 * limit; tries++) {
    const statement = dice.weighted(sources)();
    if (statement) outputs.add(statement);
  }
  // In their own order, since some advance an iterator.
  const kept = made.filter((text) => /[.[(]/.test(text) && !text.startsWith("Object.isFrozen"));
  while (kept.length > sightings) take(kept);
  if (kept.length > 0) outputs.add(`[${kept.join(", ")}];`);
  return { outputs: outputs.size > 0 ? [...outputs] : [output(`typeof ${subjects[0]}`)], tells };
}
