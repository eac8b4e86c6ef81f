import type { Binding, Fn } from "../../core/tree.ts";
import { childrenOf, nodesOf, type CoreNode } from "../../core/walk.ts";
import { messageOf, type Refusal } from "../../diagnostics/diagnostic.ts";
import type { CallGraph } from "../graph/calls.ts";
import type { SiteKey } from "../graph/facts.ts";
import type { Site } from "../graph/nodes.ts";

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

/** The message of each trap that stands before a refused site, by the node or the function's body that it precedes. */
export function trappedPlaces(refusals: [Site, Refusal][]): Map<object, string> {
  const messages = new Map(refusals.map(([{ key }, refusal]) => [key, messageOf(refusal)]));
  const functions = new Map(refusals.map(([{ key, context }]) => [key, context.fn]));
  return new Map([...functions].map(([key, fn]) => [placeOf(key, fn), messages.get(key)!]));
}

/** A site that is only a part of a node, as a key or a spread is, has no place of its own. */
function placeOf(key: SiteKey, fn: Fn): object {
  const holds = (node: CoreNode): boolean =>
    node.type === "Template"
      ? node.prefix === key
      : partsOf(node).some((part) => part === key || (part && "key" in part && part.key === key));
  const nodes = nodesOf(fn);
  const holder = nodes.find(holds);
  if (holder) return placeOf(holder, fn);
  return nodes.includes(key as CoreNode) ? key : fn.body;
}

function partsOf(node: CoreNode): readonly (object | null)[] {
  if (node.type === "Object") return node.properties;
  if (node.type === "Class") return node.members;
  if (node.type === "Unpack") return node.targets;
  return "key" in node ? [node.key] : childrenOf(node).filter((child) => child?.type === "Spread");
}
