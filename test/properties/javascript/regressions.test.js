// Faults that the random search found, and that fixtures/regressions cannot express.

import test from "ava";
import { compile } from "../../../src/compile.ts";
import { load } from "../../support/while/compiled.js";

const PRELUDE = 'import { input, output, cast, host } from "penstock"; const h = input("h");\n';

/** Gives the outcome of `act` with optimised code and with unoptimised. `act` gets a function that starts the program. */
function bothWays(source, policy, act) {
  return [true, false].map((optimize) => {
    const { start, labelled } = load(compile(PRELUDE + source, { policy, target: "script", optimize }).code);
    return act((h, options) => start({ inputs: { h: labelled(h, "secret") }, ...options }), labelled);
  });
}

for (const [where, line, source] of [
  ["after a callback", 3, "let n;\nn = (h ? [1].filter((v) => v > 0) : null).length;"],
  ["after a callback with a block", 3, "let n;\nn = [1].find(() => { n = h; }).length;"],
  ["in a brief callback", 3, "let n;\nn = [null].map(\n(v) => v.p + h);"],
  ["in a callback with a block", 5, "let n;\nn = [null].map((v) => {\nn = h;\nreturn v.p;\n});"],
]) {
  test(`an engine error ${where} has one place, optimised or not`, (t) => {
    for (const error of bothWays(source, {}, (start) => t.throws(() => start(false))))
      t.like(error, { code: "engine-error", line, column: 1 });
  });
}
