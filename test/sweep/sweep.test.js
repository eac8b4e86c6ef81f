// A seeded slice of the sweep, and a few of the random programs that are made of its parts.

import test from "ava";
import { bundleCompiler } from "../properties/javascript/bundle.js";
import { withStrays } from "../properties/waiting/strays.js";
import { parameters } from "../support/parameters.js";
import { CELLS } from "./cells.js";
import { report } from "./report.js";
import { fuzz, sweep } from "./search.js";

const compile = await bundleCompiler();
const { seed, numRuns } = parameters(180);

/** A plain run may leave a rejected promise behind. */
const quietly = (action) => withStrays(() => {}, action);

const isClean = test.macro(async (t, search) => {
  const { tables, findings } = await quietly(search);
  t.is(findings.length, 0, await quietly(() => report(findings, compile, 3)));
  const { Programs: programs, Besides: besides } = tables;
  t.true(programs["ran to the end"] > programs.compiled / 2, "refusals and errors must not pass for a clean search");
  t.true(besides["outputs stopped"] > programs.compiled / 4, "secrets must reach the outputs");
});

test.serial("a slice of the sweep", isClean, () => sweep(compile, { seed, parts: Math.ceil(CELLS.length / numRuns) }));
test.serial("random compositions", isClean, () => fuzz(compile, { seed, numRuns }));
