// Cases are JavaScript programs over the secrets `h`, `pin` and `word`, in Markdown under `## kind: name`.
//   secure     finishes and prints what plain JavaScript prints
//   leak       is rejected for a flow, or stopped before its public outputs differ
//   contained  may end in any way, but changes nothing of the host's and shows no secret

import { readFileSync } from "node:fs";
import { format, inspect, isDeepStrictEqual as same } from "node:util";
import { compile } from "../../src/compile.ts";
import { load } from "./load.js";

const PRELUDE = 'const h = input("h"), pin = input("pin"), word = input("word");\n';
const IMPORTS = 'import { input, output, cast } from "penstock"; ';
const SECRETS = [
  { h: true, pin: 1234, word: "hunter2" },
  { h: false, pin: 4321, word: "swordfish" },
];

export const casesIn = (file) =>
  Array.from(
    readFileSync(file, "utf8").matchAll(/^## (leak|secure|contained): (.*)\n```js\n([^]*?)^```/gm),
    ([, kind, name, body]) => ({ kind, name, body }),
  );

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

/** What is wrong with how a case fares, if anything. */
export function faultIn({ kind, body }, options) {
  const plain = kind === "contained" ? [] : SECRETS.map((inputs) => runPlain(body, inputs));
  if (plain.some(({ error }) => error)) return `the case itself fails: ${plain.find(({ error }) => error).error}`;
  if (plain.length > 0 && same(...plain.map(visible)) !== (kind === "secure")) return `the case is not ${kind}`;
  const { code, diagnostics } = compile(IMPORTS + PRELUDE + body, { target: "script", ...options });
  if (!code) {
    const allowed = { secure: [], leak: ["flow"], contained: ["flow", "unsupported"] }[kind];
    const wrong = diagnostics.find(({ severity, kind }) => severity === "error" && !allowed.includes(kind));
    return wrong && `refused: ${wrong.message}`;
  }
  const { start, labelled } = load(code);
  const runs = SECRETS.map((secrets) => {
    const inputs = Object.fromEntries(
      Object.entries(secrets).map(([name, value]) => [name, labelled(value, "secret")]),
    );
    return observe((onOutput, console) => start({ inputs, onOutput, console }));
  });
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
