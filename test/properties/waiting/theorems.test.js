import test from "ava";
import { parameters } from "../../support/parameters.js";
import { bundleCompiler } from "../javascript/bundle.js";
import { compilerWithout, MUTANTS } from "./mutants.js";
import { checkLeaks, LEAK } from "./properties.js";
import { search, survey } from "./search.js";

const compile = await bundleCompiler();

test.serial("every guarantee holds of random programs that wait", async (t) => {
  const { tables, failure } = await survey(compile, parameters(20));
  const [programs, runs] = Object.values(tables);
  t.falsy(failure, failure);
  t.log(programs, runs);
  t.true(programs["ran to the end"] > programs.generated / 3, "many programs must run to the end");
  t.true(
    programs["had a less precise twin"] > programs.generated / 10,
    "the gradual guarantee must be put to the test",
  );
  t.true(runs.stopped > runs.made / 10, "the monitor must be put to the test");
});

for (const rule of Object.keys(MUTANTS)) {
  test.serial(`the search finds a leak without ${rule}`, async (t) => {
    const mutant = await compilerWithout(rule);
    // The search stops at its first find, so the count is only a ceiling.
    const settings = { ...parameters(), numRuns: 4000 };
    const { value: finding } = await search((program) => checkLeaks(program, mutant), settings).next();
    t.is(finding?.violation.property, LEAK);
    await t.notThrowsAsync(checkLeaks(finding.program, compile), "the leak must come from the missing rule");
    t.log(`program ${finding.number}`);
  });
}
