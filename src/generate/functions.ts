import type * as ES from "estree";
import type * as Core from "../core/tree.ts";
import { shellOf } from "./coroutines.ts";
import { block, id, literal, member, placed, statement } from "./es.ts";
import { keyOf, nameFrom } from "./keys.ts";
import type { Writer } from "./writer.ts";

/** ESTree's types have this field only where a bundler's types extend them. */
const UNDECORATED = { decorators: [] };

function partsOf(
  w: Writer,
  fn: Core.Fn,
  plain = w.unwatched && w.out.plan.analysis.nonEscaping.has(fn),
): { params: ES.Pattern[]; body: ES.BlockStatement } {
  const bodies = plain ? w.out.plainBodies : w.out.bodies;
  // A closure that is made in a loop may see other variables each time.
  const cache = (fn.async || fn.generator) && w.loops === 0 ? w.temporary(w.out.name(`body${fn.id}$`)) : undefined;
  if (!bodies.has(fn)) bodies.set(fn, blockOf(w, fn, plain, cache));
  // A default is what stops the count of `length`.
  const params = fn.params.map(({ name }, index): ES.Pattern =>
    index === fn.length ? { type: "AssignmentPattern", left: id(name), right: literal(undefined) } : id(name),
  );
  const rest = fn.rest ? id(fn.rest.name) : w.out.assertions?.surplusOf(fn);
  if (rest) params.push({ type: "RestElement", argument: rest });
  return { params, body: bodies.get(fn)! };
}

/** The outermost functions are printed at once. An arrow of one statement is not, since it may lose its braces. */
function blockOf(w: Writer, fn: Core.Fn, plain: boolean, cache?: ES.Identifier): ES.BlockStatement {
  const inner = w.within(fn);
  inner.unwatched = plain;
  const isCoroutine = (fn.async || fn.generator || w.out.isWaitingEntry(fn)) && w.out.plan.analysis.contextsOf.has(fn);
  const body = placed(block(isCoroutine ? shellOf(inner, inner.body(), cache) : inner.body()), fn.at);
  return w.fn.kind === "main" && (fn.kind !== "arrow" || body.body.length > 1) ? w.out.printAhead(body) : body;
}

export function methodOf(w: Writer, fn: Core.Fn, name?: ES.Identifier): ES.FunctionExpression {
  const { params, body } = partsOf(w, fn);
  return { type: "FunctionExpression", id: name, params, body };
}

export function declarationsOf(w: Writer, { binding, fn }: Core.FunctionDeclaration): ES.Statement[] {
  const own: ES.Statement = { type: "FunctionDeclaration", id: id(binding.name), ...partsOf(w, fn) };
  if (w.out.plan.settlement.copied.get(fn) !== "twin") return [own];
  return [own, { type: "FunctionDeclaration", id: w.out.twinOf(fn), ...partsOf(w, fn, true) }];
}

export function closureOf(w: Writer, fn: Core.Fn): ES.Expression {
  if (fn.kind !== "arrow") return methodOf(w, fn, fn.self && id(fn.self.name));
  const { params, body } = partsOf(w, fn);
  const only = body.type === "BlockStatement" && body.body.length === 1 ? body.body[0] : undefined;
  const result = only?.type === "ReturnStatement" ? only.argument : undefined;
  return { type: "ArrowFunctionExpression", params, body: result ?? body, expression: Boolean(result) };
}

/** Gives a function or class the name that it has in plain JavaScript, wherever it ends up. */
export function named(w: Writer, node: Core.Closure | Core.Class, made: ES.Expression): ES.Expression {
  const { name, self } = node.type === "Closure" ? node.fn : node;
  placed(made, node.at);
  if ((self?.name ?? "") === name) return made;
  if (self) return node.type === "Class" ? made : w.out.callHelper("rename", made, literal(name));
  const property: ES.Property = {
    type: "Property",
    kind: "init",
    key: literal(name),
    value: made,
    // Under a computed key, V8 would overwrite a class's own static `name`.
    computed: name === "__proto__",
    method: false,
    shorthand: false,
  };
  const wrapper = member({ type: "ObjectExpression", properties: [property] }, literal(name), true);
  w.bare.set(wrapper, made);
  return wrapper;
}

export function classOf(w: Writer, node: Core.Class): ES.ClassExpression {
  const superClass = node.heritage && w.value(node.heritage);
  const construct: ES.MethodDefinition = {
    type: "MethodDefinition",
    kind: "constructor",
    key: id("constructor"),
    value: methodOf(w, node.construct),
    computed: false,
    static: false,
    ...UNDECORATED,
  };
  const members = [...renaming(w, node), ...node.members.map((part) => placed(memberOf(w, part), part.at))];
  return {
    type: "ClassExpression",
    id: node.self && id(node.self.name),
    superClass,
    ...UNDECORATED,
    body: { type: "ClassBody", body: isImplicit(w, node) ? members : [construct, ...members] },
  };
}

/** A class whose variable had to be renamed gets its own name back before its static initialisers can see it. */
function renaming(w: Writer, { self, name }: Core.Class): ES.StaticBlock[] {
  if (!self || self.name === name) return [];
  return [
    {
      type: "StaticBlock",
      body: [statement(w.out.callHelper("renameClass", { type: "ThisExpression" }, literal(name)))],
    },
  ];
}

/** Whether the constructor does only what the engine's own would. */
function isImplicit(w: Writer, { construct, heritage, at }: Core.Class): boolean {
  const { params, rest, body } = construct;
  if (
    w.out.assertions ||
    params.length > 0 ||
    w.out.plan.evidence.functions.has(construct) ||
    w.out.isSealed(construct) ||
    (heritage && w.out.isTried(construct))
  )
    return false;
  // V8 skips a subclass's spread of arguments if its parent has no written constructor.
  if (construct.at.start !== at.start) return false;
  if (!heritage) return body.length === 0;
  const call = body.length === 1 && body[0].type === "Evaluate" ? body[0].expression : undefined;
  if (call?.type !== "SuperCall" || call.args.length !== 1 || w.out.factsOf(call)?.guards.stack) return false;
  const [arg] = call.args;
  return arg.type === "Spread" && arg.argument.type === "Variable" && arg.argument.binding === rest;
}

function memberOf(w: Writer, node: Core.Class["members"][number]): ES.ClassBody["body"][number] {
  if (node.type === "StaticBlock") return { type: "StaticBlock", body: w.statements(node.body) };
  const key = { ...keyOf(w, node.key), ...UNDECORATED };
  if (node.type === "Method")
    return { type: "MethodDefinition", kind: node.kind, static: node.static, ...key, value: methodOf(w, node.fn) };
  if (node.type === "PrivateField")
    return { type: "PropertyDefinition", static: false, ...key, value: node.initial && literal(node.initial.value) };
  return { type: "PropertyDefinition", static: true, ...key, value: w.valueNamed(node.value, nameFrom(node.key)) };
}
