// Runs cases under the monitor, many to a program.

import { compile } from "../../../src/compile.ts";
import { bodyOf, repeatably } from "./observations.js";

/** Few enough that every call gets a context of its own. */
const CASES_PER_PROGRAM = 40;

const exportOf = (testCase, index) => {
  const returns = testCase.probes.map((probe, which) => `if (which === ${which}) return ${probe};`);
  // In a record each has a label of its own. Late arguments share one, which would hide a missing label.
  const secrets = `const { ${testCase.secrets} } = secrets;`;
  return `export function case${index}(which, secrets) { ${secrets} ${bodyOf(testCase)} ${returns.join(" ")} }`;
};

function build(cases, refused, more) {
  const exports = Object.fromEntries(cases.map((_, index) => [`case${index}`, { returns: "?" }]));
  const options = { policy: { exports }, target: "script", globalName: "program", ...more };
  const { code, diagnostics } = compile(cases.map(exportOf).join("\n"), options);
  if (code) return { cases, program: new Function(`${code}\nreturn program;`)() };
  const errors = new Map(diagnostics.filter((d) => d.severity === "error").map((d) => [d.line - 1, d.message]));
  for (const [index, message] of errors) refused(cases[index], message);
  return build(
    cases.filter((_, index) => !errors.has(index)),
    refused,
    more,
  );
}

/**
 * Calls `visit(testCase, run)` for each case that compiles. `run(probes, argumentsOf)` gives those probes' labelled
 * values, or the error that ended the instance. `argumentsOf(labelled)` gives the case's secrets.
 */
export function runMonitored(all, visit, refused, options) {
  for (let first = 0; first < all.length; first += CASES_PER_PROGRAM) {
    const { cases, program } = build(all.slice(first, first + CASES_PER_PROGRAM), refused, options);
    cases.forEach((testCase, index) =>
      visit(testCase, (probes, argumentsOf) => {
        const run = program.start({ reveal: true })[`case${index}`];
        try {
          const args = argumentsOf(program.labelled);
          const secrets = Object.fromEntries(testCase.secrets.map((name, place) => [name, args[place]]));
          return probes.map((probe) => repeatably(() => run(testCase.probes.indexOf(probe), secrets)));
        } catch (error) {
          return error;
        }
      }),
    );
  }
}
