// One search with every hole put back serves them all: each finding is then tried on a compiler with just one.

import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { bundleCompiler, importBundled } from "../properties/javascript/bundle.js";
import { HOLES, sourcesWith } from "./holes.js";
import { sharedLoader } from "./runtime.js";
import { findingIn, fuzz, sweep } from "./search.js";

const FIXTURES = new URL("../../fixtures/", import.meta.url);
const NAMES = Object.keys(HOLES);

async function compilers() {
  const holed = new Map();
  for (const name of NAMES) holed.set(name, await bundleCompiler(sourcesWith([name])));
  return { intact: await bundleCompiler(), holed };
}

/** The holes whose own fixtures do not fail with them, or fail without them. A search for those would mean nothing. */
export async function idleHoles() {
  const { casesIn } = await importBundled(fileURLToPath(new URL("../support/cases.js", import.meta.url)));
  const files = readdirSync(FIXTURES, { recursive: true }).filter((file) => file.endsWith(".md"));
  const cases = files.flatMap((file) => casesIn(new URL(file, FIXTURES)));
  const { intact, holed } = await compilers();
  const idle = [];
  for (const name of NAMES) {
    const text = cases.find((found) => found.name === name)?.body;
    const failsWith = (compile, selfCheck) => findingIn({ text, outputs: [""], options: { selfCheck } }, compile);
    const fails = async (compile) => (await failsWith(compile, true)) ?? failsWith(compile, false);
    if (!text || (await fails(intact)) || !(await fails(holed.get(name)))) idle.push(name);
  }
  return idle;
}

/** Sweeps, or with `numRuns` generates. For each hole not yet `known`, gives a program that fails only with it. */
export async function findHoles({ known = [], ...settings }) {
  const search = settings.numRuns ? fuzz : sweep;
  const sources = sourcesWith(NAMES);
  const { tables, findings } = await search(await bundleCompiler(sources), {
    ...settings,
    load: await sharedLoader(sources),
  });
  const { intact, holed } = await compilers();
  for (const name of known) holed.delete(name);
  const found = [];
  for (const { program } of findings.toSorted((a, b) => a.program.text.length - b.program.text.length)) {
    if (await findingIn(program, intact)) continue;
    // One hole's trap can hide another's leak in the same program, so each that is still missing is tried.
    for (const [name, compile] of holed) {
      const finding = await findingIn(program, compile);
      if (!finding) continue;
      found.push({ name, kind: finding.kind, program });
      holed.delete(name);
    }
  }
  return { compiled: tables.Programs.compiled, found };
}
