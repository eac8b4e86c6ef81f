// What loading must know of a file before any name in it is resolved.

import type * as Js from "acorn";
import { constantText, memberName } from "./names.ts";
import { boundNames } from "./scope.ts";

/** Visits each node in source order, without recursion. If `visit` gives `false`, the node's children are skipped. */
export function eachNode(
  roots: readonly Js.AnyNode[],
  visit: (node: Js.AnyNode, parent: Js.AnyNode | undefined) => unknown,
): void {
  const pending = roots.map((root): [Js.AnyNode, Js.AnyNode?] => [root]).reverse();
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, parent] = next;
    if (visit(node, parent) === false) continue;
    const children: Js.AnyNode[] = Object.values(node).flat();
    for (const child of children.reverse()) if (typeof child?.type === "string") pending.push([child, node]);
  }
}

export const isFunction = (node: Js.AnyNode): node is Extract<Js.AnyNode, Js.Function> =>
  node.type === "FunctionDeclaration" || node.type === "FunctionExpression" || node.type === "ArrowFunctionExpression";

/** Whether any node outside the functions passes the test. */
export function hasAtTopLevel(body: readonly Js.AnyNode[], test: (node: Js.AnyNode) => boolean): boolean {
  let found = false;
  eachNode(body, (node) => !(found ||= test(node)) && !isFunction(node));
  return found;
}

export const awaitsAtTopLevel = (body: readonly Js.AnyNode[]): boolean =>
  hasAtTopLevel(body, (node) => node.type === "AwaitExpression" || (node.type === "ForOfStatement" && node.await));

export const isNamed = (node: Js.AnyNode, name: string): boolean => node.type === "Identifier" && node.name === name;

/** The specifier of `require("…")` or `module.require("…")`. */
export function requestOf(node: Js.AnyNode | null | undefined): string | undefined {
  if (node?.type !== "CallExpression") return undefined;
  const { callee } = node;
  const ofModule =
    callee.type === "MemberExpression" && isNamed(callee.object, "module") && memberName(callee) === "require";
  return ofModule || isNamed(callee, "require") ? constantText(node.arguments[0]) : undefined;
}

const WRAPPER_NAMES: ReadonlySet<string> = new Set(["exports", "require", "module", "__filename", "__dirname"]);

export interface Survey {
  /** The calls that look like a `require` of a literal, by specifier. */
  requests: Map<string, Js.Node>;
  /** Whether it surely uses one of the names that only CommonJS has. */
  usesWrapper: boolean;
  /** Whether it may use `module` for more than its `exports`. */
  inspectsModule: boolean;
  /** Whether it may give `require` to a function. */
  handsRequire: boolean;
}

export function survey(body: readonly Js.AnyNode[]): Survey {
  const requests = new Map<string, Js.Node>();
  const [used, declared] = [new Set<string>(), new Set<string>()];
  let [inspectsModule, handsRequire] = [false, false];
  eachNode(body, (node, parent) => {
    const specifier = requestOf(node);
    if (specifier !== undefined && !requests.has(specifier)) requests.set(specifier, node);
    for (const { name } of declaredBy(node)) declared.add(name);
    if (node.type !== "Identifier" || !WRAPPER_NAMES.has(node.name) || !isUse(node, parent!)) return;
    used.add(node.name);
    handsRequire ||= node.name === "require" && parent!.type === "CallExpression" && parent!.callee !== node;
    inspectsModule ||=
      node.name === "module" && (parent!.type !== "MemberExpression" || memberName(parent!) !== "exports");
  });
  return { requests, usesWrapper: [...used].some((name) => !declared.has(name)), inspectsModule, handsRequire };
}

/** The names that the node itself declares, in whatever scope. */
export function declaredBy(node: Js.AnyNode): Js.Identifier[] {
  const own = "id" in node ? node.id : node.type === "CatchClause" ? node.param : undefined;
  return [own, ...(isFunction(node) ? node.params : [])].flatMap((target) => (target ? boundNames(target) : []));
}

/** Whether a name stands for a variable whose value matters, as a key, a label and the subject of `typeof` do not. */
function isUse(id: Js.Identifier, parent: Js.AnyNode): boolean {
  if (parent.type === "UnaryExpression") return parent.operator !== "typeof";
  if (parent.type === "MemberExpression") return parent.computed || parent.object === id;
  return "computed" in parent ? parent.computed || parent.value === id : !("label" in parent);
}
