// Programs that wait, beside plain JavaScript: their time, whether host calls overlap, and whether awaits pile up.

import { inChild } from "../support/child.js";
import { peakMemory } from "../support/peak.js";
import { figure, verdict } from "../support/table.js";
import { bestAwaitedTimes, median } from "../support/timing.js";
import { compileProgram, monitoredRunner, plainRunner, readProgram, stopsLeak } from "../support/waiting.js";

const TARGETS = { static: 1.1, tainted: 1.5 };
const MODES = Object.keys(TARGETS);
const LATENCY = 50;
/** What counts as "about the same" for a latency or a peak. */
const SLACK = 1.2;

const TIMED = [
  ["A chain of 300,000 awaits", "awaits", { size: 300_000 }],
  ["A generator pipeline of 300,000 items", "generators", { size: 300_000 }],
  ["1,000 overlapping host calls", "calls", { size: 1000 }],
];

/** Runs in a child: the best time of plain JavaScript and of each mode. */
export async function measureTime({ source, codes, work, rounds }) {
  const plain = plainRunner(source);
  const expected = await plain(work);
  const actions = { plain: () => plain(work) };
  for (const mode of MODES) {
    const run = await monitoredRunner(codes[mode], mode);
    if ((await run(work)) !== expected) throw new Error(`${mode}: the result differs from plain JavaScript's`);
    if (mode === "tainted" && !(await stopsLeak(run))) throw new Error("the leak was not stopped");
    actions[mode] = () => run(work);
  }
  return bestAwaitedTimes(actions, rounds);
}

/** Runs in a child. */
export async function measurePeak({ source, codes, mode, size }) {
  const run = mode === "plain" ? plainRunner(source) : await monitoredRunner(codes[mode], mode);
  await run({ size });
  return peakMemory();
}

export async function run({ quick, progress }) {
  // Loaded here to keep it out of the children.
  const { compile } = await import("penstock/compiler");
  const prepare = (name) => {
    progress(name);
    const source = readProgram(name);
    return { source, codes: Object.fromEntries(MODES.map((mode) => [mode, compileProgram(compile, source, mode)])) };
  };
  const time = (name, work, rounds) => inChild(import.meta.url, "measureTime", { ...prepare(name), work, rounds });
  const row = (title, plain, valueOf, targetOf) => [
    title,
    plain,
    ...MODES.flatMap((mode) => [figure(valueOf(mode)), `${targetOf(mode)}`, verdict(valueOf(mode) <= targetOf(mode))]),
  ];
  const table = [["Program", "plain", ...MODES.flatMap((mode) => [mode, "Target", "Result"])]];

  for (const [title, name, work] of TIMED) {
    const times = await time(name, work, quick ? 8 : 40);
    const ratio = (mode) => times[mode] / times.plain;
    table.push(row(`${title}, over plain`, `${figure(times.plain)} ms`, ratio, (mode) => TARGETS[mode]));
  }

  const slow = await time("calls", { size: 100, latency: LATENCY }, quick ? 2 : 10);
  table.push(
    row(
      `100 calls of ${LATENCY} ms, in ms`,
      figure(slow.plain),
      (mode) => slow[mode],
      () => LATENCY * SLACK,
    ),
  );

  const chain = prepare("awaits");
  const peak = async (mode, size) => {
    const peaks = [];
    while (peaks.length < (quick ? 1 : 5))
      peaks.push(await inChild(import.meta.url, "measurePeak", { ...chain, mode, size }));
    return median(peaks);
  };
  const growth = {};
  for (const mode of ["plain", ...MODES]) growth[mode] = (await peak(mode, 1_000_000)) / (await peak(mode, 10_000));
  table.push(
    row(
      "Peak memory of 1,000,000 awaits, over 10,000",
      figure(growth.plain),
      (mode) => growth[mode],
      () => SLACK,
    ),
  );
  return { table };
}
