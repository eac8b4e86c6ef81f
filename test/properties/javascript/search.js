import fc from "fast-check";
import { filesOf } from "./files.js";
import { checkAll } from "./properties.js";
import { realise } from "./programs.js";
import { sketches } from "./sketches.js";

const kindOf = (error) => error.property ?? error.message;

/**
 * Checks random programs. If one makes `check` throw, gives the smallest that fails in the same way, its `error`, and
 * a `failure` that describes both.
 */
export function search(check, settings) {
  let first;
  // Many steps of shrinking change a part of the sketch that the program does not use.
  const verdicts = new Map();
  const verdictOn = (program) => {
    try {
      check(program, first !== undefined);
    } catch (error) {
      if (kindOf(error) === kindOf((first ??= error))) return error;
    }
  };
  const property = fc.property(sketches, (sketch) => {
    const program = realise(sketch);
    const key = first && JSON.stringify(program);
    const error = verdicts.has(key) ? verdicts.get(key) : verdictOn(program);
    if (key) verdicts.set(key, error);
    if (error) throw error;
  });
  const { failed, counterexample, errorInstance: error, numRuns, seed } = fc.check(property, settings);
  if (!failed) return { numRuns };
  const program = realise(counterexample[0]);
  const { text, looser, policy, parts, calls } = program;
  const shown = (source) => Object.values(filesOf(program, source)).join("\n// The library\n");
  const failure = [
    `Program ${numRuns} from seed ${seed} fails, and shrinks to:\n${shown(text)}`,
    ...(looser === text ? [] : [`Less precise:\n${shown(looser)}`]),
    JSON.stringify({ policy, parts, calls }),
    error.property ? error.message : error.stack,
  ].join("\n\n");
  return { numRuns, program, error, failure };
}

/** Checks every property, and counts what became of the programs and of their runs. */
export function survey(compile, settings) {
  const programs = {
    generated: 0,
    "too long": 0,
    rejected: 0,
    stopped: 0,
    errored: 0,
    "ran to the end": 0,
    "had a less precise twin": 0,
    "used declassify": 0,
    "had two files": 0,
  };
  const runs = { made: 0, stopped: 0, errored: 0, "ran to the end": 0 };
  const { failure } = search((program, isShrinking) => {
    const result = checkAll(program, compile);
    if (isShrinking) return;
    programs[result.fate]++;
    if (result.loosened) programs["had a less precise twin"]++;
    if (program.text.includes("declassify(")) programs["used declassify"]++;
    if (program.cut !== undefined) programs["had two files"]++;
    runs.made += result.runs.length;
    for (const { ending } of result.runs)
      runs[!ending ? "ran to the end" : ending.name === "FlowError" ? "stopped" : "errored"]++;
    programs.generated++;
  }, settings);
  return { tables: { Programs: programs, "Runs of optimised code": runs }, failure };
}
