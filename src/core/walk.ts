import { trimmed } from "./build.ts";
import type * as Core from "./tree.ts";

export type CoreNode = Core.Expression | Core.Statement | Core.Spread | Core.Super;

/** Visits nodes and all that lies below them in the same function, parents first, without recursion. */
export function walk(roots: readonly CoreNode[], visit: (node: CoreNode) => void): void {
  const pending = roots.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    visit(node);
    const children = childrenOf(node);
    for (let index = children.length - 1; index >= 0; index--) {
      const child = children[index];
      if (child) pending.push(child);
    }
  }
}

/** Every node of a finished function, parents first. Many stages ask, so the list is kept. */
export function nodesOf(fn: Core.Fn): readonly CoreNode[] {
  if (!fn.nodes) {
    const nodes: CoreNode[] = [];
    walk(fn.body, (node) => nodes.push(node));
    fn.nodes = trimmed(nodes);
  }
  return fn.nodes;
}

const NO_FUNCTIONS: readonly Core.Fn[] = [];

/** The functions that the node itself makes. */
export function functionsIn(node: CoreNode): readonly Core.Fn[] {
  if (node.type === "Closure" || node.type === "FunctionDeclaration") return [node.fn];
  if (node.type !== "Class") return NO_FUNCTIONS;
  return [node.construct, ...node.members.flatMap((member) => (member.type === "Method" ? [member.fn] : []))];
}

const NO_CHILDREN: readonly CoreNode[] = [];

const keyOf = (key: Core.Key): Core.Expression | undefined => (key.kind === "computed" ? key.expression : undefined);

/**
 * The children of a node that run as part of the same function, in source order, with gaps where an optional one is
 * absent. The bodies of nested functions are left out: `Program.functions` lists them all.
 */
export function childrenOf(node: CoreNode): readonly (CoreNode | null | undefined)[] {
  switch (node.type) {
    case "Literal":
    case "RegExp":
    case "TemplateStrings":
    case "Variable":
    case "Global":
    case "Update":
    case "Closure":
    case "Receive":
    case "FunctionDeclaration":
    case "Jump":
      return NO_CHILDREN;
    case "Template":
      return [node.prefix, node.expression];
    case "Unary":
    case "Await":
    case "Yield":
    case "Spread":
      return [node.argument];
    case "Binary":
    case "Logical":
      return [node.left, node.right];
    case "Conditional":
      return [node.test, node.consequent, node.alternate];
    case "Sequence":
      return node.expressions;
    case "Assign":
    case "Cast":
    case "Send":
    case "Declare":
    case "Return":
    case "Throw":
      return [node.value];
    case "Unpack":
      return [node.source];
    case "Super":
      return [node.this];
    case "Get":
    case "Delete":
      return [node.object, keyOf(node.key)];
    case "Put":
      return [node.object, keyOf(node.key), node.value];
    case "HasPrivate":
      return [node.object];
    case "Call":
      return [node.callee, node.receiver, ...node.args];
    case "New":
      return [node.callee, ...node.args];
    case "SuperCall":
    case "Intrinsic":
      return node.args;
    case "Array":
      return node.elements;
    case "Object": {
      const children: (CoreNode | undefined)[] = [];
      for (const part of node.properties) {
        if (part.type === "Spread") children.push(part);
        else children.push(keyOf(part.key), part.value);
      }
      return children;
    }
    case "Class":
      return [node.heritage, ...node.members.flatMap(memberChildren)];
    case "Evaluate":
      return [node.expression];
    case "Block":
      return node.body;
    case "If":
      return [node.test, ...node.consequent, ...node.alternate];
    case "Loop":
      return node.kind === "do" ? [...node.body, node.test] : [...node.init, node.test, node.update, ...node.body];
    case "ForEach":
      return [node.source, ...node.body];
    case "Switch":
      return [node.discriminant, ...node.cases.flatMap(({ test, body }) => [test, ...body])];
    case "Try":
      return [...node.block, ...(node.handler?.body ?? []), ...(node.finalizer ?? [])];
  }
}

function memberChildren(member: Core.Class["members"][number]): (CoreNode | undefined)[] {
  switch (member.type) {
    case "Method":
      return [keyOf(member.key)];
    case "PrivateField":
      return [member.initial];
    case "StaticField":
      return [keyOf(member.key), member.value];
    case "StaticBlock":
      return member.body;
  }
}
