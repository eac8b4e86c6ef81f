import test from "ava";
import { parameters } from "../support/parameters.js";
import { agreement } from "../support/while/compiled.js";
import { single, storeOf } from "../support/while/reference.js";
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

// A search counts only if it can fail. These stop at their first find, so their count is only a ceiling.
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

/** For each remaining check, a program on which its claim is false, and the complaint to expect. */
const SPOILT = {
  "translation preserves typing": [
    ({ loaded }) => ({ loaded: { ...loaded, command: { ...loaded.command, writes: [] } } }),
    /G-If|G-While/,
  ],
  "paired execution is sound": [({ stores }) => ({ stores: stores.toReversed() }), /projects to another/],
  "paired execution is complete": [({ runs }) => ({ runs: runs.toReversed() }), /AssertionError/],
  "each step preserves typing": [({ loaded }) => ({ observer: loaded.order.top }), /R-V-Pair/],
  "the static gradual guarantee holds": [
    ({ text }) => ({ looser: text.replaceAll("^?", "^⊥").replace(/ \[.*\]/g, "") }),
    /while-rule-fails/,
  ],
  "a program with only static labels never stops": [
    ({ loaded, inputs: [given] }) => {
      const secret = Object.fromEntries(Object.keys(given).map((name) => [name, loaded.order.top]));
      return { runs: [single(loaded, storeOf(loaded, given, secret))] };
    },
    /abort/,
  ],
  "compiled code agrees with the reference": [
    ({ loaded, stores }) => ({ runs: stores.map((store) => single(loaded, store, "preemptive").finish()) }),
    /strictly deep-equal/,
  ],
};

for (const [name, [spoil, complaint]] of Object.entries(SPOILT)) {
  test(`the check that ${name} can fail`, (t) => {
    const check = THEOREMS[name] ?? agreement;
    const spoilt = (program) => program.loaded && check({ ...program, ...spoil(program) });
    t.regex(search(spoilt, { ...untilFound(), endOnFailure: true }).failure, complaint);
  });
}
