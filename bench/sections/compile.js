// Compile time against the least that any source-to-source compiler does.

import { parse } from "acorn";
import { generate } from "astring";
import { compile } from "penstock/compiler";
import { SourceMapGenerator } from "source-map";
import { realistic } from "../programs.js";
import { inChild } from "../support/child.js";
import { build } from "../support/modes.js";
import { figure, number, verdict } from "../support/table.js";
import { bestTimes } from "../support/timing.js";

const TARGET = 10;

function parseAndPrint(source) {
  const sourceMap = new SourceMapGenerator({ file: "program.js" });
  const tree = parse(source, { ecmaVersion: "latest", sourceType: "module", locations: true });
  return { code: generate(tree, { sourceMap }), map: sourceMap.toJSON() };
}

/** Runs in a child. */
export function measure({ lines, rounds }) {
  const source = realistic(lines);
  return bestTimes({ bare: () => parseAndPrint(source), penstock: () => build(compile, source) }, () => rounds);
}

export async function run({ quick }) {
  const [lines, rounds] = quick ? [1000, 3] : [10_000, 8];
  const { bare, penstock } = await inChild(import.meta.url, "measure", { lines, rounds });
  const ratio = penstock / bare;
  const table = [
    ["Lines", "acorn and astring, ms", "Penstock, ms", "Ratio", "Target", "Result"],
    [number(lines), figure(bare), figure(penstock), figure(ratio), `${TARGET}`, verdict(ratio <= TARGET)],
  ];
  return { table };
}
