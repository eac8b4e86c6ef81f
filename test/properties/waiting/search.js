// Checks random programs, and describes the ones that fail.

import { inspect } from "node:util";
import { format } from "prettier";
import { Dice } from "../javascript/sketches.js";
import { generate, sourceOf, twinOf } from "./programs.js";
import { checkAll, isStopped, Violation } from "./properties.js";
import { shrink } from "./shrink.js";

export function* programsFrom({ seed, numRuns }) {
  const dice = new Dice({ seed, choices: Infinity });
  for (let count = 0; count < numRuns; count++) yield generate(dice.below(2 ** 31));
}

async function violationOf(check, program) {
  try {
    await check(program);
  } catch (error) {
    if (error instanceof Violation) return error;
    throw error;
  }
}

const kindOf = (violation) => violation && `${violation.property} ${violation.symptom}`;

/** Yields `{ program, violation, number }` for the first program that fails `check` in each way. */
export async function* search(check, settings) {
  const seen = new Set();
  let number = 0;
  for (const program of programsFrom(settings)) {
    number++;
    const violation = await violationOf(check, program);
    if (!violation || seen.has(kindOf(violation))) continue;
    seen.add(kindOf(violation));
    yield { program, violation, number };
  }
}

/** The same finding in a small program, formatted unless that hides the fault. */
export async function reduce(check, finding) {
  const fails = async (program) => kindOf(await violationOf(check, program)) === kindOf(finding.violation);
  const small = await shrink(finding.program, fails);
  const tidy = {
    ...small,
    text: (await format(small.text, { parser: "acorn", printWidth: 120 })).replace(/\n+/g, "\n").trim(),
  };
  const program = (await fails(tidy)) ? tidy : small;
  return { ...finding, program, violation: (await violationOf(check, program)) ?? finding.violation };
}

/** A module that can be pasted into a file, with as much of the policy as it needs. */
export function describe({ program, violation, number }, seed) {
  const { text, policy, calls, queues } = program;
  const host = Object.entries(policy.host).filter(([name]) => text.includes(`host.${name}(`));
  const twin = twinOf(program).text;
  return [
    `${violation.property} Program ${number} from seed ${seed} shrinks to:\n`,
    sourceOf(program),
    `// policy: ${JSON.stringify({ ...policy, host: Object.fromEntries(host) })}`,
    ...(calls.length > 0 ? [`// calls, ${queues ? "all at once" : "one by one"}: ${JSON.stringify(calls)}`] : []),
    ...(twin === text ? [] : [`\nLess precise:\n${twin}`]),
    `\n${inspect(violation.details, { depth: 6, breakLength: 120 })}\n`,
  ].join("\n");
}

/** Checks every property, counts what became of the programs, and ends after `cases` different findings. */
export async function survey(compile, { cases = 1, ...settings }) {
  const fates = { "too long": 0, rejected: 0, stopped: 0, errored: 0, "ran to the end": 0 };
  const programs = { generated: 0, ...fates, "had a less precise twin": 0, "had exports": 0 };
  const runs = { made: 0, stopped: 0, errored: 0, "ran to the end": 0 };
  const check = (program) => checkAll(program, compile);
  async function count(program) {
    programs.generated++;
    const result = await check(program);
    programs[result.fate]++;
    if (result.hasTwin) programs["had a less precise twin"]++;
    if (program.calls.length > 0) programs["had exports"]++;
    runs.made += result.runs.length;
    for (const run of result.runs) runs[!run.ending ? "ran to the end" : isStopped(run) ? "stopped" : "errored"]++;
  }
  const failures = [];
  for await (const finding of search(count, settings)) {
    if (failures.push(describe(await reduce(check, finding), settings.seed)) === cases) break;
  }
  const failure = failures.join("\n") || undefined;
  return { tables: { Programs: programs, "Runs of optimised code": runs }, failure };
}
