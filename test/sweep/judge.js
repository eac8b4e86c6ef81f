// Compiles and runs one program, and says what is wrong with how it fares. The generators here yield wherever the
// microtasks must run, which is never for a program that does not wait.

import { types } from "node:util";
import { ENGINE_TIMERS, mayWait, plainTimers, settling } from "../support/time.js";
import { isByDesign, unworded } from "./differences.js";
import { HOST_DATA } from "./operands.js";
import { loadOwn } from "./runtime.js";
import { WORLDS } from "./secrets.js";

const SECRET_NAMES = Object.keys(WORLDS[0]);
const QUOTED_SECRET = /hunter2|swordfish|1234|4321/;
const READS_DATE = /\bnowSafely\b/;
const TIMERS = plainTimers(ENGINE_TIMERS);
const unmarked = (value) => value;

/** A stop hides every output after it, so where there are several each waits for its own bit of `watch`. */
const textOf = ({ text, outputs }) =>
  [text, ...outputs.map((line, i) => (outputs.length > 1 ? `if (watch & ${1 << i}) ${line}` : line))].join("\n");

/** One line, as in the fixtures, with only what the program uses. */
function preludeOf(body) {
  const names = [...SECRET_NAMES, "watch"].filter((name) => new RegExp(`\\b${name}\\b`).test(body));
  return names.map((name) => `const ${name} = input("${name}");`).join(" ");
}

/** A text that tells apart whatever a host could. It runs none of the program's code. */
function show(value, depth = 0) {
  if (typeof value === "string") return JSON.stringify(value);
  if (Object(value) !== value) return Object.is(value, -0) ? "-0" : `${typeof value} ${String(value)}`;
  if (depth > 4) return "…";
  const message = types.isNativeError(value) && Object.getOwnPropertyDescriptor(value, "message")?.value;
  let inner = "";
  if (types.isMap(value) || types.isSet(value)) inner = show([...value], depth + 1);
  else if (types.isDate(value)) inner = Date.prototype.getTime.call(value);
  else if (types.isArrayBuffer(value)) inner = new Uint8Array(value).join();
  else if (message) inner = show(message, depth + 1);
  else if (Array.isArray(value)) inner = value.length;
  const part = (key) => `${key}: ${show(Object.getOwnPropertyDescriptor(value, key).value, depth + 1)}`;
  return `${inner}{${Object.keys(value).map(part)}}`;
}

/** Gives what was `printed`, the `error` if the run failed, and whether it was `cut` short while it had timers. */
function* observe({ start, waits }, names, world, watch, mark) {
  const inputs = { watch };
  for (const name of names) inputs[name] = name in world ? mark(world[name]) : HOST_DATA[name](world, mark);
  const printed = [];
  const log = (value) => void printed.push(show(value));
  const options = { inputs, onOutput: (_, value) => log(value), console: { log } };
  if (waits) return { printed, ...(yield* settling(async () => void (await start(options)))) };
  try {
    start(options);
    return { printed };
  } catch (error) {
    return { printed, error: error ?? {} };
  }
}

/** An output is a clone, but it also takes `arguments` for a record. */
function cloned(value) {
  try {
    return structuredClone(value);
  } catch {
    return value;
  }
}

function plainOf(source, waits) {
  const body = waits ? `return (async () => { ${source}\n})();` : source;
  const main = new Function("input", "output", "console", ...Object.keys(TIMERS), `"use strict"; ${body}`);
  const copy = (value) => (Object(value) === value ? cloned(value) : value);
  const start = ({ inputs, onOutput, console }) =>
    main(
      (name) => inputs[name],
      (label, value) => onOutput(label, copy(value)),
      console,
      ...Object.values(TIMERS),
    );
  return { start, waits };
}

/** A run that was cut short need only agree as far as it got. */
const outruns = (a, b) =>
  a.printed.some((text, i) => text !== b.printed[i] && (i < b.printed.length || !(b.error || b.cut)));

function faultIn({ error }) {
  if (!error) return undefined;
  if (error.code === "analysis-fault") return { kind: "analysis-fault", detail: error.message };
  if (error.name !== "FlowError" && error.name !== "ProgramError") return { kind: "raw error", detail: show(error) };
  if (/ReferenceError: \S+ is not defined/.test(error.message)) return { kind: "broken output", detail: error.message };
}

function* check({ text, outputs }, source, code, { start, labelled }) {
  const compiled = { start, waits: mayWait(source) };
  const names = Array.from(source.matchAll(/input\("(?!watch)(\w+)/g), ([, name]) => name);
  const secret = (value) => labelled(value, "secret");
  const verdict = { fate: undefined, stops: 0, finding: undefined };
  const found = (finding, index) => ({ ...verdict, fate: "had a finding", finding: { ...finding, index } });
  // No two runs of such a program agree.
  const isRandom = /random/i.test(source) || READS_DATE.test(code);
  let sound = 0;
  for (const [index, statement] of outputs.entries()) {
    const runs = [];
    for (const world of WORLDS) {
      const run = yield* observe(compiled, names, world, 1 << index, secret);
      const fault = faultIn(run);
      if (fault) return found(fault, index);
      if (!isRandom && QUOTED_SECRET.test(run.error?.message))
        return found({ kind: "leak", detail: `An error quotes a secret: ${run.error.message}` }, index);
      runs.push(run);
      // It has shown nothing, so the other run cannot contradict it.
      if (run.error?.name === "FlowError" && run.printed.length === 0) break;
    }
    const [a, b] = runs;
    if (b && !isRandom && (outruns(a, b) || outruns(b, a))) {
      return found({ kind: "leak", detail: `${a.printed} against ${b.printed}` }, index);
    }
    const failure = runs.find(({ error }) => error?.name === "ProgramError")?.error;
    if (runs.some(({ error }) => error?.name === "FlowError")) verdict.stops++;
    if (failure) verdict.fate ??= `ended with ${failure.code}`;
    // The console's copies differ from the originals by design.
    else if (!(text + statement).includes("console.")) sound |= 1 << index;
  }
  if (sound === 0) return { ...verdict, fate: verdict.fate ?? "ran to the end" };
  let plain;
  for (const world of WORLDS) {
    const run = yield* observe(compiled, names, world, sound, unmarked);
    const fault = faultIn(run);
    if (fault) return found(fault);
    if (run.error) return { ...verdict, fate: `ended with ${run.error.code}` };
    // Only now, since the guards have let the same steps through, is it safe to run in this realm.
    const runPlain = () => observe((plain ??= plainOf(source, compiled.waits)), names, world, sound, unmarked);
    const expected = yield* runPlain();
    const differs = (other) =>
      other.error || outruns(...[run, other].map((one) => ({ ...one, printed: one.printed.map(unworded) })));
    if (!isRandom && differs(expected) && !(yield* isByDesign(source, run, runPlain, differs)))
      return found({
        kind: "wrong result",
        detail: `${run.printed}, not ${expected.error ? show(expected.error) : expected.printed}`,
      });
  }
  return { ...verdict, fate: "ran to the end" };
}

/**
 * A program is a `text` with `outputs` to follow it, and the compiler's `options`. Gives its `fate`, how many outputs
 * were stopped, and any `finding`. Outputs that the compiler refuses are dropped, so it gives the `program` too.
 */
export function* judge(program, compile, load = loadOwn) {
  const body = textOf(program);
  const source = `${preludeOf(body)}\n${body}`;
  const failed = (kind, error) => ({ program, fate: "had a finding", finding: { kind, detail: String(error) } });
  let result, loaded;
  try {
    result = compile(`import { input, output } from "penstock"; ${source}`, { target: "script", ...program.options });
  } catch (error) {
    return failed("compiler throws", error);
  }
  if (!result.code) {
    const errors = result.diagnostics.filter(({ severity }) => severity === "error");
    const first = source.split("\n").length - program.outputs.length + 1;
    const outputs = program.outputs.filter((_, index) => !errors.some(({ line }) => line === first + index));
    if (errors.every(({ line }) => line >= first) && outputs.length > 0)
      return yield* judge({ ...program, outputs }, compile, load);
    return { program, fate: `refused with ${errors[0].code}` };
  }
  try {
    loaded = load(result.code);
  } catch (error) {
    return failed("broken output", error);
  }
  return { program, ...(yield* check(program, source, result.code, loaded)) };
}
