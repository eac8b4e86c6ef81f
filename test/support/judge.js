// Judges a compiled case against plain JavaScript on the engine that runs this file. It is bundled for other engines,
// so it imports neither the compiler nor any part of Node but these three functions.

import { format, inspect, isDeepStrictEqual as same } from "node:util";
import { load } from "./load.js";

export const PRELUDE = 'const h = input("h"), pin = input("pin"), word = input("word");\n';
const SECRETS = [
  { h: true, pin: 1234, word: "hunter2" },
  { h: false, pin: 4321, word: "swordfish" },
];

/** Records what a run prints and how it ends. Console lines count as public outputs. */
export function observe(action) {
  const outputs = [];
  const onOutput = (label, value) => outputs.push([label, value]);
  try {
    action(onOutput, { log: (...parts) => onOutput("public", format(...parts)) });
    return { status: "done", outputs };
  } catch (error) {
    return { status: error?.name === "FlowError" ? "abort" : "error", outputs, error };
  }
}

function runPlain(body, inputs) {
  const program = new Function("input", "output", "cast", "console", `"use strict";${PRELUDE}${body}`);
  return observe((onOutput, console) =>
    program(
      (name) => inputs[name],
      (label, value) => onOutput(label, structuredClone(value)),
      (value) => value,
      console,
    ),
  );
}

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
  const changed = places.filter((place) => Object.hasOwn(place, "reached"));
  for (const place of changed) delete place.reached;
  return changed.length > 0;
}

/** What is wrong with how a case fares, if anything. `code` is of the `script` target, unless `loadCode` takes another. */
export function judge({ kind, body }, { code, diagnostics }, loadCode = load) {
  const plain = kind === "contained" ? [] : SECRETS.map((inputs) => runPlain(body, inputs));
  if (plain.some(({ error }) => error)) return `the case itself fails: ${plain.find(({ error }) => error).error}`;
  if (plain.length > 0 && same(...plain.map(visible)) !== (kind === "secure")) return `the case is not ${kind}`;
  if (!code) {
    const allowed = { secure: [], leak: ["flow"], contained: ["flow", "unsupported"] }[kind];
    const wrong = diagnostics.find(({ severity, kind }) => severity === "error" && !allowed.includes(kind));
    return wrong && `refused: ${wrong.message}`;
  }
  const { start, labelled } = loadCode(code);
  const runs = SECRETS.map((secrets) => {
    const inputs = Object.fromEntries(
      Object.entries(secrets).map(([name, value]) => [name, labelled(value, "secret")]),
    );
    return observe((onOutput, console) => start({ inputs, onOutput, console }));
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

/** For cases that hold their own `code` and `diagnostics`. The result survives JSON. */
export const judgeAll = (cases, loadCode) =>
  cases.map((example) => {
    try {
      const fault = judge(example, example, loadCode);
      // What leaks through one engine's messages need not leak on another, where it must still show no secret.
      const isMoot = fault === "the case is not leak";
      return (isMoot ? judge({ ...example, kind: "contained" }, example, loadCode) : fault) ?? null;
    } catch (error) {
      return `does not load: ${error}`;
    }
  });
