// Compilers that each lack one rule of waiting. esbuild bundles the real sources, with exact fragments replaced.

import { bundleCompiler, patch } from "../javascript/bundle.js";

/**
 * For each rule, its edits: a file in src/, a fragment that occurs in it once, and what stands for it. In place of a
 * file, `runtime` edits the embedded runtime, whose text has no types.
 */
export const MUTANTS = {
  "the order cell": [["runtime", "label & ~this.#order && this.#ordering[cell]", "false"]],
  // It stays raised, so the tasks that start later are taken to have its label already.
  "the fall of the order cell": [["runtime", "this.#order = 0;", ""]],
  "the test of which task leads": [["analysis/results/leads.ts", "awaited.has(site.key)", "true"]],
  "ordered delivery": [
    [
      "runtime",
      "if (deliveries.first === this) this.#loop.advance();",
      "this.#loop.advance(() => (deliveries.remove(this), this.run()));",
    ],
  ],
  "the second resolution of what is adopted": [["analysis/builtins/settling.ts", "[value, adopted]", "[value]"]],
  "the clock's label": [["analysis/builtins/timers.ts", "job.raise(BOTTOM, op.environment.graph.clock);", ""]],
  "a promise's status": [["analysis/constraints/waiting.ts", "op.site.throwsBy(status);", ""]],
  "a generator's position": [
    ["analysis/constraints/waiting.ts", "op.raise(BOTTOM, generator!.field(STATE).cell);", ""],
  ],
  "the `catches` raise": [["evidence/risks.ts", "if (!b.analysis.catches) return [];", "return [];"]],
  "the bound on what is caught": [["runtime", "label & ~bound && !unread[id] && ports & 1 << id % 30", "false"]],
};

const escaped = (text) => JSON.stringify(text).slice(1, -1);

export function compilerWithout(rule) {
  const sources = new Map();
  for (const [file, ...edit] of MUTANTS[rule]) {
    const located = file === "runtime" ? ["emit/runtime.generated.ts", ...edit.map(escaped)] : [file, ...edit];
    patch(sources, `The mutant "${rule}"`, ...located);
  }
  return bundleCompiler(sources);
}
