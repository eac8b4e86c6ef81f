// How the compiler's time and memory grow with the program.

import * as programs from "../programs.js";
import { inChild } from "../support/child.js";
import { build } from "../support/modes.js";
import { peakMemory } from "../support/peak.js";
import { FAILED, figure, megabytes, number, verdict } from "../support/table.js";
import { elapsed } from "../support/timing.js";

const TARGET = 15;
/** In bytes, at any length up to 50,000 lines. */
const MEMORY_TARGET = 600e6;
const SHAPES = { flat: "flat code", chain: "deep call chain", fanOut: "helpers that fan out" };

/** Runs in a child. Memory is how far the first compilation raises the process's peak. */
export async function measure({ shape, lines, rounds }) {
  const { compile } = await import("penstock/compiler");
  const source = programs[shape](lines);
  const once = () => elapsed(() => build(compile, source));
  const before = peakMemory();
  let time = once();
  const memory = peakMemory() - before;
  for (let round = 1; round < rounds; round++) time = Math.min(time, once());
  return { time, memory };
}

const memoryOf = ({ memory }) => [megabytes(memory), megabytes(MEMORY_TARGET), verdict(memory <= MEMORY_TARGET)];

function growth(now, before) {
  if (!before) return [];
  const ratios = [now.time / before.time, now.memory / before.memory];
  return [...ratios.map(figure), `${TARGET}`, verdict(ratios.every((ratio) => ratio <= TARGET))];
}

export async function run({ quick, progress, fail }) {
  const table = [
    ["Program", "Lines", "Time, ms", "Memory", "Limit", "Result", "Time grew", "Memory grew", "Target", "Result"],
  ];
  for (const [shape, title] of Object.entries(SHAPES)) {
    let before;
    for (const lines of quick ? [200, 2000] : [500, 5000, 50_000]) {
      progress(`${title}, ${number(lines)} lines`);
      try {
        const now = await inChild(import.meta.url, "measure", { shape, lines, rounds: quick ? 1 : 3 });
        table.push([title, number(lines), figure(now.time), ...memoryOf(now), ...growth(now, before)]);
        before = now;
      } catch (error) {
        fail(`${title}, ${number(lines)} lines: ${error.message}`);
        table.push([title, number(lines), FAILED]);
        break;
      }
    }
  }
  return { table };
}
