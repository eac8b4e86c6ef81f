// How deep a function can recurse on the default stack.

import { inChild } from "../support/child.js";
import { compileKernel, MODES, monitoredRunner, plainRunner } from "../support/modes.js";
import { figure, number, verdict } from "../support/table.js";

const TARGET = 0.5;

// Each returns its seed, which is also its depth.
const SHAPES = {
  numbers: `function kernel(n) {
    return n === 0 ? 0 : 1 + kernel(n - 1);
  }`,
  "linked list": `function length(list) {
    return list === null ? 0 : list.size + length(list.next);
  }
  function kernel(n) {
    let list = null;
    for (let i = 0; i < n; i++) list = { size: 1, next: list };
    return length(list);
  }`,
};

/** Runs in a child: the greatest depth that finishes, by bisection. */
export async function measure({ kernel, code, mode }) {
  const program = code ? await monitoredRunner(code, mode) : plainRunner(kernel);
  const reaches = (depth) => {
    let outputs;
    try {
      outputs = program(depth);
    } catch (error) {
      if (depth > 1 && ["RangeError", "ProgramError"].includes(error.name)) return false;
      throw error;
    }
    if (outputs[0][1] !== depth) throw new Error(`${mode}: the result differs`);
    return true;
  };
  let [low, high] = [0, 1];
  while (reaches(high)) [low, high] = [high, high * 2];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (reaches(middle)) low = middle;
    else high = middle;
  }
  return low;
}

export async function run({ modes, progress }) {
  const { compile } = await import("penstock/compiler");
  const table = [["Recursion over", "Mode", "Depth", "Over plain", "Target", "Result"]];
  for (const [shape, kernel] of Object.entries(SHAPES)) {
    let plain;
    for (const mode of ["plain", ...modes.filter((name) => name in MODES)]) {
      progress(`${shape}, ${mode}`);
      const code = mode === "plain" ? undefined : compileKernel(compile, kernel, mode).code;
      // Optimised frames are smaller, and when they arrive varies. A program's first deep call has none.
      const depth = await inChild(import.meta.url, "measure", { kernel, code, mode }, ["--max-opt=0"]);
      plain ??= depth;
      const target = mode === "plain" ? [] : [`at least ${TARGET}`, verdict(depth / plain >= TARGET)];
      table.push([shape, mode, number(depth), figure(depth / plain), ...target]);
    }
  }
  return { table };
}
