// Sweeps every row of the table of built-ins, and the language's operations.
// Usage: npm run sweep -- [--rows PATTERN] [--share N] [--seed S] [--jobs J] [--node BINARY] [--cases C]

import { readFlags, runBatches } from "./fuzz/pool.js";

/** Each process has to warm up, so there are no more than the heap needs. */
const MIN_BATCHES = 4;

const flags = readFlags(process.argv.slice(2), { rows: "", share: 1, cases: 20 });
const { seed, rows, share, jobs } = flags;
const count = rows || share > 1 ? jobs : Math.max(jobs, MIN_BATCHES);
const batches = Array.from({ length: count }, (_, part) => ({ seed, rows, part, parts: count * share }));
await runBatches("sweep", batches, flags);
