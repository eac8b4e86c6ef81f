// The analysis does not follow `undefined`, so it cannot tell from values that an optional callback is there.

import type { Binding, Expression, Fn, Spread } from "../../core/tree.ts";
import { nodesOf } from "../../core/walk.ts";

/** Constants may be defined by one another in a circle. */
const MAX_STEPS = 4;

/** Whether the text shows that this gives a function, if it gives anything: as `byName` or `by("name")` may. */
export function isSurelyFunction(node: Expression | Spread | undefined, steps = MAX_STEPS): boolean {
  const value = node && definitionOf(node, steps);
  if (value?.type === "Closure") return true;
  if (value?.type !== "Call" || steps === 0) return false;
  const maker = definitionOf(value.callee, steps);
  return maker?.type === "Closure" && returnsFunction(maker.fn, steps - 1);
}

const returnsFunction = (fn: Fn, steps: number): boolean =>
  fn.body.at(-1)?.type === "Return" &&
  nodesOf(fn).every((node) => node.type !== "Return" || isSurelyFunction(node.value, steps));

function definitionOf(node: Expression | Spread, steps: number): Expression | Spread | undefined {
  if (node.type !== "Variable") return node;
  const value = steps > 0 ? initialValueOf(node.binding) : undefined;
  return value && definitionOf(value, steps - 1);
}

/** The one value that a variable ever has. */
function initialValueOf(binding: Binding): Expression | undefined {
  if (binding.reassigned || !["const", "let", "function"].includes(binding.kind)) return undefined;
  const declarations = nodesOf(binding.owner).filter(
    (node) => (node.type === "Declare" || node.type === "FunctionDeclaration") && node.binding === binding,
  );
  const [node] = declarations;
  if (declarations.length !== 1) return undefined;
  if (node.type === "FunctionDeclaration") return { type: "Closure", fn: node.fn, at: node.at };
  return node.type === "Declare" ? node.value : undefined;
}
