import type * as Js from "acorn";
import { trimmed } from "../../core/build.ts";
import type { Binding, Statement } from "../../core/tree.ts";
import type { Context } from "./context.ts";
import { DEFAULT } from "./link.ts";
import { declaredNames } from "./scope.ts";
import { blockFunctions } from "./sloppy.ts";

/** The statements of a block, or of the single statement that stands in place of one, after those of `start`. */
export function lowerBody(cx: Context, node: Js.Statement, start: readonly Statement[] = []): Statement[] {
  const out = [...start];
  if (node.type === "BlockStatement" || node.type === "FunctionDeclaration") {
    const body = node.type === "BlockStatement" ? node.body : [node];
    const outer = cx.open();
    hoistLexical(cx, body);
    for (const statement of body) cx.statement(statement, out);
    cx.scope = outer;
  } else cx.statement(node, out);
  return trimmed(out);
}

/** Puts a block's `let`, `const`, class and function names in the current scope. */
export function hoistLexical(cx: Context, body: readonly (Js.Statement | Js.ModuleDeclaration)[]): void {
  for (const statement of body) {
    const exported = statement.type === "ExportNamedDeclaration" || statement.type === "ExportDefaultDeclaration";
    const node = exported ? statement.declaration : statement;
    if (node?.type === "VariableDeclaration") hoistVariables(cx, node);
    else if (node?.type === "FunctionDeclaration") hoistNamed(cx, "function", node, node.id);
    else if (node?.type === "ClassDeclaration") hoistNamed(cx, "let", node, node.id);
    else if (statement.type === "ExportDefaultDeclaration") hoistNamed(cx, "const", statement, null);
  }
}

/** Outside strict mode, gives functions in blocks their variables in the current scope, unless `taken` has the name. */
export function hoistBlockFunctions(
  cx: Context,
  body: readonly Js.AnyNode[],
  taken: ReadonlyMap<string, unknown>,
): void {
  for (const node of cx.sloppy ? blockFunctions(body) : []) {
    const { id } = node;
    if (taken.has(id.name) || id.name === "arguments") continue;
    if (!cx.scope.names.has(id.name)) cx.frame.fn.hoisted.push(cx.declare("var", id));
    cx.blockFunctions.set(node, cx.declared(id.name));
  }
}

export function hoistVariables(cx: Context, node: Js.VariableDeclaration): Binding[] {
  if (node.kind === "var") return [];
  return declaredNames(node).map((id) => cx.declare(node.kind === "let" ? "let" : "const", id));
}

function hoistNamed(cx: Context, kind: Binding["kind"], node: Js.Node, id: Js.Identifier | null): void {
  if (id) cx.declare(kind, id);
  else cx.scope.names.set(DEFAULT, cx.generate(kind, "defaultExport", cx.at(node)));
}
