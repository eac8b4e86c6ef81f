// The task that leads: the top level or the running export, and whatever it awaits the moment that it has called it.
// Those take turns in a fixed order, so the order cell leaves them alone. Which they are hangs on no label.

import type { Call, Expression, Fn, Statement } from "../../core/tree.ts";
import { nodesOf, walk } from "../../core/walk.ts";
import { isChaining } from "../builtins/promises.ts";
import type { CallGraph } from "../graph/calls.ts";
import type { Context, Site } from "../graph/nodes.ts";

/** Sets `leads` on each site and each context that does. */
export function findLeads(graph: CallGraph): void {
  const awaited = new Set<object>();
  for (const fn of graph.contextsOf.keys()) for (const node of awaitedIn(fn)) addAwaited(graph, node, awaited);
  const pending: Context[] = [];
  const trail = (site: Site): void => {
    for (const link of site.links) {
      if (!link.callee.leads || link.awaited === "idle" || (site.leads && link.awaited)) continue;
      link.callee.leads = false;
      pending.push(link.callee);
    }
  };
  for (const context of graph.contexts) context.leads = true;
  for (const { sites } of graph.contexts) for (const site of sites) site.leads = awaited.has(site.key);
  for (const { sites } of graph.contexts) sites.forEach(trail);
  for (let context = pending.pop(); context; context = pending.pop()) {
    for (const site of context.sites) {
      site.leads = false;
      trail(site);
    }
  }
}

/** What a function waits for at once, given that its own result is waited for. */
function awaitedIn(fn: Fn): Expression[] {
  const found: Expression[] = [];
  // A `finally` would run beside what is returned through it.
  const followed = new Set<Statement>();
  for (const node of nodesOf(fn)) {
    if (node.type === "Await") found.push(node.argument);
    else if (node.type === "Yield" && node.kind === "delegate" && fn.async) found.push(node);
    else if (node.type === "Intrinsic" && node.name === "linger") found.push(node.args[0]);
    else if (node.type === "Return" && node.value && !fn.generator && !followed.has(node)) found.push(node.value);
    else if (node.type === "Try" && node.finalizer)
      walk([...node.block, ...(node.handler?.body ?? [])], (inner) => inner.type === "Return" && followed.add(inner));
  }
  return found;
}

function addAwaited(graph: CallGraph, root: Expression, awaited: Set<object>): void {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.type === "Conditional") pending.push(node.consequent, node.alternate);
    else if (node.type === "Logical") pending.push(node.right);
    else if (node.type === "Sequence") pending.push(node.expressions.at(-1)!);
    else if (node.type === "Cast") pending.push(node.value);
    else if (node.type === "Yield" && node === root) awaited.add(node);
    else if (node.type === "Call") {
      awaited.add(node);
      const source = sourceOfChain(graph, node);
      if (source) pending.push(source);
    }
  }
}

export const onlyChains = ({ facts, links }: Site): boolean =>
  Boolean(facts.natives?.some(isChaining)) && links.every(({ catcher, direct }) => catcher !== undefined && !direct);

/** In `source.then(f)`, nothing runs between the source's call and the wait, so long as the arguments are plain. */
function sourceOfChain(graph: CallGraph, call: Call): Expression | undefined {
  const { callee, args, receiver } = call;
  const isPlain = (arg: Call["args"][number]): boolean =>
    arg.type === "Closure" ||
    arg.type === "Literal" ||
    arg.type === "Global" ||
    (arg.type === "Variable" && !arg.binding.reassigned);
  if (callee.type !== "Get" || callee.object.type === "Super" || callee.key.kind !== "name" || receiver)
    return undefined;
  const isChain =
    args.every(isPlain) && !graph.facts.get(callee)?.callees && graph.facts.get(call)?.sites.every(onlyChains);
  return isChain ? callee.object : undefined;
}
