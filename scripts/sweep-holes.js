// Puts mended leaks back, and says which of them the sweep and its generator find.
// Usage: npm run sweep:holes -- [--runs N] [--rows PATTERN] [--share N] [--seed S] [--jobs J] [--node BINARY]

import { HOLES } from "../test/sweep/holes.js";
import { inParallel, readFlags, runBatch } from "./fuzz/pool.js";

const REQUIRED = 12;
const PARTS = 4;

const flags = readFlags(process.argv.slice(2), { runs: 20_000, rows: "", share: 1 });
const { seed, runs, rows, share, jobs } = flags;

const idle = await runBatch("idleHoles", {}, flags);
if (idle.failure || idle.length > 0) {
  console.error(idle.failure ?? `These edits no longer put their leaks back: ${idle.join("; ")}.`);
  process.exit(1);
}

const sweeps = Array.from({ length: PARTS }, (_, part) => ({ seed, rows, part, parts: PARTS * share }));
const finds = [];
let programs = 0;
await inParallel([...sweeps, { seed, numRuns: runs }], jobs, async (batch) => {
  const known = finds.map(({ name }) => name);
  const { failure, compiled = 0, found = [] } = await runBatch("holes", { ...batch, known }, flags);
  programs += compiled;
  finds.push(...found.map((find) => ({ ...find, by: batch.numRuns ? "the generator" : "the sweep" })));
  console.error(failure ?? `${new Set(finds.map(({ name }) => name)).size} found in ${programs} programs.`);
});

let count = 0;
for (const name of Object.keys(HOLES)) {
  const find = finds.find((candidate) => candidate.name === name);
  if (!find) {
    console.log(`## Missed: ${name}\n`);
    continue;
  }
  count++;
  const { program, kind, by } = find;
  console.log(`## Found: ${name}\nAs this ${kind}, by ${by}:`);
  console.log(["```js", program.text, ...program.outputs, "```\n"].join("\n"));
}
console.log(`${count} of ${Object.keys(HOLES).length} found.`);
process.exitCode = count >= REQUIRED ? 0 : 1;
