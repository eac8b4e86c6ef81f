// Destructuring. A pattern becomes a list of steps: declarations, or assignments evaluated in order.

import type * as Js from "acorn";
import * as build from "../../core/build.ts";
import { assign, evaluate, literal, variable } from "../../core/build.ts";
import type * as Core from "../../core/tree.ts";
import type { Expression, Key, Statement } from "../../core/tree.ts";
import type { Span } from "../../diagnostics/source.ts";
import type { Context } from "./context.ts";
import { endlessLoop, Iteration } from "./iterators.ts";
import { accessKey, lowerPlace, nameFrom } from "./keys.ts";
import { assignable } from "./references.ts";

/** `declare` initialises names that are already in scope. A `var` is assigned. */
export type Mode = "declare" | "assign";

/** Gives `value` to a pattern. The steps evaluate `value` exactly once. */
export function bind(
  cx: Context,
  target: Js.Pattern,
  value: Expression,
  mode: Mode,
  out: Statement[],
  at?: Span,
): void {
  at ??= cx.at(target);
  switch (target.type) {
    case "Identifier":
      if (mode === "declare") out.push(build.declare(cx.declared(target.name), value, at));
      else out.push(evaluate(assign(assignable(cx, target), value, at)));
      break;
    case "MemberExpression": {
      const { object, key } = lowerPlace(cx, target);
      out.push(evaluate(build.put(object, key, value, at)));
      break;
    }
    case "AssignmentPattern": {
      const [first, again] = cx.share(value);
      const missing = build.binary("===", first, literal(undefined, at), at);
      const fallback = cx.expression(target.right, nameFrom(target));
      bind(cx, target.left, build.conditional(missing, fallback, again(), at), mode, out, at);
      break;
    }
    case "RestElement":
      return bind(cx, target.argument, value, mode, out, at);
    case "ObjectPattern":
      return bindObject(cx, target, value, mode, out);
    case "ArrayPattern":
      return bindArray(cx, target, value, mode, out);
  }
}

/** Evaluates a value now, for use by later steps. */
function hold(cx: Context, value: Expression, out: Statement[]): () => Expression {
  const [first, again] = cx.share(value);
  if (first !== value) out.push(evaluate(first));
  return again;
}

function bindObject(cx: Context, pattern: Js.ObjectPattern, value: Expression, mode: Mode, out: Statement[]): void {
  const source = hold(cx, value, out);
  const { properties } = pattern;
  const hasRest = properties.at(-1)?.type === "RestElement";
  const taken: Expression[] = [];

  // Null and undefined must fail even where no read comes first.
  if (properties.length === 0 || (properties[0].type === "Property" && properties[0].computed)) {
    const at = cx.at(pattern);
    out.push(evaluate(build.logical("??", source(), build.get(source(), build.named("length"), at), at)));
  }
  for (const part of properties) {
    const at = cx.at(part);
    if (part.type === "RestElement") {
      bind(cx, part, build.intrinsic("omit", [source(), ...taken], at), mode, out);
      continue;
    }
    let key: Key = accessKey(cx, part.key, part.computed);
    if (key.kind !== "computed") taken.push(literal(key.name, at));
    else if (hasRest || targetOf(part.value).type === "MemberExpression") {
      const { expression } = key;
      const held = hold(cx, isPrimitive(expression) ? expression : build.intrinsic("toKey", [expression], at), out);
      key = build.computed(held());
      taken.push(held());
    }
    bind(cx, part.value, build.get(source(), key, at), mode, out);
  }
}

const isPrimitive = ({ type }: Expression): boolean =>
  type === "Literal" || type === "Template" || type === "Unary" || type === "Binary" || type === "Update";

const targetOf = (element: Js.Pattern): Js.Pattern =>
  element.type === "AssignmentPattern" ? element.left : element.type === "RestElement" ? element.argument : element;

function bindArray(cx: Context, pattern: Js.ArrayPattern, value: Expression, mode: Mode, out: Statement[]): void {
  const { elements } = pattern;
  const made = value.type === "Assign" && value.binding.kind === "temp" ? value.value : value;
  if (made.type !== "Array" && needsSteps(cx, pattern)) return unpackStepwise(cx, pattern, value, mode, out);

  const at = cx.at(pattern);
  const hasRest = elements.at(-1)?.type === "RestElement";
  let values: (Expression | null)[];
  if (value.type === "Array" && !hasRest && value.elements.every((element) => element?.type !== "Spread")) {
    // A swap needs no array.
    const held = (value.elements as (Expression | null)[]).map((element) => element && hold(cx, element, out));
    values = elements.map((_, index) => held[index]?.() ?? literal(undefined, at));
  } else {
    const targets = elements.map((element) => element && cx.temp(cx.at(element)));
    values = targets.map((temp) => temp && variable(temp, temp.at));
    const rest = hasRest ? targets.pop()! : undefined;
    out.push(evaluate({ type: "Unpack", at, targets, rest, source: value }));
  }
  elements.forEach((element, index) => element && bind(cx, element, values[index]!, mode, out));
}

/**
 * `Unpack` takes every element before it assigns any. That will not do where the iterator may need closing, or where
 * one element's default or target may change what comes next, as in `[a[1], a[0]] = a`.
 */
function needsSteps(cx: Context, pattern: Js.ArrayPattern): boolean {
  return cx.shared.closesIterators || !pattern.elements.slice(0, -1).every(isQuiet);
}

function isQuiet(node: Js.AnyNode | null): boolean {
  switch (node?.type) {
    case undefined:
    case "Identifier":
    case "Literal":
    case "ThisExpression":
    case "FunctionExpression":
    case "ArrowFunctionExpression":
      return true;
    case "MemberExpression":
      return !node.computed && isQuiet(node.object) && (node.property as Js.Identifier).name !== "length";
    case "UnaryExpression":
    case "RestElement":
      return isQuiet(node.argument) && !("operator" in node && node.operator === "delete");
    case "AssignmentPattern":
    case "BinaryExpression":
      return isQuiet(node.left) && isQuiet(node.right);
    case "ArrayPattern":
    case "ArrayExpression":
      return node.elements.every(isQuiet);
    case "ObjectPattern":
    case "ObjectExpression":
      return node.properties.every(isQuiet);
    case "Property":
      return !node.computed && isQuiet(node.value);
    default:
      return false;
  }
}

/** Whether a pattern's steps may include statements. `fresh` says that its source is an array literal. */
function needsStatements(cx: Context, element: Js.Pattern | null, fresh = false): boolean {
  const pattern = element && targetOf(element);
  if (pattern?.type === "ObjectPattern") {
    return pattern.properties.some((part) => part.type === "Property" && needsStatements(cx, part.value));
  }
  if (pattern?.type !== "ArrayPattern") return false;
  return (!fresh && needsSteps(cx, pattern)) || pattern.elements.some((inner) => needsStatements(cx, inner));
}

/** A destructuring assignment inside an expression. */
export function lowerPatternAssignment(cx: Context, node: Js.AssignmentExpression, used: boolean): Expression {
  const at = cx.at(node);
  const value = cx.expression(node.right);
  if (needsStatements(cx, node.left, value.type === "Array")) {
    const fn = cx.nest("arrow", "", at, (fn) => {
      const source = cx.generate("param", "source", at);
      fn.params = [source];
      fn.length = 1;
      bind(cx, node.left, variable(source, at), "assign", fn.body);
      fn.body.push(build.returns(variable(source, at), at));
    });
    return build.call(build.closure(fn, at), [value], at);
  }
  const steps: Statement[] = [];
  const [first, again] = used ? cx.share(value) : [value, () => literal(undefined, at)];
  bind(cx, node.left, first, "assign", steps);
  return build.sequence([...steps.map((step) => (step as Core.Evaluate).expression), again()], at);
}

/** An array pattern that takes one element at a time. */
function unpackStepwise(cx: Context, pattern: Js.ArrayPattern, source: Expression, mode: Mode, out: Statement[]): void {
  const at = cx.at(pattern);
  const iteration = new Iteration(cx, source, at, out);
  const steps: Statement[] = [];
  for (const element of pattern.elements) {
    if (!element) steps.push(evaluate(iteration.stepIfOpen(false)));
    else if (element.type !== "RestElement") bind(cx, element, iteration.stepIfOpen(true), mode, steps);
    else {
      const rest = cx.generate("const", "rest", at);
      const item = cx.generate("const", "item", at);
      const push = build.call(build.get(variable(rest, at), build.named("push"), at), [variable(item, at)], at);
      steps.push(
        build.declare(rest, build.array([], at), at),
        iteration.drain(endlessLoop(at), item, [evaluate(push)]),
      );
      bind(cx, element, variable(rest, at), mode, steps);
    }
  }
  if (!cx.shared.closesIterators) return steps.forEach((step) => out.push(step));

  // Declarations must stay outside the `try` blocks, which would end their scope.
  let block: Statement[] = [];
  const flush = (): void => {
    if (block.length > 0) out.push({ type: "Try", at, block, handler: iteration.handler() });
    block = [];
  };
  for (const step of steps) {
    if (step.type !== "Declare") {
      block.push(step);
      continue;
    }
    const [first, value] = cx.share(step.value!);
    if (first !== step.value) block.push(evaluate(first));
    flush();
    out.push({ ...step, value: value() });
  }
  flush();
  out.push(iteration.close());
}
