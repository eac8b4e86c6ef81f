import type * as ES from "estree";
import type * as Core from "../core/tree.ts";
import { block, declare, id, ifThen, literal, member, placed, returning, statement, throwing, tryWith } from "./es.ts";
import { Labels } from "./labels.ts";
import { keyOf, nameFrom } from "./literals.ts";
import { statementsOf } from "./statements.ts";
import type { Writer } from "./writer.ts";

/** ESTree's types have this field only where a bundler's types extend them. */
const UNDECORATED = { decorators: [] };

/** The statements of a function: its monitored body, its plain one, or a choice between the two. */
export function bodyOf(w: Writer): ES.Statement[] {
  const { out, fn } = w;
  const { analysis, evidence, settlement } = out.plan;
  const contexts = analysis.world.contextsOf.get(fn);
  const own = w.unwatched ? undefined : evidence.functions.get(fn);
  let body: ES.Statement[];
  if (own) {
    w.labels = new Labels(out, own);
    body = statementsOf(w, fn.body);
    const epilogue = w.run(own.epilogue).map(statement);
    if (epilogue.length > 0) body = [tryWith(body, undefined, epilogue)];
    body = [...w.labels.declarations(), ...body];
    w.labels = undefined;
    if (settlement.copied.has(fn) && w.operations > 0) {
      const ended = fn.body.at(-1)?.type === "Return" ? body : [...body, returning()];
      w.unwatched = true;
      body = [ifThen(out.register("watching"), ended), ...statementsOf(w, fn.body)];
    }
  } else body = statementsOf(w, fn.body);
  if (!contexts) body.unshift(statement(out.callHelper("unreached", out.place(fn.at))));
  if (contexts?.some(({ entrances }) => entrances.some(({ facts }) => facts.guards.errors))) {
    body = [tryWith(body, [out.name("signal"), [throwing(out.callHelper("fatal", out.name("signal")))]])];
  }
  return [...hoistedIn(w), ...body];
}

function hoistedIn(w: Writer): ES.Statement[] {
  const names = new Set(w.fn.hoisted.map(({ name }) => name));
  if (w.usesScratch) names.add(w.scratch().name);
  return names.size > 0
    ? [
        declare(
          "var",
          [...names].map((name) => [id(name)]),
        ),
      ]
    : [];
}

function partsOf(w: Writer, fn: Core.Fn): { params: ES.Pattern[]; body: ES.BlockStatement } {
  const inner = w.within(fn);
  inner.unwatched = w.unwatched && w.out.plan.analysis.fleeting.has(fn);
  const bodies = inner.unwatched ? w.out.plainBodies : w.out.bodies;
  if (!bodies.has(fn)) bodies.set(fn, placed(block(bodyOf(inner)), fn.at));
  // A default is what stops the count of `length`.
  const params = fn.params.map(({ name }, index): ES.Pattern =>
    index === fn.length ? { type: "AssignmentPattern", left: id(name), right: literal(undefined) } : id(name),
  );
  if (fn.rest) params.push({ type: "RestElement", argument: id(fn.rest.name) });
  return { params, body: bodies.get(fn)! };
}

export const methodOf = (w: Writer, fn: Core.Fn): ES.FunctionExpression => ({
  type: "FunctionExpression",
  ...partsOf(w, fn),
});

export const declarationOf = (w: Writer, { binding, fn }: Core.FunctionDeclaration): ES.Statement => ({
  type: "FunctionDeclaration",
  id: id(binding.name),
  ...partsOf(w, fn),
});

export function closureOf(w: Writer, fn: Core.Fn): ES.Expression {
  if (fn.kind !== "arrow") return { ...methodOf(w, fn), id: fn.self && id(fn.self.name) };
  const { params, body } = partsOf(w, fn);
  const [first] = body.body;
  const result = body.body.length === 1 && first.type === "ReturnStatement" ? first.argument : undefined;
  return { type: "ArrowFunctionExpression", params, body: result ?? body, expression: Boolean(result) };
}

/** Gives a function or class the name that it has in plain JavaScript, wherever it ends up. */
export function named(w: Writer, node: Core.Closure | Core.Class, made: ES.Expression): ES.Expression {
  const { name, self } = node.type === "Closure" ? node.fn : node;
  placed(made, node.at);
  if ((self?.name ?? "") === name) return made;
  const overridden =
    node.type === "Class" &&
    node.members.some(
      (part) =>
        "key" in part &&
        (part.type === "StaticField" || (part.type === "Method" && part.static)) &&
        nameFrom(part.key) === "name",
    );
  if (self) return overridden ? made : w.out.callHelper("rename", made, literal(name));
  const property: ES.Property = {
    type: "Property",
    kind: "init",
    key: literal(name),
    value: made,
    computed: true,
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
  const members = node.members.map((part) => placed(memberOf(w, part), part.at));
  return {
    type: "ClassExpression",
    id: node.self && id(node.self.name),
    superClass,
    ...UNDECORATED,
    body: { type: "ClassBody", body: [construct, ...members] },
  };
}

function memberOf(w: Writer, node: Core.Class["members"][number]): ES.ClassBody["body"][number] {
  if (node.type === "StaticBlock") return { type: "StaticBlock", body: statementsOf(w, node.body) };
  const key = { ...keyOf(w, node.key), ...UNDECORATED };
  if (node.type === "Method")
    return { type: "MethodDefinition", kind: node.kind, static: node.static, ...key, value: methodOf(w, node.fn) };
  if (node.type === "PrivateField")
    return { type: "PropertyDefinition", static: false, ...key, value: node.initial && literal(node.initial.value) };
  return { type: "PropertyDefinition", static: true, ...key, value: w.valueNamed(node.value, nameFrom(node.key)) };
}
