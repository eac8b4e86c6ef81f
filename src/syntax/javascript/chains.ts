// Member accesses and calls. A chain is lowered in a loop, from its base outward, so its length costs no stack.
// Each `?.` adds a guard, and the guards wrap the finished chain.

import type * as Js from "acorn";
import { array, binary, call, conditional, get, literal, sequence } from "../../core/build.ts";
import type * as Core from "../../core/tree.ts";
import type { Expression } from "../../core/tree.ts";
import { lowerSuperCall } from "./classes.ts";
import { consoleCall } from "./console.ts";
import type { Context } from "./context.ts";
import { accessKey, holding, isModule } from "./keys.ts";
import { lowerHostCall, lowerMarkerCall } from "./markers.ts";
import { memberName } from "./names.ts";
import { lowerIdentifier, lowerSuper, meaningOf, memberOf, valueOf } from "./references.ts";
import { isHandedRequire, lowerRequire } from "./require.ts";
import type { Meaning } from "./scope.ts";
import { requestOf } from "./survey.ts";
import { lowerIdiom, throwing } from "./world.ts";

type Link = Js.MemberExpression | Js.CallExpression | Js.TaggedTemplateExpression;

/** With `deleting`, the chain ends in a member, which is deleted instead of read. */
export function lowerChain(cx: Context, node: Link, deleting?: Js.UnaryExpression): Expression {
  const { base, links, enclosed } = flatten(node);
  let current = lowerBase(cx, base, links, deleting ? 1 : 0);
  const guards: [test: Expression, otherwise: Expression][] = [];

  for (let link = links.pop(); link; link = links.pop()) {
    const at = cx.at(link);
    let receiver: Core.Variable | undefined;
    if (link.type !== "TaggedTemplateExpression" && link.optional && current.type !== "Super") {
      if (link.type === "CallExpression" && current.type === "Get") receiver = keepReceiver(cx, current);
      const [first, again] = link.type === "CallExpression" ? cx.save(current) : shareBriefly(cx, current);
      const skipped = literal(deleting ? true : undefined, at);
      const otherwise = links.length >= enclosed ? call(literal(undefined, at), [], at) : skipped;
      guards.push([binary("==", first, literal(null, at), at), otherwise]);
      current = again();
    }
    if (link.type === "MemberExpression") {
      const key = accessKey(cx, link.property, link.computed);
      current = get(current.type === "Super" ? current : holding(cx, current, key), key, at);
      if (cx.wrapper?.probing && memberName(link) === "exports" && isModule(cx, current.object)) current.probed = true;
    } else current = { type: "Call", at, callee: current as Expression, receiver, args: argumentsOf(cx, link) };
  }

  let result = current as Expression;
  if (deleting && result.type === "Get") {
    const { object, key } = result;
    const at = cx.at(deleting);
    if (object.type !== "Super") result = { type: "Delete", at, object, key, sloppy: cx.sloppy };
    else {
      const failure = throwing(cx, "ReferenceError", "Unsupported reference to 'super'", at);
      result = sequence([object.this, ...(key.kind === "computed" ? [key.expression] : []), failure], at);
    }
  }
  return guards.reduceRight((rest, [test, otherwise]) => conditional(test, otherwise, rest, cx.at(node)), result);
}

/**
 * The links, outermost first. `(a?.b)()` passes `this` as `a?.b()` does, but calls `undefined` where that would be
 * skipped: `enclosed` is the index from which links lie inside such parentheses.
 */
function flatten(node: Link): { base: Js.Expression | Js.Super; links: Link[]; enclosed: number } {
  const links: Link[] = [];
  let enclosed = Infinity;
  let base: Js.Expression | Js.Super = node;
  for (;;) {
    if (base.type === "MemberExpression") {
      links.push(base);
      base = base.object;
    } else if (base.type === "CallExpression" || base.type === "TaggedTemplateExpression") {
      links.push(base);
      const optional = base.type === "CallExpression" && base.optional;
      base = base.type === "CallExpression" ? base.callee : base.tag;
      if (base.type !== "ChainExpression" || base.expression.type !== "MemberExpression") continue;
      if (!optional) enclosed = Math.min(enclosed, links.length);
      base = base.expression;
    } else return { base, links, enclosed };
  }
}

/** Lowers the base, with the links that resolve at compile time. It takes those off `links`, but leaves `keep`. */
function lowerBase(cx: Context, base: Js.Expression | Js.Super, links: Link[], keep: number): Expression | Core.Super {
  if (base.type === "Super") {
    const isCall = links.at(-1)?.type === "CallExpression";
    return isCall ? lowerSuperCall(cx, links.pop() as Js.CallExpression) : lowerSuper(cx, base);
  }
  // The longest idiom first: `process.env.NAME` is two links.
  for (let taken = Math.min(2, links.length - keep); taken > 0; taken--) {
    const idiom = lowerIdiom(cx, links[links.length - taken]);
    if (!idiom) continue;
    links.length -= taken;
    return idiom;
  }
  // Compilers write `(0, penstock.output)(…)` for an imported function.
  const [first, second] = base.type === "SequenceExpression" && base.expressions.length === 2 ? base.expressions : [];
  if (first?.type === "Literal" && second.type === "MemberExpression" && second.object.type === "Identifier") {
    if (meaningOf(cx, second.object.name)?.kind === "markers") {
      links.push(second);
      base = second.object;
    }
  }
  if (base.type !== "Identifier") return cx.expression(base);

  let meaning = meaningOf(cx, base.name);
  let path: Js.Node = base;
  for (let link = links.at(-1); link && links.length > keep; link = links.at(-1)) {
    if (link.type === "CallExpression") {
      if (meaning?.kind === "require" && requestOf(link) === "penstock") {
        meaning = { kind: "markers" };
        path = links.pop()!;
        continue;
      }
      const special = meaning && lowerSpecialCall(cx, meaning, link);
      if (!special) break;
      links.pop();
      return special;
    }
    const name = link.type === "MemberExpression" ? memberName(link) : undefined;
    if (name === undefined) break;
    const isCalled = links.length > 1 && links.at(-2)!.type !== "MemberExpression";
    if (isCalled && meaning?.kind === "namespace" && meaning.module.isMethod?.(name)) break;
    const capturesStack = !meaning && base.name === "Error" && name === "captureStackTrace";
    const member: Meaning | undefined = capturesStack
      ? { kind: "capture-stack-trace" }
      : meaning && memberOf(cx, meaning, name);
    if (!member) break;
    meaning = member;
    path = links.pop()!;
  }
  return meaning ? valueOf(cx, meaning, path) : lowerIdentifier(cx, base);
}

function lowerSpecialCall(cx: Context, callee: Meaning, node: Js.CallExpression): Expression | undefined {
  switch (callee.kind) {
    case "marker":
      return lowerMarkerCall(cx, callee.name, node);
    case "require":
      return lowerRequire(cx, node, (meaning) => valueOf(cx, meaning, node));
    case "host-function":
      return lowerHostCall(cx, callee.name, node);
    case "console-method":
      return consoleCall(cx, callee.name, array(cx.arguments(node.arguments), cx.at(node)), node);
    case "capture-stack-trace": {
      // No program can read a stack, so there is nothing to capture.
      const effects = cx.arguments(node.arguments).map((arg) => (arg.type === "Spread" ? array([arg], arg.at) : arg));
      return sequence([...effects, literal(undefined, cx.at(node))], cx.at(node));
    }
    case "param": {
      const at = cx.at(node);
      const test = callee.sourceName === "require" && isHandedRequire(cx, cx.read(callee, at), node);
      if (!test) return undefined;
      const otherwise = call(cx.read(callee, at), cx.arguments(node.arguments), at);
      return conditional(test, lowerSpecialCall(cx, { kind: "require" }, node)!, otherwise, at);
    }
    default:
      return undefined;
  }
}

function argumentsOf(cx: Context, link: Js.CallExpression | Js.TaggedTemplateExpression): Core.Call["args"] {
  if (link.type === "CallExpression") return cx.arguments(link.arguments);
  const raw = link.quasi.quasis.map(({ value }) => value.raw);
  const cooked = link.quasi.quasis.map(({ value }) => value.cooked ?? null);
  return [{ type: "TemplateStrings", at: cx.at(link.quasi), raw, cooked }, ...cx.arguments(link.quasi.expressions)];
}

/** Nothing runs between the test of `a?.b` and its read, so any variable will do. */
function shareBriefly(cx: Context, value: Expression): [first: Expression, again: () => Expression] {
  return value.type === "Variable" ? [value, () => ({ ...value })] : cx.share(value);
}

/** Rewrites a method's read so that its object can be passed as `this` later. */
function keepReceiver(cx: Context, method: Core.Get): Core.Variable {
  const { object } = method;
  if (object.type === "Super") return { ...object.this };
  if (object.type === "Variable" && cx.isStable(object)) return { ...object };
  const [first, again] = cx.save(object as Expression);
  method.object = first;
  return again();
}
