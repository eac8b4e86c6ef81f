// Shares the batches of a long run among the cores, and adds up what they count.

import { fork } from "node:child_process";
import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { parameters } from "../../test/support/parameters.js";

const ENGINE_FLAGS = [
  "--no-compilation-cache",
  "--max-semi-space-size=64",
  "--initial-old-space-size=1000",
  "--single-threaded-gc",
];

/** Reads the flags that every long run has, and `own` ones. A flag's default gives its type. Exits on a wrong one. */
export function readFlags(args, own) {
  const defaults = { seed: parameters().seed, jobs: availableParallelism(), node: process.execPath, ...own };
  const options = Object.fromEntries(Object.keys(defaults).map((name) => [name, { type: "string" }]));
  const read = ([name, text]) => {
    if (typeof defaults[name] === "string") return [name, text];
    if (!/^[1-9]\d*$/.test(text)) throw new Error(`--${name} takes a positive whole number.`);
    return [name, Number(text)];
  };
  try {
    return { ...defaults, ...Object.fromEntries(Object.entries(parseArgs({ args, options }).values).map(read)) };
  } catch (error) {
    console.error(error.message);
    process.exit(2);
  }
}

/**
 * Runs a task of batch.js. A process for each bounds the heap, which the engine fills with the code of programs that
 * have ended.
 */
export function runBatch(task, settings, { node }) {
  const child = fork(new URL("batch.js", import.meta.url), { execPath: node, execArgv: ENGINE_FLAGS });
  return new Promise((resolve) => {
    const died = (cause) => resolve({ failure: `The batch ${JSON.stringify(settings).slice(0, 99)} died (${cause}).` });
    child.on("message", resolve);
    child.on("error", ({ message }) => died(message));
    child.on("close", (status, signal) => died(signal ?? `status ${status}`));
    child.send({ task, settings });
  });
}

/** Calls `work` on each item, `jobs` at a time. */
export async function inParallel(items, jobs, work) {
  const queue = items.values();
  const drain = async () => {
    for (const item of queue) await work(item);
  };
  await Promise.all(Array.from({ length: jobs }, drain));
}

const seconds = () => (performance.now() / 1000).toFixed(0);

/** Prints the progress, the findings and the totals, and sets the exit status. */
export async function runBatches(task, batches, flags) {
  const totals = {};
  let [done, failures] = [0, 0];
  await inParallel(batches, flags.jobs, async (batch) => {
    const { tables = {}, failure, findings: found = [] } = await runBatch(task, batch, flags);
    for (const [title, counts] of Object.entries(tables)) {
      const total = (totals[title] ??= {});
      for (const [name, count] of Object.entries(counts)) total[name] = (total[name] ?? 0) + count;
    }
    if (failure || found.length > 0) failures++;
    const verdict = found.length > 0 ? `has ${found.length} findings` : "is clean";
    console.error(
      failure ?? `Batch ${++done} of ${batches.length}, seed ${batch.seed}, ${verdict}, at ${seconds()} s.`,
    );
    if (found.length === 0) return;
    // At once, so that a run which is cut short loses nothing.
    const report = await runBatch("report", { findings: found, limit: flags.cases }, flags);
    console.log(report.text ?? report.failure);
  });
  for (const [title, counts] of Object.entries(totals)) {
    console.log(title);
    for (const [name, count] of Object.entries(counts)) console.log(`${String(count).padStart(9)}  ${name}`);
  }
  console.log(`${batches.length} batches from seed ${flags.seed}, ${seconds()} s. Batches that failed: ${failures}.`);
  process.exitCode = failures > 0 ? 1 : 0;
}
