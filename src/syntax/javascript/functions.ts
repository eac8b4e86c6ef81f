import type * as Js from "acorn";
import { assign, declare, evaluate, intrinsic, literal, returns, variable } from "../../core/build.ts";
import type { Binding, Fn, Statement } from "../../core/tree.ts";
import { aliasParameters, passAlias } from "./aliases.ts";
import { hoistBlockFunctions, hoistLexical } from "./blocks.ts";
import type { Context, Receiver } from "./context.ts";
import { bind } from "./patterns.ts";
import { argumentsOf, thisBinding } from "./references.ts";
import { boundNames, isBinding, varNames } from "./scope.ts";
import { saysStrict, useOfArguments } from "./sloppy.ts";
import { globalObject } from "./world.ts";

/** `name` is used where the function has none of its own. */
export function lowerFunction(cx: Context, node: Js.Function, name: string): Fn {
  const kind = node.type === "ArrowFunctionExpression" ? "arrow" : "function";
  const label = cx.tags.take(node.start)?.label;
  return cx.nest(kind, node.id?.name ?? name, cx.at(node), (fn) => {
    fn.label = label;
    const own = cx.scope;
    const self = node.type === "FunctionExpression" && node.id ? cx.declare("self", node.id) : undefined;
    if (self) cx.open();
    fn.self = self;
    fillFunction(cx, fn, node);
    if (!own.used) fn.self = undefined;
  });
}

/** A method, getter or setter of an object literal or a class. A computed key has no `name`. */
export function lowerMethod(
  cx: Context,
  node: Js.Property | Js.MethodDefinition,
  kind: "method" | "get" | "set",
  name: string | undefined,
  home: Receiver["home"],
): Fn {
  const label = kind === "set" ? undefined : cx.tags.take(node.start)?.label;
  const fullName = name === undefined ? "" : kind === "method" ? name : `${kind} ${name}`;
  return cx.nest("method", fullName, cx.at(node), (fn) => {
    fn.label = label;
    cx.receiver.home = home;
    fillFunction(cx, fn, node.value as Js.FunctionExpression);
  });
}

/** Lowers parameters and body into `fn`, which is current. `after` runs after each statement of the body. */
export function fillFunction(cx: Context, fn: Fn, node: Js.Function, after?: (statement: Js.Statement) => void): void {
  cx.sloppy &&= node.body.type !== "BlockStatement" || !saysStrict(node.body.body);
  if (fn.kind !== "arrow") cx.receiver.coerces = cx.sloppy;
  fillBody(cx, fn, node, after);
  if (!fn.receiver) return;
  const { at } = fn;
  const value = intrinsic("coerceThis", [variable(thisBinding(cx)!, at), globalObject(cx, at)], at);
  fn.body.unshift(declare(fn.receiver, value, at));
}

function fillBody(cx: Context, fn: Fn, node: Js.Function, after?: (statement: Js.Statement) => void): void {
  if (node.async) fn.async = true;
  if (node.generator) fn.generator = true;
  const runsCode = lowerParameters(cx, fn, node.params);
  if (cx.sloppy && fn.kind !== "arrow" && node.params.length > 0 && node.params.every(isOrdinary)) {
    const use = useOfArguments(node.body);
    if (use) aliasParameters(cx, argumentsOf(fn), use === "writes");
  }
  if (node.generator)
    fn.body.push(evaluate({ type: "Yield", at: fn.at, kind: "start", argument: literal(undefined, fn.at) }));
  const { body } = node;
  if (body.type !== "BlockStatement") {
    cx.releaseTemps();
    fn.body.push(returns(cx.expression(body), cx.at(body)));
    return;
  }

  const parameters = cx.open();
  hoistLexical(cx, body.body);
  for (const param of fn.params) if (cx.aliases.has(param)) passAlias(cx, param);
  for (const id of varNames(body.body)) {
    if (cx.scope.names.has(id.name)) continue;
    const parameter = parameters.names.get(id.name);
    if (parameter && !runsCode) continue;
    const binding = cx.declare("var", id);
    fn.hoisted.push(binding);
    // A closure in a default keeps seeing the parameter, so here the `var` is a copy.
    if (parameter && isBinding(parameter)) {
      binding.label = parameter.label;
      fn.body.push(evaluate(assign(binding, variable(parameter, binding.at), binding.at)));
    } else if (id.name === "arguments" && fn.kind !== "arrow") {
      fn.body.push(evaluate(assign(binding, variable(argumentsOf(fn), binding.at), binding.at)));
    }
  }
  hoistBlockFunctions(cx, body.body, parameters.names);
  for (const statement of body.body) {
    cx.statement(statement, fn.body);
    after?.(statement);
  }
}

/**
 * A pattern or a default gets a generated parameter, from which the body declares its names. So does every parameter
 * after one that runs code, since that code must find it uninitialised. Returns whether any runs code.
 */
function lowerParameters(cx: Context, fn: Fn, params: Js.Pattern[]): boolean {
  const firstOptional = params.findIndex(({ type }) => type === "AssignmentPattern" || type === "RestElement");
  fn.length = firstOptional < 0 ? params.length : firstOptional;

  const pending: [Js.Pattern, Binding][] = [];
  let runsCode = false;
  for (const param of params) {
    const tag = cx.tags.take(param.start);
    const target = param.type === "RestElement" ? param.argument : param;
    let binding: Binding;
    if (target.type === "Identifier" && !runsCode) binding = cx.declare("param", target);
    else {
      const simple = target.type === "AssignmentPattern" ? target.left : target;
      binding = cx.generate("param", simple.type === "Identifier" ? simple.name : "arg", cx.at(param));
      for (const id of boundNames(target)) cx.annotate(cx.declare("let", id), tag);
      pending.push([target, binding]);
      runsCode ||= hasExpression(target);
    }
    cx.annotate(binding, tag);
    if (param.type === "RestElement") fn.rest = binding;
    else fn.params.push(binding);
  }
  const out: Statement[] = fn.body;
  for (const [target, binding] of pending) {
    cx.releaseTemps();
    bind(cx, target, variable(binding, binding.at), "declare", out);
  }
  return runsCode;
}

const isOrdinary = (param: Js.Pattern): boolean => param.type === "Identifier" && param.name !== "arguments";

function hasExpression(pattern: Js.Pattern | Js.AssignmentProperty | null): boolean {
  switch (pattern?.type) {
    case "AssignmentPattern":
      return true;
    case "Property":
      return pattern.computed || hasExpression(pattern.value);
    case "ObjectPattern":
      return pattern.properties.some(hasExpression);
    case "ArrayPattern":
      return pattern.elements.some(hasExpression);
    case "RestElement":
      return hasExpression(pattern.argument);
    default:
      return false;
  }
}
