// A search for leaks counts only once it has been shown to find them.

import test from "ava";
import { parameters } from "../../support/parameters.js";
import { buildMutants, MUTANTS } from "./mutants.js";
import { checkLeaks, LEAK } from "./properties.js";
import { search } from "./search.js";

const compilerWithout = await buildMutants();

// Each search stops at its first find, so the count is only a ceiling.
const untilFound = { ...parameters(), numRuns: 3000, endOnFailure: true };

for (const rule of Object.keys(MUTANTS)) {
  test(`the search finds a leak without ${rule}`, (t) => {
    const { program, error, failure, numRuns } = search(
      (found) => checkLeaks(found, compilerWithout(rule)),
      untilFound,
    );
    t.is(error?.property, LEAK, failure);
    t.notThrows(() => checkLeaks(program, compilerWithout(undefined)), "the leak must come from the missing rule");
    t.log(`program ${numRuns}`);
  });
}

test("a leak shrinks to a few lines", (t) => {
  const { program } = search((found) => checkLeaks(found, compilerWithout("transitive writes")), {
    ...untilFound,
    endOnFailure: false,
  });
  t.true(program.text.trim().split(/\n+/).length <= 12, program.text);
});
