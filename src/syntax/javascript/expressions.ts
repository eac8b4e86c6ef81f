import type * as Js from "acorn";
import * as build from "../../core/build.ts";
import type * as Core from "../../core/tree.ts";
import type { Expression } from "../../core/tree.ts";
import type { Span } from "../../diagnostics/source.ts";
import { lowerAssignment, lowerUpdate } from "./assignments.ts";
import { lowerChain } from "./chains.ts";
import { lowerClass } from "./classes.ts";
import type { Context } from "./context.ts";
import { lowerFunction } from "./functions.ts";
import { hasPrivate } from "./keys.ts";
import { lowerObject } from "./objects.ts";
import { CONSTANTS, lowerIdentifier, lowerNewTarget, lowerThis, meaningOf } from "./references.ts";
import { lowerMainTest } from "./require.ts";
import { deleteName } from "./targets.ts";
import { lowerAwait, lowerYield } from "./waiting.ts";
import { answer, globalObject, lowerDynamicImport, lowerIdiom, typeOfGlobal } from "./world.ts";

export function lowerExpression(cx: Context, node: Js.Expression, name = ""): Expression {
  switch (node.type) {
    case "Identifier":
      return lowerIdentifier(cx, node);
    case "Literal":
      return lowerLiteral(cx, node);
    case "MemberExpression":
    case "CallExpression":
    case "TaggedTemplateExpression":
      return lowerChain(cx, node);
    case "ChainExpression":
      return lowerChain(cx, node.expression);
    case "BinaryExpression":
    case "LogicalExpression":
      return lowerOperators(cx, node);
    case "UnaryExpression":
      return lowerUnary(cx, node);
    case "ConditionalExpression":
      return lowerConditional(cx, node);
    case "AssignmentExpression":
      return lowerAssignment(cx, node, true);
    case "UpdateExpression":
      return lowerUpdate(cx, node, true);
    case "SequenceExpression":
      return lowerSequence(cx, node, true);
    case "ThisExpression":
      return lowerThis(cx, cx.at(node));
    case "TemplateLiteral":
      return lowerTemplate(cx, node);
    case "ArrayExpression":
      return lowerArray(cx, node);
    case "ObjectExpression":
      return lowerObject(cx, node);
    case "FunctionExpression":
    case "ArrowFunctionExpression":
      return build.closure(lowerFunction(cx, node, name), cx.at(node));
    case "ClassExpression":
      return lowerClass(cx, node, name);
    case "NewExpression":
      return lowerIdiom(cx, node) ?? lowerNew(cx, node);
    case "MetaProperty":
      return node.meta.name === "new" ? lowerNewTarget(cx, cx.at(node)) : cx.refuse("import-meta", node, {});
    case "ImportExpression":
      return lowerDynamicImport(cx, node);
    case "AwaitExpression":
      return lowerAwait(cx, lowerExpression(cx, node.argument), node);
    case "YieldExpression":
      return lowerYield(cx, node);
    case "ParenthesizedExpression":
      return lowerExpression(cx, node.expression, name);
  }
}

export function lowerEffect(cx: Context, node: Js.Expression): Expression {
  if (node.type === "AssignmentExpression") return lowerAssignment(cx, node, false);
  if (node.type === "UpdateExpression") return lowerUpdate(cx, node, false);
  return node.type === "SequenceExpression" ? lowerSequence(cx, node, false) : lowerExpression(cx, node);
}

function lowerLiteral(cx: Context, node: Js.Literal): Expression {
  if (!node.regex) return build.literal(node.value as Core.Literal["value"], cx.at(node));
  // acorn leaves the value out where this engine cannot build it.
  return node.value ? { type: "RegExp", at: cx.at(node), ...node.regex } : cx.refuse("regexp-syntax", node, {});
}

/** Walks down the left operands in a loop, since long sums lean that way. */
function lowerOperators(cx: Context, node: Js.BinaryExpression | Js.LogicalExpression): Expression {
  const spine = [node];
  let { left } = node;
  for (; left.type === "BinaryExpression" || left.type === "LogicalExpression"; left = left.left) spine.push(left);
  let result = lowerMainTest(cx, spine.at(-1)!);
  if (result) spine.pop();
  else if (left.type === "PrivateIdentifier") {
    const test = spine.pop()!;
    result = hasPrivate(cx, left, lowerExpression(cx, test.right), cx.at(test));
  } else result = lowerExpression(cx, left);
  for (let next = spine.pop(); next; next = spine.pop()) {
    const right = lowerExpression(cx, next.right);
    if (next.type === "LogicalExpression") result = build.logical(next.operator, result, right, cx.at(next));
    else result = build.binary(next.operator, result, right, cx.at(next));
  }
  return result;
}

function lowerUnary(cx: Context, node: Js.UnaryExpression): Expression {
  const { operator, argument } = node;
  const at = cx.at(node);
  if (operator === "delete") {
    const target = argument.type === "ChainExpression" ? argument.expression : argument;
    if (target.type === "MemberExpression") return lowerChain(cx, target, node);
    if (target.type === "Identifier") return deleteName(cx, target, at);
    return build.sequence([lowerExpression(cx, argument), build.literal(true, at)], at);
  }
  const probes = operator === "typeof" && argument.type === "Identifier" && !CONSTANTS.has(argument.name);
  return (probes && lowerProbe(cx, argument, at)) || build.unary(operator, lowerExpression(cx, argument), at);
}

/** Libraries ask about their surroundings with `typeof`, which uses nothing. */
function lowerProbe(cx: Context, { name }: Js.Identifier, at: Span): Expression | undefined {
  const meaning = meaningOf(cx, name);
  if (!meaning) return name === "arguments" && cx.wrapper ? answer(cx, "object", at) : typeOfGlobal(cx, name, at);
  if (meaning.kind === "console") return answer(cx, "object", at);
  if (meaning.kind === "require") return answer(cx, "function", at);
  if (meaning.kind === "implicit")
    return build.unary("typeof", build.get(globalObject(cx, at), build.named(name), at), at);
  if (meaning === cx.wrapper?.module || meaning === cx.wrapper?.exports) {
    cx.wrapper.probing ??= true;
    cx.shared.program.probes = true;
  }
  return undefined;
}

function lowerConditional(cx: Context, node: Js.ConditionalExpression): Expression {
  const test = lowerExpression(cx, node.test);
  const consequent = lowerExpression(cx, node.consequent);
  return build.conditional(test, consequent, lowerExpression(cx, node.alternate), cx.at(node));
}

function lowerSequence(cx: Context, node: Js.SequenceExpression, used: boolean): Expression {
  const last = used ? node.expressions.at(-1) : undefined;
  const parts = node.expressions.map((part) => (part === last ? lowerExpression(cx, part) : lowerEffect(cx, part)));
  return build.sequence(parts, cx.at(node));
}

function lowerTemplate(cx: Context, node: Js.TemplateLiteral): Expression {
  const at = cx.at(node);
  const texts = node.quasis.map(({ value }) => value.cooked ?? "");
  let prefix: Core.Template | undefined;
  for (const [index, part] of node.expressions.entries()) {
    const head = prefix ? "" : texts[0];
    prefix = { type: "Template", at, prefix, head, expression: lowerExpression(cx, part), tail: texts[index + 1] };
  }
  return prefix ?? build.literal(texts[0], at);
}

function lowerNew(cx: Context, node: Js.NewExpression): Expression {
  const callee = lowerExpression(cx, node.callee);
  return { type: "New", at: cx.at(node), callee, args: cx.arguments(node.arguments) };
}

function lowerArray(cx: Context, node: Js.ArrayExpression): Expression {
  const elements = node.elements.map((element) => element && cx.element(element));
  return build.array(elements, cx.at(node));
}
