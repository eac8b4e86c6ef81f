// Judges a compiled case against plain JavaScript on the engine that runs this file. It is bundled for other engines,
// so it imports neither the compiler nor any part of Node but these three functions.

import { format, inspect, isDeepStrictEqual as same } from "node:util";
import { Clock, nextTurn } from "./clock.js";
import { load } from "./load.js";

export const PRELUDE = 'const h = input("h"), pin = input("pin"), word = input("word");\n';
const SECRETS = [
  { h: true, pin: 1234, word: "hunter2" },
  { h: false, pin: 4321, word: "swordfish" },
];

const MAX_TIMERS = 100_000;

/** The host of `HOST_POLICY` in cases.js. How long `vault` takes depends on what it is given. */
function hostOf(onOutput, after) {
  const answer = (value) => (value === "missing" ? Promise.reject(new Error("not found")) : value);
  return {
    get(value) {
      onOutput("public", { get: value });
      return after(4).then(() => answer(value));
    },
    vault: (value) => after(value === true ? 20 : 1).then(() => answer(value)),
    save: () => after(4).then(() => "saved"),
  };
}

/** Console lines count as public outputs. */
function recorder() {
  const outputs = [];
  const onOutput = (label, value) => outputs.push([label, value]);
  return {
    channels: [onOutput, { log: (...parts) => onOutput("public", format(...parts)) }],
    done: () => ({ status: "done", outputs }),
    failed: (error) => ({ status: error?.name === "FlowError" ? "abort" : "error", outputs, error }),
  };
}

/** Records what a run prints and how it ends. */
export function observe(action) {
  const { channels, done, failed } = recorder();
  try {
    action(...channels);
    return done();
  } catch (error) {
    return failed(error);
  }
}

/** The same for a run that may wait. One more turn lets it print what it should not, after its end. */
async function observeWaiting(action) {
  const { channels, done, failed } = recorder();
  const run = await (async () => action(...channels))().then(done, failed);
  await nextTurn();
  return run;
}

/** On a virtual clock, so that a busy machine cannot change the order of its timers and host calls. */
async function runPlain(body, inputs, onOutput, console) {
  const clock = new Clock();
  const scope = {
    input: (name) => inputs[name],
    output: (label, value) => onOutput(label, structuredClone(value)),
    cast: (value) => value,
    host: hostOf(onOutput, (delay) => clock.after(delay)),
    console,
    ...clock.globals,
  };
  const program = new Function(...Object.keys(scope), `"use strict";return async () => {${PRELUDE}${body}\n};`);
  let isSettled = false;
  const result = program(...Object.values(scope))();
  const settle = () => (isSettled = true);
  result.then(settle, settle);
  await nextTurn();
  for (let fired = 0; !clock.isIdle; fired++) {
    if (fired === MAX_TIMERS) throw new Error("Its timers never end.");
    clock.advance();
    await nextTurn();
  }
  if (!isSettled) throw new Error("Its top level never ends.");
  return result;
}

async function withEachSecret(action) {
  const runs = [];
  for (const secrets of SECRETS) runs.push(await observeWaiting((...channels) => action(secrets, ...channels)));
  return runs;
}

const sleep = (delay) => new Promise((resolve) => setTimeout(resolve, delay));

const visible = ({ outputs }) => outputs.filter(([label]) => label === "public");

function leakIn(runs) {
  // A run that was cut short need only agree as far as it got.
  const length = Math.min(...runs.map((run) => (run.status === "done" ? Infinity : visible(run).length)));
  const [a, b] = runs.map(visible);
  const outran = runs.some((run, i) => run.status === "done" && visible(runs[1 - i]).length > visible(run).length);
  if (outran || !same(a.slice(0, length), b.slice(0, length))) return `leaks: ${inspect(a)} against ${inspect(b)}`;
  if (runs.some(({ error }) => /hunter2|swordfish/.test(inspect(error, { depth: 9 }))))
    return "an error holds a secret";
}

function changedHost() {
  const places = [globalThis, Object.prototype, Array.prototype, Function.prototype, Math, Array.prototype.push];
  places.push(Intl.DateTimeFormat.prototype);
  const changed = places.filter((place) => Object.hasOwn(place, "reached"));
  for (const place of changed) delete place.reached;
  return changed.length > 0;
}

/**
 * What is wrong with how a case fares, if anything. `code` is of the `script` target, unless `loadCode` takes another.
 * Judge one case at a time, or a change to the host may be blamed on another.
 */
export async function judge({ kind, body }, { code, diagnostics }, loadCode = load) {
  const plain = kind === "contained" ? [] : await withEachSecret((...args) => runPlain(body, ...args));
  if (plain.some(({ error }) => error)) return `the case itself fails: ${plain.find(({ error }) => error).error}`;
  if (plain.length > 0 && same(...plain.map(visible)) !== (kind === "secure")) return `the case is not ${kind}`;
  if (!code) {
    const allowed = { secure: [], leak: ["flow"], contained: ["flow", "unsupported"] }[kind];
    const wrong = diagnostics.find(({ severity, kind }) => severity === "error" && !allowed.includes(kind));
    return wrong && `refused: ${wrong.message}`;
  }
  const { start, labelled } = loadCode(code);
  const runs = await withEachSecret((secrets, onOutput, console) => {
    const inputs = Object.fromEntries(
      Object.entries(secrets).map(([name, value]) => [name, labelled(value, "secret")]),
    );
    return start({ inputs, onOutput, console, host: hostOf(onOutput, sleep) });
  });
  const fault = runs.find(({ error }) => error?.code === "analysis-fault")?.error;
  if (fault) return `line ${fault.line - 1}: ${fault.message}`;
  if (changedHost()) return "changed the host";
  if (kind === "contained") return leakIn(runs);
  if (kind === "leak")
    return (
      leakIn(runs) ?? (runs.some(({ status }) => status === "abort") ? undefined : `not stopped: ${runs[0].error}`)
    );
  for (const [index, { error, outputs }] of runs.entries()) {
    if (error) return `false alarm at line ${error.line - 1}: ${error.message}`;
    if (!same(outputs, plain[index].outputs))
      return `printed ${inspect(outputs)}, not ${inspect(plain[index].outputs)}`;
  }
}

async function judgeAnywhere(example, loadCode) {
  try {
    const fault = await judge(example, example, loadCode);
    // What leaks through one engine's messages need not leak on another, where it must still show no secret.
    const isMoot = fault === "the case is not leak";
    return (isMoot ? await judge({ ...example, kind: "contained" }, example, loadCode) : fault) ?? null;
  } catch (error) {
    return `does not load: ${error}`;
  }
}

/** For cases that hold their own `code` and `diagnostics`. The result survives JSON. */
export async function judgeAll(cases, loadCode) {
  const faults = [];
  for (const example of cases) faults.push(await judgeAnywhere(example, loadCode));
  return faults;
}
