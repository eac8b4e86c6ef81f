// The surroundings that a program sees. They are the same on every host: the built-ins of the table, a global object of
// the instance's own, and a `process.env` as bundlers define it. Nothing else exists, so a probe takes its fallback.

import type * as Js from "acorn";
import * as build from "../../core/build.ts";
import type * as Core from "../../core/tree.ts";
import type { Expression, Statement } from "../../core/tree.ts";
import type { Span } from "../../diagnostics/source.ts";
import { consoleObject } from "./console.ts";
import type { Context, Located } from "./context.ts";
import { constantText, memberName } from "./names.ts";

/** The globals of the table that some supported engine lacks. */
const OPTIONAL: ReadonlySet<string> = new Set(["Iterator"]);

const NAMES_OF_GLOBAL_OBJECT = ["globalThis", "global"];

const ENVIRONMENT: ReadonlyMap<string, string> = new Map([["NODE_ENV", "production"]]);

export function globalObject(cx: Context, at: Span): Expression {
  const { program } = cx.shared;
  program.probes = true;
  program.world ??= build.newBinding("const", program.names.fresh("world"), program.main, at);
  return cx.read(program.world, at);
}

/** A name that nothing declares. */
export function lowerGlobal(cx: Context, node: Js.Identifier): Expression {
  const { name } = node;
  if (NAMES_OF_GLOBAL_OBJECT.includes(name)) return globalObject(cx, cx.at(node));
  if (cx.shared.globals.has(name)) return build.global(name, cx.at(node));
  // The global object inherits it, and generated code has been known to rely on that.
  if (name === "toString" || name === "hasOwnProperty") return inherited(name, cx.at(node));
  if (isProbing(cx)) return throwing(cx, "ReferenceError", `${name} is not defined`, node);
  if (name === "eval") return cx.refuse("dynamic-code", node, { name });
  return name === "Proxy" ? cx.refuse("reflection", node, { name }) : cx.refuse("unknown-global", node, { name });
}

const inherited = (name: string, at: Span): Expression =>
  build.get(build.get(build.global("Object", at), build.named("prototype"), at), build.named(name), at);

/** `typeof` such a name. */
export function typeOfGlobal(cx: Context, name: string, at: Span): Expression {
  if (NAMES_OF_GLOBAL_OBJECT.includes(name)) return answer(cx, "object", at);
  if (!cx.shared.globals.has(name)) return answer(cx, "undefined", at);
  cx.shared.program.probes = true;
  return build.unary("typeof", build.global(name, at), at);
}

export function answer({ shared }: Context, value: Core.Literal["value"], at: Span): Expression {
  shared.program.probes = true;
  return { ...build.literal(value, at), probed: true };
}

/** Whether this is a dependency that tries something to see whether it works, and so is ready for an error. */
export const isProbing = (cx: Context): boolean => cx.source.file.dependency && cx.frame.tries > 0;

export function throwing(cx: Context, errorClass: string, message: string, node: Located, code?: string): Expression {
  const at = cx.at(node);
  const value: Expression = {
    type: "New",
    at,
    callee: build.global(errorClass, at),
    args: [build.literal(message, at)],
  };
  const fn = cx.nest("arrow", "", at, ({ body }) => {
    const [made, error] = cx.save(value);
    body.push(build.evaluate(made));
    if (code) body.push(build.evaluate(build.put(error(), build.named("code"), build.literal(code, at), at)));
    body.push({ type: "Throw", at, value: error() });
  });
  return build.call(build.closure(fn, at), [], at);
}

/** A dependency asks for one of Node's modules in this way when it can do without. */
export function lowerDynamicImport(cx: Context, node: Js.ImportExpression): Expression {
  const specifier = constantText(node.source);
  const at = cx.at(node);
  if (!cx.source.file.dependency || !specifier?.startsWith("node:") || node.options) {
    cx.expression(node.source);
    return cx.refuse("dynamic-import", node, {});
  }
  const fn = cx.nest("arrow", "", at, (fn) => {
    fn.async = true;
    fn.body.push(
      build.evaluate(throwing(cx, "Error", `Cannot find module '${specifier}'`, node, "ERR_MODULE_NOT_FOUND")),
    );
  });
  return build.call(build.closure(fn, at), [], at);
}

/** The idioms that ask about the surroundings, or that would compile code. */
export function lowerIdiom(cx: Context, node: Js.Expression): Expression | undefined {
  const names = (part: Js.AnyNode, name: string): boolean =>
    part.type === "Identifier" && part.name === name && !cx.scope.lookup(name);
  if (node.type === "MemberExpression") {
    const isEnvironment = (part: Js.AnyNode): boolean =>
      part.type === "MemberExpression" && names(part.object, "process") && memberName(part) === "env";
    const name = isEnvironment(node.object) ? memberName(node) : undefined;
    if (name !== undefined) return answer(cx, ENVIRONMENT.get(name), cx.at(node));
    return isEnvironment(node) ? environment(cx.at(node)) : undefined;
  }
  if (node.type !== "CallExpression" && node.type !== "NewExpression") return undefined;
  const { callee } = node;
  const compiles = (part: Js.AnyNode): part is Js.CallExpression | Js.NewExpression =>
    (part.type === "CallExpression" || part.type === "NewExpression") && names(part.callee, "Function");
  const says = ({ arguments: args }: Js.CallExpression | Js.NewExpression, text: RegExp): boolean =>
    args.length === 1 && text.test(constantText(args[0]) ?? "");
  const evaluates = callee.type === "SequenceExpression" && callee.expressions.length === 2;
  if (
    (node.type === "CallExpression" && compiles(callee) && says(callee, /^\s*return this;?\s*$/)) ||
    (evaluates && names(callee.expressions[1], "eval") && says(node, /^this$/))
  )
    return globalObject(cx, cx.at(node));
  if (!compiles(node)) return undefined;
  // As under a content security policy, for which such code already has a fallback.
  if (isProbing(cx)) return throwing(cx, "EvalError", "Code generation from strings is disallowed", node);
  return cx.refuse("dynamic-code", node, { name: "Function" });
}

function environment(at: Span): Expression {
  const properties = [...ENVIRONMENT].map(([name, value]): Core.Property => {
    return { type: "Property", at, kind: "init", key: build.named(name), value: build.literal(value, at) };
  });
  return build.callStatic("Object", "freeze", [{ type: "Object", at, properties, bare: false }], at);
}

/**
 * Declares the global object, if it is used. Its built-ins are getters, so that one which is never read costs nothing,
 * and so that a write fails rather than leave the bare name as it was. What else a program stores there stays in the
 * instance.
 */
export function declareWorld(cx: Context): Statement[] {
  const { program, globals, prelude } = cx.shared;
  const { world } = program;
  if (!world) return [];
  const { at } = world;
  const getter = (name: string, value: () => Expression): Core.Property => {
    const fn = cx.nest("method", `get ${name}`, at, (fn) => fn.body.push(build.returns(value(), at)));
    return { type: "Property", at, kind: "get", key: build.named(name), value: build.closure(fn, at) };
  };
  const builtin = (name: string): Expression => {
    if (!OPTIONAL.has(name)) return build.global(name, at);
    const lacks = build.binary("===", typeOfGlobal(cx, name, at), build.literal("undefined", at), at);
    return build.conditional(lacks, build.literal(undefined, at), build.global(name, at), at);
  };
  const isMentioned = (name: string): boolean => program.files.some(({ text }) => text.includes(name));
  const properties = [
    ...NAMES_OF_GLOBAL_OBJECT.map((name) => getter(name, () => cx.read(world, at))),
    ...[NaN, Infinity]
      .filter((value) => isMentioned(`.${value}`))
      .map((value) => getter(String(value), () => build.literal(value, at))),
    ...[...globals].filter(isMentioned).map((name) => getter(name, () => builtin(name))),
    ...(program.files.some(({ text }) => /[."']console\b|\bconsole\s*[,:}]/.test(text))
      ? [getter("console", () => consoleObject(cx, at))]
      : []),
    ...(prelude?.allExports() ?? []).map(([name, meaning]) => getter(name, () => cx.read(meaning as Core.Binding, at))),
  ];
  return [build.declare(world, { type: "Object", at, properties, bare: false }, at)];
}
