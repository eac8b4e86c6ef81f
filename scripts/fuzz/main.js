// The long run: checks each of many random programs, in batches that share the cores.
// Usage: npm run fuzz:js -- [--runs N] [--seed S] [--jobs J] [--node BINARY], and the same for fuzz:while.
// fuzz:corners and fuzz:waiting also take [--cases C], the most findings to print for a batch.

import { parameters } from "../../test/support/parameters.js";
import { readFlags, runBatches } from "./pool.js";

const BATCH_SIZES = { js: 2500, waiting: 1000, while: 25_000, corners: 50_000 };

const [task, ...args] = process.argv.slice(2);
const size = BATCH_SIZES[task];
const flags = readFlags(args, { runs: parameters(size).numRuns, cases: task === "waiting" ? 3 : 20 });
const batches = Array.from({ length: Math.ceil(flags.runs / size) }, (_, index) => ({
  numRuns: Math.min(size, flags.runs - index * size),
  seed: flags.seed + index,
  ...(task === "waiting" && { cases: flags.cases }),
}));
await runBatches(task, batches, flags);
