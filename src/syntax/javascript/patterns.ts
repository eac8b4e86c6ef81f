// Destructuring. A pattern becomes a list of steps: declarations, or assignments evaluated in order.

import type * as Js from "acorn";
import * as build from "../../core/build.ts";
import { evaluate, literal, variable } from "../../core/build.ts";
import type * as Core from "../../core/tree.ts";
import type { Expression, Key, Statement } from "../../core/tree.ts";
import { wordingOf } from "../../core/wording.ts";
import type { Span } from "../../diagnostics/source.ts";
import type { Context } from "./context.ts";
import { targetOf } from "./interleaving.ts";
import { isFreshArray, itemsOf } from "./items.ts";
import { Iteration } from "./iterators.ts";
import { accessKey, lowerPlace, nameFrom, storeIn } from "./keys.ts";
import { assignName } from "./targets.ts";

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
      else out.push(evaluate(assignName(cx, target, value, at)));
      break;
    case "MemberExpression":
      out.push(evaluate(storeIn(cx, lowerPlace(cx, target), value, at)));
      break;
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
  const isParameter = value.type === "Variable" && cx.shared.carriers.has(value.binding);
  const written = isParameter ? "undefined" : wordingOf(value.at);

  // Null and undefined must fail even where no read comes first.
  if (properties.length === 0 || (properties[0].type === "Property" && properties[0].computed)) {
    const at = cx.at(pattern);
    const failing = { ...build.get(source(), build.named("length"), at), complaint: `Cannot destructure '${written}'` };
    out.push(evaluate(build.logical("??", source(), failing, at)));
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
    const read = build.get(source(), key, at);
    if (part === properties[0] && key.kind === "name")
      read.complaint = `Cannot destructure property '${key.name}' of '${written}'`;
    bind(cx, part.value, read, mode, out);
  }
}

const isPrimitive = ({ type }: Expression): boolean =>
  type === "Literal" || type === "Template" || type === "Unary" || type === "Binary" || type === "Update";

function bindArray(cx: Context, pattern: Js.ArrayPattern, value: Expression, mode: Mode, out: Statement[]): void {
  const bindEach = (values: Expression[], steps: Statement[]): void =>
    pattern.elements.forEach((element, index) => {
      if (element) bind(cx, element, values[index], mode, steps);
      else if (!cx.isStable(values[index])) steps.push(evaluate(values[index]));
    });
  if (!cx.shared.closesIterators || isFreshArray(value)) {
    const { start, values } = itemsOf(cx, pattern, value, mode === "declare");
    for (const step of start) out.push(evaluate(step));
    return bindEach(values, out);
  }
  const iteration = new Iteration(cx, cx.at(pattern));
  const values = pattern.elements.map((element) =>
    element?.type === "RestElement" ? iteration.rest() : iteration.stepIfOpen(element !== null),
  );
  const steps: Statement[] = [];
  bindEach(values, steps);
  out.push(...iteration.declarations(value));
  iteration.closeAfter(steps, out);
}

/** Whether a pattern's steps may include statements. `fresh` says that its source is an array literal. */
function needsStatements(cx: Context, element: Js.Pattern | null, fresh = false): boolean {
  const pattern = element && targetOf(element);
  if (pattern?.type === "ObjectPattern") {
    return pattern.properties.some((part) => part.type === "Property" && needsStatements(cx, part.value));
  }
  if (pattern?.type !== "ArrayPattern") return false;
  return (!fresh && cx.shared.closesIterators) || pattern.elements.some((inner) => needsStatements(cx, inner));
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
