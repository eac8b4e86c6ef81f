// The long run: checks every guarantee on each of many random programs, in batches that share the cores.
// Usage: npm run fuzz:js -- [--runs N] [--seed S] [--jobs J], and the same for fuzz:while.

import { fork } from "node:child_process";
import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { parameters } from "../../test/support/parameters.js";

/** A process for each batch bounds the heap, which the engine fills with the code of programs that have ended. */
const BATCH_SIZES = { js: 2500, while: 25_000 };
const ENGINE_FLAGS = [
  "--no-compilation-cache",
  "--max-semi-space-size=64",
  "--initial-old-space-size=1000",
  "--single-threaded-gc",
];

function readFlags(args, batchSize) {
  const { numRuns, seed } = parameters(batchSize);
  const defaults = Object.entries({ runs: numRuns, seed, jobs: availableParallelism() });
  const options = Object.fromEntries(defaults.map(([name, value]) => [name, { type: "string", default: `${value}` }]));
  const read = ([name, text]) => {
    if (!/^[1-9]\d*$/.test(text)) throw new Error(`--${name} takes a positive whole number.`);
    return [name, Number(text)];
  };
  return Object.fromEntries(Object.entries(parseArgs({ args, options }).values).map(read));
}

function runBatch(language, settings) {
  const child = fork(new URL("batch.js", import.meta.url), [language, JSON.stringify(settings)], {
    execArgv: ENGINE_FLAGS,
  });
  return new Promise((resolve) => {
    child.on("message", resolve);
    child.on("close", (status, signal) =>
      resolve({ tables: {}, failure: `The batch of seed ${settings.seed} died (${signal ?? `status ${status}`}).` }),
    );
  });
}

const [language, ...args] = process.argv.slice(2);
const size = BATCH_SIZES[language];
let flags;
try {
  flags = readFlags(args, size);
} catch (error) {
  console.error(error.message);
  process.exit(2);
}

const batches = Array.from({ length: Math.ceil(flags.runs / size) }, (_, index) => ({
  numRuns: Math.min(size, flags.runs - index * size),
  seed: flags.seed + index,
}));
const seconds = () => (performance.now() / 1000).toFixed(0);
const totals = {};
let failures = 0;

async function work(queue) {
  for (const batch of queue) {
    const { tables, failure } = await runBatch(language, batch);
    for (const [title, counts] of Object.entries(tables)) {
      const total = (totals[title] ??= {});
      for (const [name, count] of Object.entries(counts)) total[name] = (total[name] ?? 0) + count;
    }
    if (failure) failures++;
    console.error(failure ?? `Seed ${batch.seed} is clean, at ${seconds()} s.`);
  }
}

const queue = batches.values();
await Promise.all(Array.from({ length: flags.jobs }, () => work(queue)));

for (const [title, counts] of Object.entries(totals)) {
  console.log(title);
  for (const [name, count] of Object.entries(counts)) console.log(`${String(count).padStart(9)}  ${name}`);
}
console.log(`Seeds ${flags.seed} to ${batches.at(-1).seed}, ${seconds()} s. Batches that failed: ${failures}.`);
process.exitCode = failures > 0 ? 1 : 0;
