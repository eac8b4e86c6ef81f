// Compilers that each lack one rule of waiting. esbuild bundles the real sources, with exact fragments replaced.

import { bundleCompiler, patch } from "../javascript/bundle.js";

/**
 * For each rule, its edits: a file in src/, a fragment that occurs in it once, and what stands for it. In place of a
 * file, `runtime` edits the embedded runtime, whose text has no types.
 */
export const MUTANTS = {};

const escaped = (text) => JSON.stringify(text).slice(1, -1);

export function compilerWithout(rule) {
  const sources = new Map();
  for (const [file, ...edit] of MUTANTS[rule]) {
    const located = file === "runtime" ? ["emit/runtime.generated.ts", ...edit.map(escaped)] : [file, ...edit];
    patch(sources, `The mutant "${rule}"`, ...located);
  }
  return bundleCompiler(sources);
}
