// The long run: checks every theorem of the paper, and the compiler's agreement with the reference, on each of many
// random `.while` programs. Usage: npm run fuzz:while -- --runs N [--seed S] [--compile-every K]

import { parseArgs } from "node:util";
import { agreement } from "../test/support/while/compiled.js";
import { parameters, search } from "../test/support/while/search.js";
import { THEOREMS } from "../test/support/while/theorems.js";

const PROGRESS_EVERY = 10_000;

function readFlags() {
  const text = (value) => ({ type: "string", default: String(value) });
  const { numRuns, seed } = parameters(10_000);
  const { values } = parseArgs({
    options: { runs: text(numRuns), seed: text(seed), "compile-every": text(1) },
  });
  if (![values.runs, values["compile-every"]].every((count) => /^[1-9]\d*$/.test(count)) || !/^\d+$/.test(values.seed))
    throw new Error("--runs, --seed and --compile-every take whole numbers.");
  return values;
}

let flags;
try {
  flags = readFlags();
} catch (error) {
  console.error(error.message);
  process.exit(2);
}

/** Compiling is most of the cost, so the programs that are compiled take turns at being optimised. */
function agreesInTurn(program) {
  const turn = counts.generated / Number(flags["compile-every"]);
  return Number.isInteger(turn) && agreement(program, [turn % 2 === 0]);
}

const checks = Object.entries({ ...THEOREMS, "compiled code agrees with the reference": agreesInTurn });
const met = new Map(checks.map(([name]) => [name, 0]));
const counts = { generated: 0, rejected: 0, stopped: 0, "failed in arithmetic": 0, "ran to the end": 0 };
const started = performance.now();
const seconds = () => (performance.now() - started) / 1000;

/** A program runs on two sets of inputs, and counts as having run to the end only if both runs did. */
function fateOf({ runs }) {
  if (!runs) return "rejected";
  if (runs.some(({ halt }) => halt?.status === "abort")) return "stopped";
  return runs.some(({ halt }) => halt) ? "failed in arithmetic" : "ran to the end";
}

function checkAll(program) {
  for (const [name, check] of checks) if (check(program)) met.set(name, met.get(name) + 1);
  counts[fateOf(program)]++;
  if (++counts.generated % PROGRESS_EVERY === 0)
    console.error(`${counts.generated} programs, ${seconds().toFixed(0)} s`);
}

const { failure } = search(checkAll, { numRuns: Number(flags.runs), seed: Number(flags.seed) });
if (failure) {
  console.error(failure);
  process.exitCode = 1;
} else {
  const row = ([name, count]) => `${String(count).padStart(9)}  ${name}`;
  console.log(
    ["Programs", ...Object.entries(counts).map(row), "Programs that met each premise", ...Array.from(met, row)].join(
      "\n",
    ),
  );
  console.log(
    `No failure. Seed ${flags.seed}, ${seconds().toFixed(0)} s, ${Math.round(counts.generated / seconds())} programs a second.`,
  );
}
