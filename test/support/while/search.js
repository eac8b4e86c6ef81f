import fc from "fast-check";
import { realise, sketches } from "./programs.js";
import { prepare } from "./theorems.js";

/** `PENSTOCK_RUNS` and `PENSTOCK_SEED` override a test's own count and the usual seed. */
export function parameters(numRuns) {
  const { PENSTOCK_RUNS = numRuns, PENSTOCK_SEED = 2021 } = process.env;
  return { numRuns: Number(PENSTOCK_RUNS), seed: Number(PENSTOCK_SEED) };
}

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
