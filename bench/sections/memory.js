// The peak resident memory of a process that runs the allocation-heavy kernel. Compiling happens in another process.

import { isDeepStrictEqual } from "node:util";
import { inChild } from "../support/child.js";
import { compileKernel, MODES, monitoredRunner, plainRunner, readKernel } from "../support/modes.js";
import { peakMemory } from "../support/peak.js";
import { figure, megabytes, verdict } from "../support/table.js";
import { median } from "../support/timing.js";

const TARGET = 1.1;

/** Runs in a child. `idle` is the peak before the program is loaded, which is Node's own. */
export async function measure({ kernel, code, mode }) {
  const idle = peakMemory();
  const program = code ? await monitoredRunner(code, mode) : plainRunner(kernel);
  return { outputs: program(), peak: peakMemory(), idle };
}

export async function run({ modes, quick, progress, fail }) {
  // Loaded here to keep it out of the children.
  const { compile } = await import("penstock/compiler");
  const kernel = readKernel("allocation");
  const table = [["Mode", "Peak", "Of which the program's", "Peak over plain", "Target", "Result"]];
  let plain;
  for (const mode of ["plain", ...modes.filter((name) => name in MODES)]) {
    progress(mode);
    const code = mode === "plain" ? undefined : compileKernel(compile, kernel, mode).code;
    const runs = [];
    while (runs.length < (quick ? 1 : 7)) runs.push(await inChild(import.meta.url, "measure", { kernel, code, mode }));
    const peak = median(runs.map((one) => one.peak));
    plain ??= { peak, outputs: runs[0].outputs };
    if (!runs.every(({ outputs }) => isDeepStrictEqual(outputs, plain.outputs))) fail(`${mode}: the result differs`);
    const ratio = peak / plain.peak;
    const target = mode === "plain" || mode === "unoptimised" ? [] : [`${TARGET}`, verdict(ratio <= TARGET)];
    const own = median(runs.map((one) => one.peak - one.idle));
    table.push([mode, megabytes(peak), megabytes(own), figure(ratio), ...target]);
  }
  return { table };
}
