import type { Binding } from "../../core/tree.ts";
import { nodesOf } from "../../core/walk.ts";
import type { CallGraph } from "../graph/calls.ts";

/**
 * The variables that the engine fills and for which no value was predicted in any context. The parameters of a function
 * that only the program's own calls enter hold the values of other expressions, which have traps of their own.
 */
export function vacantVariables(graph: CallGraph, indirect: ReadonlySet<unknown>): Set<Binding> {
  const vacant = new Set<Binding>();
  for (const [fn, contexts] of graph.contextsOf) {
    const consider = (binding: Binding | null | undefined): void => {
      if (binding && contexts.every(({ variables }) => !variables.get(binding)?.items.length)) vacant.add(binding);
    };
    if (indirect.has(fn)) [...fn.params, fn.this].forEach(consider);
    for (const node of nodesOf(fn)) {
      if (node.type === "ForEach") consider(node.binding);
      else if (node.type === "Unpack") node.targets.forEach(consider);
      else if (node.type === "Try") consider(node.handler?.binding);
    }
  }
  return vacant;
}
