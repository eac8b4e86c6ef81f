// Faults that the random search found, and that fixtures/regressions cannot express.

import test from "ava";
import { GLOBALS } from "../../../src/analysis/builtins/table.ts";
import { analyse } from "../../../src/analysis/index.ts";
import { compile } from "../../../src/compile.ts";
import { Diagnostics } from "../../../src/diagnostics/diagnostic.ts";
import { SourceFile } from "../../../src/diagnostics/source.ts";
import { readPolicy } from "../../../src/policy/read.ts";
import { lowerJavaScript } from "../../../src/syntax/javascript/index.ts";
import { load } from "../../support/load.js";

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
  ["in a brief callback", 4, "let n;\nn = [null].map(\n(v) => v.p + h);"],
  ["in a callback with a block", 5, "let n;\nn = [null].map((v) => {\nn = h;\nreturn v.p;\n});"],
]) {
  test(`an engine error ${where} has one place, optimised or not`, (t) => {
    for (const error of bothWays(source, {}, (start) => t.throws(() => start(false))))
      t.like(error, { code: "engine-error", line, column: 1 });
  });
}

test("a label on a captured constant does not hide a stop that `?` has", (t) => {
  const endingWith = (annotation) => {
    const source = `for (const turn of [0, 1]) {
      if (turn === 1 || h) {
        ${annotation} const x = 1;
        if (turn === 1) output("public", (() => x)());
      }
    }`;
    return bothWays(source, {}, (start) => {
      try {
        return start(true) && "done";
      } catch (error) {
        return error.name;
      }
    });
  };
  t.deepEqual(endingWith("/** @label public */"), endingWith(""));
});

test("a public constant may be captured under a secret decision", (t) => {
  const source = 'if (h) { /** @label public */ const x = 1; output("secret", [1].map((v) => v + x)); }';
  bothWays(source, {}, (start) => t.notThrows(() => start(true)));
});

test("a reviver that returns inputs does not convert each of their objects once for every other", (t) => {
  const diagnostics = new Diagnostics();
  const source = `${PRELUDE}const o = JSON.parse("{}", (key, value) => (key ? h : value)); output("public", o.p.q.r.s);`;
  const policy = readPolicy(undefined, "penstock.json", diagnostics);
  const { cells } = analyse(
    lowerJavaScript(new SourceFile("program.js", source), policy, {}, GLOBALS, diagnostics),
    diagnostics,
  );
  const edges = cells.all.reduce((sum, { next }) => sum + next.length, 0);
  t.log(`${edges} edges`);
  t.true(edges < 100_000);
});

test("a clone of what may be a caught error is refused at its place, unless a test keeps errors out", (t) => {
  const diagnosticsWith = (value) =>
    compile(`${PRELUDE}try { throw h ? 1 : new Error(); } catch (e) {\nstructuredClone({ n: ${value} }); }`)
      .diagnostics;
  t.like(diagnosticsWith('typeof e === "string" ? 0 : e'), [{ code: "unsupported-member", line: 3, column: 1 }]);
  t.deepEqual(diagnosticsWith('typeof e === "number" ? e : 0'), []);
});

test("an async generator's engine error does not reach a `try` around the call of `next`", async (t) => {
  const source = "try { (async function* () { yield* Object; })().next(); } catch {}";
  for (const run of bothWays(source, { catches: true }, async (start) => start(true)))
    await t.throwsAsync(run, { code: "engine-error" });
});
