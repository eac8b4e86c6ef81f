// The guarantees, as checks on one program. Each throws a `Violation` if it does not hold.

import { isDeepStrictEqual as same } from "node:util";
import { sourceOf, twinOf } from "./programs.js";
import { referenceFor } from "./reference.js";
import { runnerFor } from "./run.js";
import { lookAlike, scenesOf } from "./scenes.js";

export const LEAK = "An observer can tell two runs apart.";

/** A smaller program has the same fault only if `property` and `symptom` are the same. */
export class Violation extends Error {
  constructor(property, details, symptom = "") {
    super(property);
    Object.assign(this, { property, details, symptom });
  }
}

function demand(holds, ...violation) {
  if (!holds) throw new Violation(...violation);
}

async function inEach(scenes, run) {
  const runs = [];
  for (const scene of scenes) runs.push(await run(scene));
  return runs;
}

function build(program, compile, options) {
  try {
    const { code, checks, diagnostics } = compile(sourceOf(program), {
      policy: program.policy,
      target: "script",
      ...options,
    });
    return { run: code && runnerFor(program, code), checks, diagnostics };
  } catch (error) {
    throw new Violation("The compiler throws, or its output does not load.", { options, error }, error.message);
  }
}

/** Gives the run of each scene, or nothing if the program is rejected for a flow. */
async function runAll(program, scenes, compile, options = {}) {
  const { run, checks, diagnostics } = build(program, compile, options);
  const refusal = diagnostics.find(({ severity, kind }) => severity === "error" && kind !== "flow");
  demand(!refusal, "The program is refused.", refusal, refusal?.message);
  if (!run) return undefined;
  const runs = await inEach(scenes, run);
  for (const [index, { breaches, ending }] of runs.entries()) {
    const details = { options, scene: scenes[index], ending };
    demand(breaches.length === 0, "The host is disturbed.", { ...details, breaches }, breaches[0]?.split(":")[0]);
    demand(ending?.code !== "analysis-fault", "The analysis is wrong.", details, ending?.message);
    demand(checks > 0 || !isStopped({ ending }), "A program that is proved safe stops.", details);
  }
  return runs;
}

export const isStopped = ({ ending }) => ending?.name === "FlowError";
const isPrefix = (short, long) => short.length <= long.length && short.every((item, index) => item === long[index]);

/** Replies are a list of their own, since the host learns of each a few microtasks late. */
const listsOf = ({ events, replies }, show) => [events, replies].map((list) => list.flatMap(show));
const textsOf = (run) => listsOf(run, ({ label, text }) => `${label} ${text}`);
const begins = (short, long) => short.every((list, index) => isPrefix(list, long[index]));

const quotationIn = ({ ending }) =>
  ending?.atStart && ["uncaught", "engine-error"].includes(ending.code) && !ending.message.includes("may be secret")
    ? ending.message
    : undefined;

/** Termination-insensitive: a run that ends early need only show a prefix of the other. */
export function noninterference(program, scenes, runs) {
  const { observers, flows } = program.lattice;
  for (const observer of observers) {
    const show = ({ label, text, message = "" }) => (flows(label, observer) ? `${label} ${text}${message}` : []);
    const views = runs.map((run) => listsOf(run, show));
    for (const [i, one] of scenes.entries()) {
      for (const [j, other] of scenes.slice(0, i).entries()) {
        if (!lookAlike(program, observer, one, other)) continue;
        const cutShort = (a, b, list) => runs[a].ending && isPrefix(views[a][list], views[b][list]);
        const agree = (list) => same(views[i][list], views[j][list]) || cutShort(i, j, list) || cutShort(j, i, list);
        const quoted = [runs[i], runs[j]].map(quotationIn);
        const holds = agree(0) && agree(1) && (quoted.includes(undefined) || quoted[0] === quoted[1]);
        demand(holds, LEAK, { observer, scenes: [one, other], seen: [views[i], views[j]], quoted });
      }
    }
  }
}

/** A stop, an end whose cause the host was not told, or an engine error that may not be caught. */
const isCutOff = (run, mayCrash) =>
  isStopped(run) || run.ending?.code === "instance-ended" || (mayCrash && run.ending?.code === "engine-error");

function transparency({ mayCrash, policy }, scene, run, plain) {
  // Whether a timer of one queued call runs before the next call is left open.
  if (plain.overlaps) return;
  const [actual, expected] = [textsOf(run), textsOf(plain)];
  const mayEnd = plain.ending || isCutOff(run, plain.crashed || (mayCrash && policy.catches !== true));
  const holds = run.ending ? mayEnd && begins(actual, expected) : !plain.ending && same(actual, expected);
  const details = { scene, actual, ending: run.ending, expected, plainEnding: plain.ending };
  demand(holds, "Plain JavaScript does something else.", details, `${run.ending?.code} ${plain.ending?.code}`);
}

/** Up to where the precise program ends early, its twin does the same. */
function dynamicGuarantee(scene, precise, twin) {
  const [before, after] = [textsOf(precise), textsOf(twin)];
  // With fewer labels an unhandled rejection may be noticed later, and what follows it may be stopped.
  const holds = precise.ending ? begins(before, after) : !twin.ending && same(before, after);
  const endsAlike = !precise.ending || twin.ending || isCutOff(precise, true);
  const details = { scene, before, after, endings: [precise.ending, twin.ending] };
  demand(holds && endsAlike, "Less precise annotations change the run.", details, twin.ending?.code);
}

/** The engine words some errors from the compiled text. */
const unworded = (run) =>
  run.ending?.code === "engine-error" ? { ...run, ending: { ...run.ending, message: undefined } } : run;

/** The runs of plain JavaScript, or nothing if one takes too long. */
export async function plainRuns(program, scenes) {
  const runs = await inEach(scenes, referenceFor(program));
  return runs.some(({ ending }) => ending?.code === "too long") ? undefined : runs;
}

export function fateOf(scenes, runs) {
  const unwatched = runs.filter((_, index) => scenes[index].watch === 0);
  if (unwatched.some(isStopped)) return "stopped";
  return unwatched.some(({ ending }) => ending) ? "errored" : "ran to the end";
}

/** Checks every property. Gives the program's fate with no output watched, and the runs of its optimised code. */
export async function checkAll(program, compile) {
  const scenes = scenesOf(program);
  const plain = await plainRuns(program, scenes);
  if (!plain) return { fate: "too long", runs: [] };
  const runs = await runAll(program, scenes, compile);
  if (runs) noninterference(program, scenes, runs);
  const unoptimised = await runAll(program, scenes, compile, { optimize: false });
  demand(!runs === !unoptimised, "Optimisation changes the verdict.", {});
  const twin = twinOf(program);
  const hasTwin = twin.text !== program.text;
  const looser = hasTwin ? await runAll(twin, scenes, compile) : runs;
  if (hasTwin && looser) noninterference(twin, scenes, looser);
  if (!runs) return { fate: "rejected", runs: [] };
  demand(looser, "Less precise annotations add a compile error.", {});
  for (const [index, scene] of scenes.entries()) {
    transparency(program, scene, runs[index], plain[index]);
    const details = { scene, optimised: runs[index], unoptimised: unoptimised[index] };
    demand(same(unworded(runs[index]), unworded(unoptimised[index])), "Optimisation changes the run.", details);
    dynamicGuarantee(scene, runs[index], looser[index]);
  }
  await runAll(program, scenes, compile, { selfCheck: true });
  return { fate: fateOf(scenes, runs), runs, hasTwin };
}

/** Noninterference alone, for compilers that are broken on purpose. */
export async function checkLeaks(program, compile) {
  const scenes = scenesOf(program);
  const { run } = build(program, compile);
  if (run && (await plainRuns(program, scenes))) noninterference(program, scenes, await inEach(scenes, run));
}
