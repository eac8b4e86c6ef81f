import type * as Js from "acorn";
import { declare, newBinding } from "../../core/build.ts";
import type { Statement } from "../../core/tree.ts";
import { lowerClass } from "./classes.ts";
import type { Context } from "./context.ts";
import { lowerFunction } from "./functions.ts";
import { DEFAULT } from "./link.ts";
import { bind } from "./patterns.ts";
import { declaredNames } from "./scope.ts";

/** Refuses `using`, and gives every name that the declaration binds the label before it. */
export function annotateVariables(cx: Context, node: Js.VariableDeclaration): void {
  if (node.kind === "using" || node.kind === "await using") cx.refuse("using", node, {});
  // A declaration of the markers has lost its names, so a tag before it is left to be reported.
  const tag = node.declarations.length > 0 ? cx.tags.take(node.start) : undefined;
  if (tag) for (const { name } of declaredNames(node)) cx.annotate(cx.declared(name), tag);
}

export function lowerVariables(cx: Context, node: Js.VariableDeclaration, out: Statement[]): void {
  annotateVariables(cx, node);
  const mode = node.kind === "var" ? "assign" : "declare";
  for (const declarator of node.declarations) {
    const { id, init } = declarator;
    const name = id.type === "Identifier" ? id.name : "";
    cx.releaseTemps();
    if (init) bind(cx, id, cx.expression(init, name), mode, out, cx.at(declarator));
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
  cx.hoistedTo.push(cx.scope);
  const fn = lowerFunction(cx, node, "default");
  cx.hoistedTo.pop();
  return { type: "FunctionDeclaration", at: cx.at(node), binding, fn };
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
  return declare(cx.declared(DEFAULT), cx.expression(declaration, "default"), cx.at(node));
}
