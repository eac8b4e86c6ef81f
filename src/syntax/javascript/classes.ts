import type * as Js from "acorn";
import * as build from "../../core/build.ts";
import type * as Core from "../../core/tree.ts";
import type { Class, Expression, Fn, Key, Statement } from "../../core/tree.ts";
import type { Span } from "../../diagnostics/source.ts";
import { hoistLexical } from "./blocks.ts";
import type { Context } from "./context.ts";
import { fillFunction, lowerMethod } from "./functions.ts";
import { privateKey } from "./keys.ts";
import { propertyName, SYMBOL, writtenName } from "./names.ts";
import { lateFields } from "./privates.ts";
import { lowerThis, thisBinding } from "./references.ts";
import { varNames, type Scope } from "./scope.ts";

type Member = Js.MethodDefinition | Js.PropertyDefinition;

/** Properties of built-in parents that an assignment would not replace as a field does. */
const INHERITED: ReadonlySet<string> = new Set(
  `size message cause errors stack length lastIndex source flags global ignoreCase multiline dotAll sticky unicode
  unicodeSets hasIndices buffer byteLength byteOffset BYTES_PER_ELEMENT`.split(/\s+/),
);

export function lowerClass(cx: Context, node: Js.Class, inferredName: string): Class {
  const at = cx.at(node);
  const name = node.id?.name ?? inferredName;
  const outer = cx.open();
  const { sloppy } = cx;
  cx.sloppy = false;
  const self = node.id ? cx.declare("self", node.id) : undefined;
  // The parent sees the class's name, but not its private names.
  const heritage = node.superClass ? cx.expression(node.superClass) : undefined;
  if (self?.captured) self.exposed = true;
  const members = node.body.body.filter((member) => member.type !== "StaticBlock");
  const privates = members.flatMap(({ key }) => (key.type === "PrivateIdentifier" ? [key.name] : []));
  cx.privateNames.push(new Map(privates.map((name) => [name, Symbol(name)])));

  const written = members.find((member) => member.type === "MethodDefinition" && member.kind === "constructor");
  const fields = members.filter((member) => member.type === "PropertyDefinition").filter((field) => !field.static);
  const { scope } = cx;
  let result!: Class;
  cx.nest("constructor", name, cx.at(written ?? node), (construct) => {
    result = { type: "Class", at, name, self, heritage, construct, members: [] };
    cx.receiver.home = { class: result, static: false };
    countLateFields(cx, result, fields);
    fillConstructor(cx, construct, written as Js.MethodDefinition | undefined, fields, scope);
  });
  for (const member of node.body.body) {
    const lowered = lowerMember(cx, result, member);
    if (lowered) result.members.push(lowered);
  }
  cx.privateNames.pop();
  cx.sloppy = sloppy;
  cx.scope = outer;
  return result;
}

/** What remains of a member once the constructor has been lowered. */
function lowerMember(cx: Context, home: Class, node: Member | Js.StaticBlock): Class["members"][number] | undefined {
  const at = cx.at(node);
  if (node.type === "StaticBlock") {
    return { type: "StaticBlock", at, body: asStatic(cx, home, () => lowerStaticBlock(cx, node)) };
  }
  if (node.type === "MethodDefinition") {
    const { kind } = node;
    if (kind === "constructor") return undefined;
    const name = nameOf(node);
    const key = lowerKey(cx, node);
    const fn = lowerMethod(cx, node, kind, name, { class: home, static: node.static });
    return { type: "Method", at, kind, static: node.static, key, fn };
  }
  if (node.static) {
    const label = cx.tags.take(node.start)?.label;
    const key = lowerKey(cx, node);
    return { type: "StaticField", at, key, value: asStatic(cx, home, () => lowerInitialiser(cx, node)), label };
  }
  if (node.key.type !== "PrivateIdentifier") return undefined;
  const { value } = node;
  const initial = value?.type === "Literal" && !value.regex ? (cx.expression(value) as Core.Literal) : undefined;
  return { type: "PrivateField", at, key: privateKey(cx, node.key), initial };
}

const nameOf = ({ key, computed }: Member): string | undefined => (computed ? undefined : propertyName(key, false));

function lowerKey(cx: Context, { key, computed }: Member): Key {
  if (key.type === "PrivateIdentifier") return privateKey(cx, key);
  if (!computed) return build.named(writtenName(key));
  const expression = cx.expression(key);
  const ofSymbol =
    expression.type === "Get" && expression.object.type === "Global" && expression.object.name === "Symbol";
  if (!ofSymbol || expression.key.kind !== "name") cx.refuse("computed-member", key, {});
  return build.computed(expression);
}

function lowerInitialiser(cx: Context, field: Js.PropertyDefinition): Expression {
  const { value, key } = field;
  if (!value) return build.literal(undefined, cx.at(field));
  const symbol = key.type === "MemberExpression" ? `[Symbol.${writtenName(key.property)}]` : "";
  return cx.expression(value, nameOf(field) ?? symbol);
}

function asStatic<T>(cx: Context, home: Class, lower: () => T): T {
  const { receiver } = cx;
  cx.receiver = { holder: home, home: { class: home, static: true } };
  const result = lower();
  cx.receiver = receiver;
  return result;
}

/** Its `var`s become `let`s at its top, since they are fresh each time the class is evaluated. */
function lowerStaticBlock(cx: Context, node: Js.StaticBlock): Statement[] {
  const { frame } = cx;
  const outer = cx.open();
  cx.frame = { ...frame, targets: [], firstSlot: frame.slot };
  hoistLexical(cx, node.body);
  const body: Statement[] = [];
  for (const id of varNames(node.body)) {
    if (!cx.scope.names.has(id.name)) body.push(build.declare(cx.declare("let", id), undefined, cx.at(id)));
  }
  for (const statement of node.body) cx.statement(statement, body);
  cx.frame = frame;
  // A temporary that is made later may still be set earlier, and so be alive while the block runs.
  frame.slot = cx.shared.tempNames.length;
  cx.scope = outer;
  return body;
}

function fillConstructor(
  cx: Context,
  fn: Fn,
  written: Js.MethodDefinition | undefined,
  fields: Js.PropertyDefinition[],
  classScope: Scope,
): void {
  const { at } = fn;
  const home = cx.receiver.home!.class;
  const self = thisBinding(cx)!;
  const initialise = (out: Statement[]): void => initialiseFields(cx, fields, classScope, out);
  const superStatement = written && soleSuperStatement(cx, written.value);

  if (!home.heritage) initialise(fn.body);
  else if (!written) {
    fn.rest = cx.generate("param", "args", at);
    const args = [build.spread(build.variable(fn.rest, at), at)];
    fn.body.push(build.evaluate({ type: "SuperCall", at, home, this: self, args }));
    initialise(fn.body);
  } else if (!superStatement && fields.length > 0) {
    const arrow = cx.nest("arrow", "", at, ({ body }) => initialise(body));
    cx.receiver.initialiser = cx.generate("const", "initialise", at);
    fn.body.push(build.declare(cx.receiver.initialiser, build.closure(arrow, at), at));
  }
  if (!written) return;
  fillFunction(cx, fn, written.value, (statement) => statement === superStatement && initialise(fn.body));
}

/** The constructor's only `super(…)`, if it is a statement of the body itself. */
function soleSuperStatement(cx: Context, node: Js.FunctionExpression): Js.Statement | undefined {
  const statement = node.body.body.find(
    (statement) =>
      statement.type === "ExpressionStatement" &&
      statement.expression.type === "CallExpression" &&
      statement.expression.callee.type === "Super",
  );
  if (!statement) return undefined;
  return cx.source.superCalls.filter((start) => start >= node.start && start < node.end).length === 1
    ? statement
    : undefined;
}

/** Initialisers run inside the constructor, but see the names around the class. */
function initialiseFields(cx: Context, fields: Js.PropertyDefinition[], classScope: Scope, out: Statement[]): void {
  const { scope, receiver } = cx;
  cx.scope = classScope;
  cx.receiver = { holder: receiver.holder, home: receiver.home };
  const counter = receiver.home!.class.members[0];
  if (counter?.type === "PrivateField") out.push(setCounter(cx, counter.key, 0, counter.at));
  for (const node of fields) {
    const at = cx.at(node);
    cx.releaseTemps();
    const key = lowerKey(cx, node);
    const name = key.kind === "computed" ? SYMBOL : key.name;
    const inherited = receiver.home!.class.heritage !== undefined && (name === SYMBOL || INHERITED.has(name));
    const { accessors } = cx.shared;
    const hidden = inherited || name === "__proto__" || accessors.has(name) || accessors.has(undefined);
    const define = key.kind !== "private" && hidden;
    const field = { label: cx.tags.take(node.start)?.label, define };
    out.push(build.evaluate({ ...build.put(lowerThis(cx, at), key, lowerInitialiser(cx, node), at), field }));
    const late = key.kind === "private" && cx.lateFields.get(key.id);
    if (late) out.push(setCounter(cx, late.counter, late.count, at));
  }
  cx.scope = scope;
  cx.receiver = receiver;
}

/** Gives a class whose private fields may be used too early a first member that counts them. */
function countLateFields(cx: Context, home: Class, fields: Js.PropertyDefinition[]): void {
  const late = lateFields(cx, fields, home.heritage !== undefined);
  if (late.length === 0) return;
  const counter: Core.PrivateKey = { kind: "private", name: cx.shared.program.names.fresh("ready"), id: Symbol() };
  late.forEach((name, index) => cx.lateFields.set(privateKey(cx, name).id, { counter, count: index + 1 }));
  home.members.push({ type: "PrivateField", at: home.at, key: counter, initial: build.literal(0, home.at) });
}

function setCounter(cx: Context, counter: Key, count: number, at: Span): Statement {
  return build.evaluate({
    ...build.put(lowerThis(cx, at), counter, build.literal(count, at), at),
    field: { define: false },
  });
}

export function lowerSuperCall(cx: Context, node: Js.CallExpression): Expression {
  const at = cx.at(node);
  const args = cx.arguments(node.arguments);
  if (cx.frame.fn.kind !== "constructor") return cx.refuse("super-call-in-arrow", node, {});
  const { home, initialiser } = cx.receiver;
  const call: Expression = { type: "SuperCall", at, home: home!.class, this: thisBinding(cx)!, args };
  if (!initialiser) return call;
  return build.sequence([call, build.call(build.variable(initialiser, at), [], at), lowerThis(cx, at)], at);
}
