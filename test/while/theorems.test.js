import test from "ava";
import { parameters } from "../support/parameters.js";
import { search } from "../support/while/search.js";
import { dynamicGuarantee, noninterference, THEOREMS } from "../support/while/theorems.js";

function holds(t, check, runs) {
  const { failure, met, numRuns } = search(check, parameters(runs));
  if (failure) t.fail(failure);
  t.true(met >= Math.floor(numRuns / 8), `only ${met} of ${numRuns} programs met the premises`);
}

for (const [name, check] of Object.entries(THEOREMS)) test(name, (t) => holds(t, check, 600));

for (const monitor of ["preemptive", "nsu", "permissive", "hybrid"]) {
  test(`noninterference holds under ${monitor}`, (t) => holds(t, (program) => noninterference(program, monitor), 400));
}

// A search counts only if it can fail. These two stop at their first find, so their count is only a ceiling.
const untilFound = () => ({ ...parameters(), numRuns: 5000 });

test("the search finds the leak of the naive monitor, and shrinks it", (t) => {
  const { failure, text } = search((program) => noninterference(program, "naive"), untilFound());
  t.regex(failure, /can tell the two runs apart/);
  t.true(text.split("\n").length < 16, text);
});

test("the search finds that the preemptive monitor breaks the dynamic gradual guarantee", (t) => {
  const { failure } = search((program) => dynamicGuarantee(program, "preemptive"), untilFound());
  t.regex(failure, /only the less precise program stops/);
});
