// The size of a small program's `module` output.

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
const EXPORTING = "export function strength(password) { return password.length > 11; }\n";
const PROGRAMS = {
  proved: [PROGRAM, { inputs: { salary: "public" } }],
  monitored: [PROGRAM, {}],
  "monitored, with an export": [EXPORTING, {}],
};

const sizeOf = (code) => gzipSync(transformSync(code, { minify: true, format: "esm" }).code, { level: 9 }).length;

export async function run({ fail }) {
  const table = [["Program", "Checks", "Whole module, bytes", "Its runtime", "Target", "Result"]];
  for (const [name, [source, policy]] of Object.entries(PROGRAMS)) {
    const { code, checks } = build(compile, source, { policy, target: "module" });
    if ((checks === 0) !== (name === "proved")) fail(`the ${name} program has ${checks} checks`);
    const runtime = sizeOf(`export ${code.slice(code.indexOf("function runtime("), code.lastIndexOf("\n}\n") + 2)}`);
    table.push([name, ...[checks, sizeOf(code), runtime, TARGET].map((n) => number(n)), verdict(runtime <= TARGET)]);
  }
  return { table };
}
