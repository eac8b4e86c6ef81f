import type * as Js from "acorn";
import * as build from "../../core/build.ts";
import type * as Core from "../../core/tree.ts";
import type { Statement } from "../../core/tree.ts";
import { hoistLexical, lowerBody } from "./blocks.ts";
import type { Context } from "./context.ts";
import * as declarations from "./declarations.ts";
import { lowerFor, lowerForEach, lowerWhile } from "./loops.ts";
import { bind } from "./patterns.ts";
import { boundNames } from "./scope.ts";

/** Appends to `out`. `labels` are those written directly before a loop or a switch. */
export function lowerStatement(
  cx: Context,
  node: Js.Statement | Js.ModuleDeclaration,
  out: Statement[],
  labels: readonly string[] = [],
): unknown {
  cx.releaseTemps();
  cx.shared.reached = cx.at(node);
  switch (node.type) {
    case "ExpressionStatement":
      return lowerExpressionStatement(cx, node, out);
    case "VariableDeclaration":
      return declarations.lowerVariables(cx, node, out);
    case "FunctionDeclaration": {
      out.push(declarations.lowerFunctionDeclaration(cx, node));
      const outer = cx.blockFunctions.get(node);
      const at = cx.at(node);
      return outer && out.push(build.evaluate(build.assign(outer, cx.read(cx.declared(node.id.name), at), at)));
    }
    case "WithStatement":
      return out.push(
        build.evaluate(cx.refuse("sloppy-mode", node, { what: "`with`", instead: "Name the object at each use." })),
      );
    case "ClassDeclaration":
      return out.push(declarations.lowerClassDeclaration(cx, node));
    case "ReturnStatement":
      return out.push(lowerReturn(cx, node));
    case "ThrowStatement":
      return out.push({ type: "Throw", at: cx.at(node), value: cx.expression(node.argument) });
    case "BlockStatement":
      return out.push(build.block(lowerBody(cx, node), cx.at(node)));
    case "IfStatement":
      return lowerIf(cx, node, out);
    case "WhileStatement":
    case "DoWhileStatement":
      return out.push(lowerWhile(cx, node, labels));
    case "ForStatement":
      return out.push(lowerFor(cx, node, labels));
    case "ForInStatement":
    case "ForOfStatement":
      return out.push(lowerForEach(cx, node, labels));
    case "SwitchStatement":
      return out.push(lowerSwitch(cx, node, labels));
    case "LabeledStatement":
      return lowerLabelled(cx, node, out);
    case "BreakStatement":
    case "ContinueStatement":
      return out.push(lowerJump(cx, node));
    case "TryStatement":
      return out.push(lowerTry(cx, node));
    case "ExportDefaultDeclaration":
      return out.push(declarations.lowerDefaultExport(cx, node));
    case "ExportNamedDeclaration":
      if (!node.declaration) return;
      cx.tags.forward(node.start, node.declaration.start);
      return lowerStatement(cx, node.declaration, out);
    // Imports are linked beforehand.
    case "ImportDeclaration":
    case "ExportAllDeclaration":
    case "EmptyStatement":
    case "DebuggerStatement":
      return;
  }
}

function lowerExpressionStatement(cx: Context, node: Js.ExpressionStatement, out: Statement[]): void {
  const { expression } = node;
  if (node.directive !== undefined) return;
  if (expression.type === "AssignmentExpression" && expression.left.type.endsWith("Pattern")) {
    bind(cx, expression.left, cx.expression(expression.right), "assign", out);
  } else out.push(build.evaluate(cx.effect(expression), cx.at(node)));
}

function lowerReturn(cx: Context, node: Js.ReturnStatement): Statement {
  const value = node.argument ? cx.expression(node.argument) : undefined;
  const { async, generator } = cx.frame.fn;
  return build.returns(value && async && generator ? build.awaiting(value, value.at) : value, cx.at(node));
}

/** Follows `else if` in a loop, so a long chain costs no stack. */
function lowerIf(cx: Context, first: Js.IfStatement, out: Statement[]): void {
  let node: Js.Statement | null | undefined = first;
  let last: Core.If | undefined;
  for (; node?.type === "IfStatement"; node = node.alternate) {
    cx.releaseTemps();
    const branch = build.branch(cx.expression(node.test), lowerBody(cx, node.consequent), [], cx.at(node));
    if (last) last.alternate = [branch];
    else out.push(branch);
    last = branch;
  }
  if (node) last!.alternate = lowerBody(cx, node);
}

function lowerSwitch(cx: Context, node: Js.SwitchStatement, labels: readonly string[]): Statement {
  const discriminant = cx.expression(node.discriminant);
  const statement: Core.Switch = { type: "Switch", at: cx.at(node), label: labels[0], discriminant, cases: [] };
  const outer = cx.open();
  for (const { consequent } of node.cases) hoistLexical(cx, consequent);
  cx.frame.targets.push({ labels, statement });
  for (const { test, consequent } of node.cases) {
    cx.releaseTemps();
    const body: Statement[] = [];
    statement.cases.push({ test: test ? cx.expression(test) : undefined, body });
    for (const inner of consequent) lowerStatement(cx, inner, body);
  }
  cx.frame.targets.pop();
  cx.scope = outer;
  return statement;
}

/** Several labels on one statement all print as the first. */
function lowerLabelled(cx: Context, node: Js.LabeledStatement, out: Statement[]): void {
  const labels: string[] = [];
  let body: Js.Statement = node;
  for (; body.type === "LabeledStatement"; body = body.body) labels.push(body.label.name);
  if (body.type === "FunctionDeclaration") {
    // It is hoisted, so its trap is too.
    cx.refuse("sloppy-mode", node, { what: "A label on a function", instead: "Remove the label." });
    return;
  }
  if (/^(?:For|While|DoWhile|Switch)/.test(body.type)) {
    lowerStatement(cx, body, out, labels);
    return;
  }
  const statement: Core.Block = { type: "Block", at: cx.at(node), label: labels[0], body: [] };
  cx.frame.targets.push({ labels, statement });
  statement.body = lowerBody(cx, body);
  cx.frame.targets.pop();
  out.push(statement);
}

function lowerJump(cx: Context, node: Js.BreakStatement | Js.ContinueStatement): Statement {
  const kind = node.type === "BreakStatement" ? "break" : "continue";
  const { label } = node;
  const target = cx.frame.targets.findLast(({ labels, statement: { type } }) =>
    label ? labels.includes(label.name) : type !== "Block" && (kind === "break" || type !== "Switch"),
  )!;
  return { type: "Jump", at: cx.at(node), kind, target: target.statement, labelled: Boolean(label) };
}

function lowerTry(cx: Context, node: Js.TryStatement): Statement {
  cx.frame.tries++;
  const block = lowerBody(cx, node.block);
  const handler = node.handler ? lowerHandler(cx, node.handler) : undefined;
  cx.frame.tries--;
  const finalizer = node.finalizer ? lowerBody(cx, node.finalizer) : undefined;
  return { type: "Try", at: cx.at(node), block, handler, finalizer };
}

function lowerHandler(cx: Context, { param, body }: Js.CatchClause): Core.Try["handler"] {
  if (!param) return { body: lowerBody(cx, body) };
  const outer = cx.open();
  const tag = cx.tags.take(param.start);
  const declared = boundNames(param).map((id) => cx.declare("let", id));
  for (const binding of declared) cx.annotate(binding, tag);
  const out: Statement[] = [];
  const binding = param.type === "Identifier" ? declared[0] : cx.generate("let", "error", cx.at(param));
  cx.releaseTemps();
  if (param.type !== "Identifier") bind(cx, param, build.variable(binding, binding.at), "declare", out);
  const handler = { binding, body: lowerBody(cx, body, out) };
  cx.scope = outer;
  return handler;
}
