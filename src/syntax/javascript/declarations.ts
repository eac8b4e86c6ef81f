import type * as Js from "acorn";
import { declare, newBinding } from "../../core/build.ts";
import type { Binding, Statement } from "../../core/tree.ts";
import { lowerClass } from "./classes.ts";
import type { Context } from "./context.ts";
import { lowerExpression } from "./expressions.ts";
import { lowerFunction } from "./functions.ts";
import { DEFAULT } from "./link.ts";
import { bind } from "./patterns.ts";
import { declaredNames } from "./scope.ts";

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

export function hoistVariables(cx: Context, node: Js.VariableDeclaration): Binding[] {
  if (node.kind === "var") return [];
  return declaredNames(node).map((id) => cx.declare(node.kind === "let" ? "let" : "const", id));
}

function hoistNamed(cx: Context, kind: Binding["kind"], node: Js.Node, id: Js.Identifier | null): void {
  if (id) cx.declare(kind, id);
  else cx.scope.names.set(DEFAULT, cx.generate(kind, "defaultExport", cx.at(node)));
}

/** Refuses `using`, and gives every name that the declaration binds the label before it. */
export function annotateVariables(cx: Context, node: Js.VariableDeclaration): void {
  if (node.kind === "using" || node.kind === "await using") cx.refuse("using", node, {});
  const tag = cx.tags.take(node.start);
  if (tag) for (const { name } of declaredNames(node)) cx.annotate(cx.declared(name), tag);
}

export function lowerVariables(cx: Context, node: Js.VariableDeclaration, out: Statement[]): void {
  annotateVariables(cx, node);
  const mode = node.kind === "var" ? "assign" : "declare";
  for (const declarator of node.declarations) {
    const { id, init } = declarator;
    const name = id.type === "Identifier" ? id.name : "";
    cx.releaseTemps();
    if (init) bind(cx, id, lowerExpression(cx, init, name), mode, out, cx.at(declarator));
    else if (mode === "declare") out.push(declare(cx.declared(name), undefined, cx.at(declarator)));
  }
}

export function lowerFunctionDeclaration(
  cx: Context,
  node: Js.FunctionDeclaration | Js.AnonymousFunctionDeclaration,
): Statement {
  let binding = cx.declared(node.id?.name ?? DEFAULT);
  // Of two functions with one name, the last is the one that is hoisted; nothing can reach the other.
  if (node.id && binding.at.start !== node.id.start) {
    binding = newBinding("function", node.id.name, cx.frame.fn, cx.at(node.id));
  }
  return { type: "FunctionDeclaration", at: cx.at(node), binding, fn: lowerFunction(cx, node, "default") };
}

export function lowerClassDeclaration(
  cx: Context,
  node: Js.ClassDeclaration | Js.AnonymousClassDeclaration,
): Statement {
  return declare(cx.declared(node.id?.name ?? DEFAULT), lowerClass(cx, node, "default"), cx.at(node));
}

export function lowerDefaultExport(cx: Context, node: Js.ExportDefaultDeclaration): Statement {
  const { declaration } = node;
  cx.tags.forward(node.start, declaration.start);
  if (declaration.type === "FunctionDeclaration") return lowerFunctionDeclaration(cx, declaration);
  if (declaration.type === "ClassDeclaration") return lowerClassDeclaration(cx, declaration);
  return declare(cx.declared(DEFAULT), lowerExpression(cx, declaration, "default"), cx.at(node));
}
