// Cases in the form that engines and bundlers take.

import { readdirSync } from "node:fs";
import fc from "fast-check";
import { casesIn, compileCase } from "../support/cases.js";

// Under a policy that labels the secrets, the compiler erases different code from when they are labelled at run time.
export const MODES = {
  optimised: {},
  unoptimised: { optimize: false },
  "self-checking": { selfCheck: true },
  "under a policy": { policy: { inputs: { h: "secret", pin: "secret", word: "secret" } } },
};

/** Every fixture, in every mode. */
export const fixtures = () =>
  ["cases", "regressions"].flatMap((folder) => {
    const url = new URL(`../../fixtures/${folder}/`, import.meta.url);
    const files = readdirSync(url).filter((name) => name.endsWith(".md"));
    return files.flatMap((file) => inEveryMode(casesIn(new URL(file, url)), `${folder}/${file}`));
  });

export const inEveryMode = (cases, file) =>
  cases.flatMap(({ name, ...example }) =>
    Object.entries(MODES).map(([mode, options]) => ({ ...example, name: `${file}: ${name} (${mode})`, options })),
  );

export const sliceOf = (cases, size, seed) =>
  fc.sample(fc.shuffledSubarray(cases, { minLength: size, maxLength: size }), { seed, numRuns: 1 })[0];

/** Compiles each `{ kind, body }` with `options`, and with its own `options` if it has any. */
export const compileAll = (cases, options) =>
  cases.map((example) => {
    const { code, diagnostics } = compileCase(example, { ...options, ...example.options });
    return { ...example, code, diagnostics };
  });

/** A line for each case that an engine or a bundler found fault with. */
export const failuresOf = (cases, faults) =>
  faults.flatMap((fault, id) => (fault ? `${cases[id].name}: ${fault}` : []));
