// The guarantees, as checks on one program. Each throws if it does not hold.

import { isDeepStrictEqual as same } from "node:util";
import { loadWarm } from "../../support/load.js";
import { filesOf, MAIN } from "./files.js";
import { lookAlike } from "./inputs.js";
import { plainOf, runCompiled } from "./run.js";

export class Violation extends Error {
  constructor(property, details) {
    super(`${property}\n${JSON.stringify(details)}`);
    this.property = property;
  }
}

function demand(holds, property, details) {
  if (!holds) throw new Violation(property, details);
}

/** A scene is one run: a world of inputs, the outputs that are watched, and whether the host marks its secrets. */
function scenesOf({ worlds, watches }) {
  const marked = watches.flatMap((watch) => worlds.map((world) => ({ world, watch, marks: true })));
  return [...marked, { world: worlds[0], watch: -1, marks: false }];
}

/** Gives the run of each scene, or nothing if the program is rejected in one of the ways that the generator allows for. */
function runAll(program, scenes, compile, text, optimize, coarse = false) {
  const files = filesOf(program, text);
  const options = {
    filename: MAIN,
    policy: program.policy,
    target: "script",
    optimize,
    coarse,
    readFile: (path) => files[path],
  };
  const { code, checks, diagnostics } = compile(files[MAIN], options);
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  demand(
    errors.every((error) => error.kind === "flow" || (coarse && error.kind === "unsupported")),
    "The program is refused.",
    errors,
  );
  if (!code) return undefined;
  const compiled = loadWarm(code);
  const runs = scenes.map((scene) => runCompiled(program, compiled, scene));
  const stop = runs.find(isStopped);
  demand(checks > 0 || !stop, "A program that is proved safe stops.", stop);
  return runs;
}

const isStopped = ({ ending }) => ending?.name === "FlowError";
const isPrefix = (short, long) => short.length <= long.length && short.every((item, index) => item === long[index]);
const textsOf = ({ events }) => events.map(({ text }) => text);

const quotationIn = (ending) =>
  ending?.name === "ProgramError" && !ending.message.includes("may be secret")
    ? [{ label: ending.channel, text: ending.message }]
    : [];

/** Termination-insensitive: a run that ends early need only be a prefix of the other. */
function noninterference(program, scenes, runs) {
  const { observers, flows } = program.lattice;
  for (const observer of observers) {
    const views = runs.map(({ events, ending }) =>
      [...events, ...quotationIn(ending)]
        .filter(({ label }) => flows(label, observer))
        .map(({ label, text, message }) => `${label} ${text} ${message ?? ""}`),
    );
    for (const [i, one] of scenes.entries()) {
      for (const [j, other] of scenes.slice(0, i).entries()) {
        if (one.watch !== other.watch || !lookAlike(program, observer, one.world, other.world)) continue;
        const cutShort = (a, b) => runs[a].ending && isPrefix(views[a], views[b]);
        const agree = same(views[i], views[j]) || cutShort(i, j) || cutShort(j, i);
        demand(agree, LEAK, { observer, scenes: [one, other], seen: [views[i], views[j]] });
      }
    }
  }
}

export const LEAK = "An observer can tell two runs apart.";

/** An engine error is the one thing that plain JavaScript may catch and compiled code may not. */
function transparency({ mayCrash }, scene, run, plain) {
  const [actual, expected] = [textsOf(run), textsOf(plain)];
  const endsEarly = isStopped(run) || (mayCrash && run.ending?.code === "engine-error");
  const endsAlike = run.ending ? plain.ending && run.ending.code === "uncaught" : !plain.ending;
  const holds = endsEarly ? isPrefix(actual, expected) : endsAlike && same(actual, expected);
  demand(holds, "Plain JavaScript does something else.", {
    scene,
    run,
    plain: expected,
    threw: String(plain.ending?.error),
  });
}

/** Up to where the precise program stops, the looser one does the same, and gives the host no higher label. */
function dynamicGuarantee({ lattice }, scene, precise, looser) {
  const [before, after] = [textsOf(precise), textsOf(looser)];
  const agree = isStopped(precise)
    ? isPrefix(before, after)
    : same(before, after) && precise.ending?.code === looser.ending?.code;
  const holds = agree && precise.events.every(({ label }, index) => lattice.flows(looser.events[index].label, label));
  demand(holds, "Less precise annotations change the run.", { scene, precise, looser });
}

function fateOf(scenes, runs) {
  const unwatched = runs.filter((_, index) => scenes[index].watch === 0);
  if (unwatched.some(isStopped)) return "stopped";
  return unwatched.some(({ ending }) => ending) ? "errored" : "ran to the end";
}

/** The plain runs, which also show that the program ends. */
function plainRuns(program, scenes) {
  const run = plainOf(program);
  const runs = [];
  for (const scene of scenes) if (!runs[runs.push(run(scene)) - 1]) return undefined;
  return runs;
}

/** One program in so many also goes through the coarsest analysis, which only large programs would otherwise meet. */
const COARSE_SHARE = 4;

function checkCoarse(program, scenes, compile, plain) {
  const runs = runAll(program, scenes, compile, program.text, true, true);
  if (!runs) return;
  noninterference(program, scenes, runs);
  scenes.forEach((scene, index) => transparency(program, scene, runs[index], plain[index]));
}

/** Checks every property. Gives the program's fate with no output watched, and all the runs of its optimised code. */
export function checkAll(program, compile) {
  const scenes = scenesOf(program);
  const plain = plainRuns(program, scenes);
  if (!plain) return { fate: "too long", runs: [] };
  const runs = runAll(program, scenes, compile, program.text, true);
  const unoptimised = runAll(program, scenes, compile, program.text, false);
  demand(!runs === !unoptimised, "Optimisation changes the verdict.", {});
  const looser = program.looser === program.text ? runs : runAll(program, scenes, compile, program.looser, true);
  if (looser && looser !== runs) noninterference(program, scenes, looser);
  if (!runs) return { fate: "rejected", runs: [] };
  demand(looser, "Less precise annotations add a compile error.", {});
  noninterference(program, scenes, runs);
  for (const [index, scene] of scenes.entries()) {
    const details = { scene, optimised: runs[index], unoptimised: unoptimised[index] };
    demand(same(runs[index], unoptimised[index]), "Optimisation changes the run.", details);
    transparency(program, scene, runs[index], plain[index]);
    dynamicGuarantee(program, scene, runs[index], looser[index]);
  }
  if (program.text.length % COARSE_SHARE === 0) checkCoarse(program, scenes, compile, plain);
  return { fate: fateOf(scenes, runs), runs, loosened: looser !== runs };
}

/** Noninterference alone, for compilers that are broken on purpose. */
export function checkLeaks(program, compile) {
  const scenes = scenesOf(program);
  const runs = plainRuns(program, scenes) && runAll(program, scenes, compile, program.text, true);
  if (runs) noninterference(program, scenes, runs);
}
