import type { Analysis, ContextSummary } from "../analysis/results/model.ts";
import type { Fn } from "../core/tree.ts";
import { nodesOf } from "../core/walk.ts";

/**
 * How a function holds its two bodies.
 * - `aside`: the monitored one is a function of its own, so the plain one stays small enough to inline.
 * - `twin`: the plain one is a second function, which plain code calls directly. For recursion, where a second frame
 *   per call would halve the depth.
 * - `inline`: both are in one function, for what can be neither.
 */
export type Form = "aside" | "twin" | "inline";

export function formsOf(analysis: Analysis, copied: ReadonlySet<Fn>): Map<Fn, Form> {
  const recursive = recursiveFunctions(analysis);
  const declared = new Set<Fn>();
  const anchored = new Set<Fn>();
  for (const fn of copied.size > 0 ? analysis.program.functions : []) {
    nodesOf(fn).forEach((node) => {
      if (node.type === "FunctionDeclaration" && !node.binding.reassigned) declared.add(node.fn);
      if (node.type === "Super") anchored.add(node.this.binding.owner);
      // Even one that never calls `super` has no `this` to pass on.
      if (node.type === "Class" && node.heritage) anchored.add(node.construct);
    });
  }
  const formOf = (fn: Fn): Form => {
    if (anchored.has(fn) || fn.arguments || fn.newTarget) return "inline";
    if (!recursive.has(fn)) return "aside";
    return declared.has(fn) && !fn.this ? "twin" : "inline";
  };
  return new Map([...copied].map((fn) => [fn, formOf(fn)]));
}

/** A recursive call re-enters a context above it. A context that is shared among callers may be recursive too. */
function recursiveFunctions({ contextsOf }: Analysis): Set<Fn> {
  const recursive = new Set<Fn>();
  for (const context of [...contextsOf.values()].flat()) {
    if (context.entrances.length < 2) continue;
    recursive.add(context.fn);
    for (const entrance of context.caller ? context.entrances.slice(1) : []) {
      let above: ContextSummary | undefined = entrance.context;
      for (; above && above !== context; above = above.caller) recursive.add(above.fn);
    }
  }
  return recursive;
}
