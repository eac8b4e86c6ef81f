// The long run: checks every guarantee on each of many random JavaScript programs.
// Usage: npm run fuzz:js -- --runs N [--seed S]

import { parseArgs } from "node:util";
import { bundleCompiler } from "../test/properties/javascript/bundle.js";
import { survey } from "../test/properties/javascript/search.js";
import { parameters } from "../test/support/while/search.js";

const PROGRESS_EVERY = 1000;

function readSettings() {
  const text = (value) => ({ type: "string", default: String(value) });
  const { numRuns, seed } = parameters(2000);
  const { values } = parseArgs({ options: { runs: text(numRuns), seed: text(seed) } });
  if (!/^[1-9]\d*$/.test(values.runs) || !/^\d+$/.test(values.seed))
    throw new Error("--runs and --seed take whole numbers.");
  return { numRuns: Number(values.runs), seed: Number(values.seed) };
}

let settings;
try {
  settings = readSettings();
} catch (error) {
  console.error(error.message);
  process.exit(2);
}

const compile = await bundleCompiler();
const started = performance.now();
const seconds = () => ((performance.now() - started) / 1000).toFixed(0);

const { programs, runs, failure } = survey(compile, settings, (count) => {
  if (count % PROGRESS_EVERY === 0) console.error(`${count} programs, ${seconds()} s`);
});
const rows = (counts) => Object.entries(counts).map(([name, count]) => `${String(count).padStart(9)}  ${name}`);
console.log(["Programs", ...rows(programs), "Runs of optimised code", ...rows(runs)].join("\n"));
if (failure) {
  console.error(failure);
  process.exitCode = 1;
} else console.log(`No failure. Seed ${settings.seed}, ${seconds()} s.`);
