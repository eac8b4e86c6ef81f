import fc from "fast-check";
import { agreement } from "./compiled.js";
import { realise, sketches } from "./programs.js";
import { prepare, THEOREMS } from "./theorems.js";

/**
 * Checks random programs. `met` counts those for which `check` returned true, and `failure` describes the smallest
 * one that made it throw.
 */
export function search(check, settings, shapes) {
  let met = 0;
  const property = fc.property(sketches(shapes), (sketch) => {
    if (check(prepare(realise(sketch)))) met++;
  });
  const { failed, counterexample, errorInstance, numRuns, seed } = fc.check(property, settings);
  if (!failed) return { met, numRuns };
  const { text, looser, observer, inputs, labels } = realise(counterexample[0]);
  const failure = [
    `Program ${numRuns} from seed ${seed} fails, and shrinks to:\n${text}`,
    `Less precise:\n${looser}`,
    JSON.stringify({ observer, inputs, labels }),
    errorInstance.stack,
  ].join("\n");
  return { met, numRuns, failure, text };
}

/** A program runs on two sets of inputs, and counts as having run to the end only if both runs did. */
function fateOf({ runs }) {
  if (!runs) return "rejected";
  if (runs.some(({ halt }) => halt?.status === "abort")) return "stopped";
  return runs.some(({ halt }) => halt) ? "errored" : "ran to the end";
}

/** Checks every theorem, and the compiler, and counts what became of the programs. */
export function survey(settings) {
  const programs = { generated: 0, rejected: 0, stopped: 0, errored: 0, "ran to the end": 0 };
  // Compiling is most of the cost, so programs take turns at being optimised.
  const agrees = (program) => agreement(program, [programs.generated % 2 === 0]);
  const checks = Object.entries({ ...THEOREMS, "compiled code agrees with the reference": agrees });
  const met = Object.fromEntries(checks.map(([name]) => [name, 0]));
  const { failure } = search((program) => {
    for (const [name, check] of checks) if (check(program)) met[name]++;
    programs[fateOf(program)]++;
    programs.generated++;
  }, settings);
  return { tables: { Programs: programs, "Programs that met each premise": met }, failure };
}
