// The time of each kernel in each mode and under each peer, over its time as plain JavaScript.

import { isDeepStrictEqual } from "node:util";
import { compile } from "penstock/compiler";
import { inChild } from "../support/child.js";
import { compileKernel, MODES, monitoredRunner, plainRunner, readKernel, stopsLeak } from "../support/modes.js";
import { FAILED, figure, verdict } from "../support/table.js";
import { bestTimes, geometricMean } from "../support/timing.js";
import { installPeers, PEERS, peerRunner } from "../peers/index.js";

const TARGETS = {
  static: { mean: 1.05, worst: 1.2 },
  dynamic: { mean: 1.2, worst: 2 },
  tainted: { mean: 1.2, worst: 2 },
};

async function runnerOf(kernel, mode) {
  if (PEERS.includes(mode)) return peerRunner(mode, kernel);
  const run = await monitoredRunner(compileKernel(compile, kernel, mode).code, mode);
  if (MODES[mode].proved) run();
  else if (!stopsLeak(run)) throw new Error("the leak was not stopped");
  return run;
}

/** Runs in a child. A mode that fails has an entry in `errors`; a peer that cannot parse the kernel has none at all. */
export async function measure({ name, modes, quick }) {
  const kernel = readKernel(name);
  const plain = plainRunner(kernel);
  // Every mode runs equally often before it is timed: each run makes new classes, and so slows the next one.
  plain();
  const expected = plain();
  const actions = { plain };
  const errors = {};
  for (const mode of modes) {
    try {
      const run = await runnerOf(kernel, mode);
      if (!run) continue;
      if (!isDeepStrictEqual(run(), expected)) throw new Error("the result differs from plain JavaScript's");
      actions[mode] = run;
    } catch (error) {
      errors[mode] = error.message;
    }
  }
  const [rounds, peerRounds] = quick ? [4, 1] : [20, 1];
  return { times: bestTimes(actions, (mode) => (PEERS.includes(mode) ? peerRounds : rounds)), errors };
}

function summarise(results, mode) {
  const ratios = results.filter(({ times }) => mode in times).map(({ times }) => times[mode] / times.plain);
  const failed = results.some(({ errors }) => mode in errors);
  return { mode, ratios, failed, mean: geometricMean(ratios), worst: Math.max(...ratios), target: TARGETS[mode] };
}

export async function run({ kernels, modes, quick, progress, fail }) {
  if (modes.some((mode) => PEERS.includes(mode))) installPeers();
  const results = [];
  for (const name of kernels) {
    progress(name);
    const result = await inChild(import.meta.url, "measure", { name, modes, quick });
    for (const [mode, message] of Object.entries(result.errors)) fail(`${name}, ${mode}: ${message}`);
    results.push({ name, ...result });
  }

  const series = modes.map((mode) => summarise(results, mode));
  const ratio = ({ times, errors }, mode) =>
    mode in times ? figure(times[mode] / times.plain) : mode in errors ? FAILED : "–";
  const summary = (heading, cell) => [heading, "", ...series.map((one) => (one.ratios.length > 0 ? cell(one) : "–"))];
  const met = ({ failed, mean, worst, target }) => !failed && mean <= target.mean && worst <= target.worst;
  const table = [
    ["Kernel", "plain, ms", ...modes],
    ...results.map((result) => [result.name, figure(result.times.plain), ...modes.map((mode) => ratio(result, mode))]),
    summary("Geometric mean", ({ mean }) => figure(mean)),
    summary("Worst", ({ worst }) => figure(worst)),
    summary("Target: mean, worst", ({ target }) => (target ? `${target.mean}, ${target.worst}` : "")),
    summary("Result", (one) => (one.target ? verdict(met(one)) : "")),
  ];
  return { table, series };
}
