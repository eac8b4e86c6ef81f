// Compiles every fixture once, and judges it on each engine and through bundlers.
//   npm run test:engines -- [--self-check] [--on PATTERN] [FILE.md…]
// The pattern picks among node, node24, chromium and the bundlers' titles.

import { parseArgs } from "node:util";
import { BUNDLERS, judgeBundled } from "../test/engines/bundlers.js";
import { ENGINES } from "../test/engines/engines.js";
import { compileAll, failuresOf, fixtures, inEveryMode } from "../test/engines/fixtures.js";
import { casesIn } from "../test/support/cases.js";

const { values, positionals } = parseArgs({
  options: { "self-check": { type: "boolean" }, on: { type: "string", default: "^(node|chromium)" } },
  allowPositionals: true,
});

const bundled = Object.entries(BUNDLERS).map(([title, bundler]) => [title, (cases) => judgeBundled(bundler, cases)]);
const judges = [...Object.entries(ENGINES), ...bundled].filter(([title]) => new RegExp(values.on).test(title));
if (judges.length === 0) throw new Error(`No engine or bundler matches ${values.on}.`);

const chosen = positionals.length > 0 ? positionals.flatMap((file) => inEveryMode(casesIn(file), file)) : fixtures();
const cases = compileAll(chosen, { selfCheck: values["self-check"] });
for (const [title, judgeOn] of judges) {
  const failures = failuresOf(cases, await judgeOn(cases));
  console.log(`${title}: ${cases.length - failures.length} of ${cases.length} pass`);
  for (const failure of failures) console.log(`  ${failure}`);
  if (failures.length > 0) process.exitCode = 1;
}
