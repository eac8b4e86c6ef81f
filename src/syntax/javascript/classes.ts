import type * as Js from "acorn";
import * as build from "../../core/build.ts";
import type * as Core from "../../core/tree.ts";
import type { Class, Expression, Fn, Key, Statement } from "../../core/tree.ts";
import type { Span } from "../../diagnostics/source.ts";
import { hoistLexical } from "./blocks.ts";
import { evaluateKeys, isWritten, usesOwnPrivate, type Member } from "./class-keys.ts";
import type { Context } from "./context.ts";
import { fillFunction, lowerMethod } from "./functions.ts";
import { namedByKey, privateKey } from "./keys.ts";
import { memberName, propertyName, writtenName } from "./names.ts";
import { lateFields } from "./privates.ts";
import { classBinding, lowerThis, thisBinding } from "./references.ts";
import { varNames, type Scope } from "./scope.ts";

/** Gives the key of a member where that is not written out. */
type Keys = (member: Member) => Expression | undefined;

/** Properties of built-in parents that an assignment would not replace as a field does. */
const INHERITED: ReadonlySet<string> = new Set(
  `size message cause errors stack length lastIndex source flags global ignoreCase multiline dotAll sticky unicode
  unicodeSets hasIndices buffer byteLength byteOffset BYTES_PER_ELEMENT`.split(/\s+/),
);

export function lowerClass(cx: Context, node: Js.Class, inferredName: string): Expression {
  const at = cx.at(node);
  const outer = cx.open();
  const { sloppy } = cx;
  cx.sloppy = false;
  const self = node.id ? cx.declare("self", node.id) : undefined;
  // The parent sees the class's name, but not its private names.
  let heritage = node.superClass ? cx.expression(node.superClass) : undefined;
  if (self?.captured) self.exposed = true;
  const members = node.body.body.filter((member) => member.type !== "StaticBlock");
  const privates = members.flatMap(({ key }) => (key.type === "PrivateIdentifier" ? [key.name] : []));
  cx.privateNames.push(new Map(privates.map((name) => [name, Symbol(name)])));

  const keyed = members.filter((member) => !isWritten(cx, member));
  const steps: Expression[] = [];
  if (heritage && keyed.length > 0) {
    const [first, again] = cx.save(heritage);
    steps.push(first);
    heritage = again();
  }
  const keys = evaluateKeys(cx, keyed, steps);
  const early = keyed.find((member) => cx.scope.used || usesOwnPrivate(cx, member));
  const made = makeClass(cx, node, { type: "Class", at, name: node.id?.name ?? inferredName, self, heritage }, keys);
  cx.privateNames.pop();
  cx.sloppy = sloppy;
  cx.scope = outer;
  return early ? cx.refuse("computed-member", early.key, {}) : build.sequence([...steps, made], at);
}

function makeClass(
  cx: Context,
  { body: { body } }: Js.Class,
  head: Omit<Class, "construct" | "members">,
  keys: ReadonlyMap<Member, () => Core.Variable>,
): Class {
  const written = body.find((member) => member.type === "MethodDefinition" && member.kind === "constructor");
  const fields = body.filter((member) => member.type === "PropertyDefinition").filter((field) => !field.static);
  // The constructor runs later, so the class keeps the keys of its fields in private ones of its own.
  const kept = new Map<Member, Core.PrivateKey>();
  for (const field of fields) if (keys.has(field)) kept.set(field, newPrivate(cx, "key"));
  const { scope } = cx;
  let made!: Class;
  const keptKey: Keys = (field) =>
    kept.has(field) ? build.get(build.variable(classBinding(cx, made), head.at), kept.get(field)!, head.at) : undefined;
  cx.nest("constructor", head.name, written ? cx.at(written) : head.at, (construct) => {
    made = { ...head, construct, members: [] };
    cx.receiver.home = { of: made, static: false };
    countLateFields(cx, made, fields);
    const initialise = (out: Statement[]): void => initialiseFields(cx, fields, keptKey, scope, out);
    fillConstructor(cx, construct, written as Js.MethodDefinition | undefined, fields.length > 0, initialise);
  });
  for (const [field, key] of kept)
    made.members.push({ type: "StaticField", at: cx.at(field), key, value: keys.get(field)!() });
  for (const member of body) {
    const lowered = lowerMember(cx, made, member, (member) => keys.get(member)?.());
    if (lowered) made.members.push(lowered);
  }
  return made;
}

const newPrivate = (cx: Context, hint: string): Core.PrivateKey => ({
  kind: "private",
  name: cx.shared.program.names.fresh(hint),
  id: Symbol(),
});

/** What remains of a member once the constructor has been lowered. */
function lowerMember(
  cx: Context,
  home: Class,
  node: Member | Js.StaticBlock,
  keys: Keys,
): Class["members"][number] | undefined {
  const at = cx.at(node);
  if (node.type === "StaticBlock") {
    return { type: "StaticBlock", at, body: asStatic(cx, home, () => lowerStaticBlock(cx, node)) };
  }
  if (node.type === "MethodDefinition") {
    const { kind } = node;
    if (kind === "constructor") return undefined;
    const name = nameOf(node);
    const key = lowerKey(cx, node, keys);
    const fn = lowerMethod(cx, node, kind, name, { of: home, static: node.static });
    return { type: "Method", at, kind, static: node.static, key, fn };
  }
  if (node.static) {
    const label = labelOf(cx, node);
    const key = lowerKey(cx, node, keys);
    return { type: "StaticField", at, key, value: asStatic(cx, home, () => lowerInitialiser(cx, node, keys)), label };
  }
  if (node.key.type !== "PrivateIdentifier") return undefined;
  const { value } = node;
  const initial = value?.type === "Literal" && !value.regex ? (cx.expression(value) as Core.Literal) : undefined;
  return { type: "PrivateField", at, key: privateKey(cx, node.key), initial };
}

const nameOf = ({ key, computed }: Member): string | undefined => (computed ? undefined : propertyName(key, false));

function lowerKey(cx: Context, member: Member, keys: Keys): Key {
  const { key, computed } = member;
  if (key.type === "PrivateIdentifier") return privateKey(cx, key);
  return computed ? build.computed(keys(member) ?? cx.expression(key)) : build.named(writtenName(key));
}

/** A label belongs to a name, so one before a key that is not written out is left to be reported. */
const labelOf = (cx: Context, field: Member): Core.StaticField["label"] =>
  isWritten(cx, field) ? cx.tags.take(field.start)?.label : undefined;

function lowerInitialiser(cx: Context, field: Js.PropertyDefinition, keys: Keys): Expression {
  const { value, key } = field;
  const at = cx.at(field);
  if (!value) return build.literal(undefined, at);
  if (isWritten(cx, field)) {
    const symbol = key.type === "MemberExpression" ? `[Symbol.${memberName(key)}]` : "";
    return cx.expression(value, propertyName(key, field.computed) ?? symbol);
  }
  const lowered = namedByKey(cx, value);
  if (field.static || !/^(?:Function|ArrowFunction|Class)Expression$/.test(value.type)) return lowered;
  // In the constructor only an object literal can give it that name.
  const holder: Core.Property = { type: "Property", at, kind: "init", key: lowerKey(cx, field, keys), value: lowered };
  return build.get({ type: "Object", at, properties: [holder], bare: true }, lowerKey(cx, field, keys), at);
}

function asStatic<T>(cx: Context, home: Class, lower: () => T): T {
  const { receiver } = cx;
  cx.receiver = { holder: home, home: { of: home, static: true } };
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
  hasFields: boolean,
  initialise: (out: Statement[]) => void,
): void {
  const { at } = fn;
  const home = cx.receiver.home!.of as Class;
  const self = thisBinding(cx)!;
  const superStatement = written && soleSuperStatement(cx, written.value);

  if (!home.heritage) initialise(fn.body);
  else if (!written) {
    fn.rest = cx.generate("param", "args", at);
    const args = [build.spread(build.variable(fn.rest, at), at)];
    fn.body.push(build.evaluate({ type: "SuperCall", at, home, this: self, args }));
    initialise(fn.body);
  } else if (!superStatement && hasFields) {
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
function initialiseFields(
  cx: Context,
  fields: Js.PropertyDefinition[],
  keys: Keys,
  classScope: Scope,
  out: Statement[],
): void {
  const { scope, receiver } = cx;
  cx.scope = classScope;
  cx.receiver = { holder: receiver.holder, home: receiver.home };
  const home = receiver.home!.of as Class;
  const counter = home.members[0];
  if (counter?.type === "PrivateField") out.push(setCounter(cx, counter.key, 0, counter.at));
  for (const node of fields) {
    const at = cx.at(node);
    cx.releaseTemps();
    const key = lowerKey(cx, node, keys);
    const { accessors } = cx.shared;
    const isHidden = (name: string): boolean =>
      name === "__proto__" ||
      (!!home.heritage && INHERITED.has(name)) ||
      accessors.has(name) ||
      accessors.has(undefined);
    const field = {
      label: labelOf(cx, node),
      define: key.kind === "name" ? isHidden(key.name) : key.kind === "computed",
    };
    out.push(build.evaluate({ ...build.put(lowerThis(cx, at), key, lowerInitialiser(cx, node, keys), at), field }));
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
  const counter = newPrivate(cx, "ready");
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
  const call: Expression = { type: "SuperCall", at, home: home!.of as Class, this: thisBinding(cx)!, args };
  if (!initialiser) return call;
  return build.sequence([call, build.call(build.variable(initialiser, at), [], at), lowerThis(cx, at)], at);
}
