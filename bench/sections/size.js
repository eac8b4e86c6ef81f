// The size of a small program's `module` output. The whole file is counted, which bounds the runtime from above.

import { gzipSync } from "node:zlib";
import { transformSync } from "esbuild";
import { compile } from "penstock/compiler";
import { build } from "../support/modes.js";
import { number, verdict } from "../support/table.js";

const TARGET = 3000;
const PROGRAM = `import { input, output } from "penstock";
const salary = input("salary");
let band = "low";
if (salary > 50_000) band = "high";
output("public", band);
`;
const POLICIES = { proved: { inputs: { salary: "public" } }, monitored: {} };

export async function run({ fail }) {
  const table = [["Program", "Checks", "Minified, bytes", "And gzipped", "Target", "Result"]];
  for (const [name, policy] of Object.entries(POLICIES)) {
    const { code, checks } = build(compile, PROGRAM, { policy, target: "module" });
    if ((checks === 0) !== (name === "proved")) fail(`the ${name} program has ${checks} checks`);
    const minified = Buffer.from(transformSync(code, { minify: true, format: "esm" }).code);
    const gzipped = gzipSync(minified, { level: 9 }).length;
    table.push([name, ...[checks, minified.length, gzipped, TARGET].map((n) => number(n)), verdict(gzipped <= TARGET)]);
  }
  return { table };
}
