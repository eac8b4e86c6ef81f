// The long run: checks each of many random programs, in batches that share the cores.
// Usage: npm run fuzz:js -- [--runs N] [--seed S] [--jobs J] [--node BINARY], and the same for fuzz:while and
// fuzz:corners, which also takes [--cases C].

import { parameters } from "../../test/support/parameters.js";
import { readFlags, runBatches } from "./pool.js";

const BATCH_SIZES = { js: 2500, while: 25_000, corners: 50_000 };

const [task, ...args] = process.argv.slice(2);
const size = BATCH_SIZES[task];
const flags = readFlags(args, { runs: parameters(size).numRuns, cases: 20 });
const batches = Array.from({ length: Math.ceil(flags.runs / size) }, (_, index) => ({
  numRuns: Math.min(size, flags.runs - index * size),
  seed: flags.seed + index,
}));
await runBatches(task, batches, flags);
