// Compilers that each lack one rule. They exist only here: esbuild bundles the real sources, and a plugin puts one
// exact fragment of each rule behind a switch.

import { bundleCompiler, patch } from "./bundle.js";

/** For each rule: a file, an expression that occurs in it once, and what stands for it when the rule is removed. */
export const MUTANTS = {
  // Only the arm that runs takes the pc, as in the paper's naive monitor.
  "write sets": [
    [
      "evidence/decisions.ts",
      "raiseWriteSet(governed, clock, [scope.pc], at)",
      "raiseWriteSet({ ...governed, variables: new Set() }, clock, [scope.pc], at)",
    ],
    [
      "evidence/variables.ts",
      "assignLocal(b, localOf(b, binding), value, at)",
      "assignLocal(b, localOf(b, binding), [...value, ...b.pc], at)",
    ],
  ],
  "early exits": [["evidence/statements.ts", "b.targets.get(node.target)![node.kind]", "undefined"]],
  "transitive writes": [["analysis/results/wiring.ts", "site.raise(control, writes)", "undefined"]],
  "secret references": [["analysis/operations/writes.ts", "op.raise(where, field.cell)", "undefined"]],
  shape: [["analysis/results/wiring.ts", "this.#shapes.alwaysHas(object, key)", "true"]],
  "choice of callee": [["evidence/members.ts", "[callee]", "[NONE]"]],
  exceptions: [["analysis/results/wiring.ts", "this.summaryOf(callee).cells.escape?.leadTo(escape)", "undefined"]],
  callbacks: [["analysis/builtins/invocation.ts", "flow(fn.values, fn.label, times)", "fn"]],
  "the deep output check": [
    ["analysis/constraints/expressions.ts", 'deepLabel(op, subject, name === "copy")', "subject.label"],
  ],
};

function patchedSources() {
  const sources = new Map();
  for (const [rule, patches] of Object.entries(MUTANTS)) {
    for (const [file, fragment, replacement] of patches) {
      const switched = `removedRule(${JSON.stringify(rule)}, () => ${replacement}, () => ${fragment})`;
      patch(sources, `The mutant "${rule}"`, file, fragment, switched);
    }
  }
  return sources;
}

/** Gives `compilerWithout(rule)`. One bundle serves them all, so the engine warms up once. */
export async function buildMutants() {
  let removed;
  const removedRule = (rule, without, original) => (rule === removed ? without() : original());
  const compile = await bundleCompiler(patchedSources(), { removedRule });
  return (rule) => (source, options) => {
    removed = rule;
    return compile(source, options);
  };
}
