// Runs cases under the monitor, many to a program.

import { compile } from "../../../src/compile.ts";
import { ENGINE_TIMERS, finished, settling } from "../time.js";
import { bodyOf, repeatably, waits } from "./observations.js";

/** Few enough that every call gets a context of its own. */
const CASES_PER_PROGRAM = 40;

const exportOf = (testCase, index) => {
  const returns = testCase.probes.map((probe, which) => `if (which === ${which}) return ${probe};`);
  // In a record each has a label of its own. Late arguments share one, which would hide a missing label.
  const secrets = `const { ${testCase.secrets} } = secrets;`;
  return `export ${waits(testCase) ? "async " : ""}function case${index}(which, secrets) { ${secrets} ${bodyOf(testCase)} ${returns.join(" ")} }`;
};

function build(cases, refused, more) {
  const exports = Object.fromEntries(cases.map((_, index) => [`case${index}`, { returns: "?" }]));
  const options = { policy: { exports }, target: "script", globalName: "program", ...more };
  const { code, diagnostics } = compile(cases.map(exportOf).join("\n"), options);
  if (code)
    return {
      cases,
      program: new Function(`{ ${Object.keys(ENGINE_TIMERS)} }`, `${code}\nreturn program;`)(ENGINE_TIMERS),
    };
  const errors = new Map(diagnostics.filter((d) => d.severity === "error").map((d) => [d.line - 1, d.message]));
  for (const [index, message] of errors) refused(cases[index], message);
  return build(
    cases.filter((_, index) => !errors.has(index)),
    refused,
    more,
  );
}

/** Those that wait are kept apart, so that the others run as programs that do not. */
function* batchesOf(all) {
  for (const cases of [all.filter((testCase) => !waits(testCase)), all.filter(waits)]) {
    for (let first = 0; first < cases.length; first += CASES_PER_PROGRAM)
      yield cases.slice(first, first + CASES_PER_PROGRAM);
  }
}

/**
 * Awaits `visit(testCase, run)` for each case that compiles. `run(probes, argumentsOf)` promises those probes' labelled
 * values, or the error that ended the instance. `argumentsOf(labelled)` gives the case's secrets.
 */
export async function runMonitored(all, visit, refused, options) {
  for (const batch of batchesOf(all)) {
    const { cases, program } = build(batch, refused, options);
    for (const [index, testCase] of cases.entries()) {
      const start = () => program.start({ reveal: true })[`case${index}`];
      await visit(testCase, async (probes, argumentsOf) => {
        const args = argumentsOf(program.labelled);
        const secrets = Object.fromEntries(testCase.secrets.map((name, place) => [name, args[place]]));
        const ask = (run, probe) => run(testCase.probes.indexOf(probe), secrets);
        if (waits(testCase)) return askEach(probes, async (probe) => ask(start(), probe));
        const run = start();
        try {
          return probes.map((probe) => repeatably(() => ask(run, probe)));
        } catch (error) {
          return error;
        }
      });
    }
  }
}

/** Each probe has an instance of its own, since a timer may outlive a call. */
async function askEach(probes, ask) {
  const values = [];
  for (const probe of probes) {
    const { value, error } = await finished(settling(() => ask(probe)));
    if (!value) return error ?? new Error("It never ends.");
    values.push(value);
  }
  return values;
}
