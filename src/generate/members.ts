// Property accesses and calls, with the guards that the analysis relied on.

import type * as ES from "estree";
import type { Guards } from "../analysis/facts.ts";
import { isIdentifierName } from "../core/names.ts";
import type * as Core from "../core/tree.ts";
import { array, assign, callWith, id, literal, member, placed, sequence, spread, unary } from "./es.ts";
import { unnamed, type Writer } from "./writer.ts";

type Access = Core.Get | Core.Put | Core.Delete;
type Argument = ES.Expression | ES.SpreadElement;

const NO_GUARDS: Guards = {};
const guardsOf = (w: Writer, site: object): Guards => w.out.factsOf(site)?.guards ?? NO_GUARDS;

/** A computed key. If converting it makes a call, that is done here, once, between its own label operations. */
export function computedKey(w: Writer, key: Extract<Core.Key, { kind: "computed" }>): ES.Expression {
  const value = w.value(key.expression);
  const facts = w.out.factsOf(key);
  return w.around([], facts?.callees || facts?.natives ? w.out.callHelper("toKey", value) : value, w.after(key));
}

function objectOf(w: Writer, node: Access, guards: Guards): ES.Expression | ES.Super {
  if (node.object.type === "Super") return { type: "Super" };
  let object = w.value(node.object);
  if (guards.object) object = w.out.callHelper("notBuiltin", object, w.out.place(node.at));
  return guards.untyped ? w.out.callHelper("notTyped", object, w.out.place(node.at)) : object;
}

const isSimple = ({ type }: ES.Expression): boolean => type === "Identifier" || type === "ThisExpression";

/** An expression, and a way to read its value again straight afterwards. */
function twice(w: Writer, value: ES.Expression): [first: ES.Expression, again: ES.Expression] {
  return isSimple(value) ? [value, { ...value }] : [assign(w.scratch(), unnamed(value)), w.scratch()];
}

/** The engine places a failed read or call at the name, which in a chain of calls may be on a line of its own. */
function propertyName({ type, at }: Access, name: string): ES.Identifier {
  const start = at.end - name.length;
  return type === "Get" && at.file.text.startsWith(name, start)
    ? placed(id(name), at.file.span(start, at.end))
    : id(name);
}

function access(
  w: Writer,
  node: Access,
  object: ES.Expression | ES.Super,
  guard: string | undefined,
): ES.MemberExpression {
  const { key } = node;
  if (key.kind === "private") return member(object, { type: "PrivateIdentifier", name: key.name }, false);
  if (key.kind === "name" && !guard && isIdentifierName(key.name))
    return member(object, propertyName(node, key.name), false);
  const property = key.kind === "name" ? literal(key.name) : computedKey(w, key);
  if (!guard) return member(object, property, true);
  const [first, again] = object.type === "Super" ? [object, literal(false)] : twice(w, object);
  const { offered, mathKeys } = guardsOf(w, node);
  const allowed = key.kind === "name" ? offered : mathKeys;
  const args = [again, property, w.out.place(node.at)];
  const checked =
    allowed && object.type !== "Super"
      ? w.out.callHelper(mathKeys ? "readMath" : "readOffered", ...args, array([...allowed].map(literal)))
      : w.out.callHelper(guard, ...args);
  return member(first, placed(checked, node.at), true);
}

const read = (w: Writer, node: Core.Get, object: ES.Expression | ES.Super): ES.MemberExpression =>
  placed(access(w, node, object, guardsOf(w, node).key ? "readKey" : undefined), node.at);

/** Checking what was read is quicker than checking the key. It needs both operands twice, with one temporary. */
function vettedRead(w: Writer, node: Core.Get, object: ES.Expression, key: ES.Expression): ES.Expression {
  const place = w.out.place(node.at);
  const fixed = node.object.type === "Variable" && !node.object.binding.reassigned && isSimple(object);
  const [first, again] = twice(w, object);
  if (!fixed && !isSimple(key)) return member(first, w.out.callHelper("readKey", again, key, place), true);
  const [name, nameAgain] = twice(w, key);
  return w.out.callHelper("vetted", first, name, placed(member(again, nameAgain, true), node.at), place);
}

export function getOf(w: Writer, node: Core.Get): ES.Expression {
  const guards = guardsOf(w, node);
  const object = objectOf(w, node, guards);
  if (guards.key && !guards.unusual && !guards.standIn && node.key.kind === "computed" && object.type !== "Super") {
    return vettedRead(w, node, object, computedKey(w, node.key));
  }
  const plain = read(w, node, object);
  if (!guards.standIn) return plain;
  const standIn = w.out.helper(guards.standIn);
  return node.object.type === "Global" && node.key.kind === "name" ? standIn : sequence([plain, standIn]);
}

function writeGuard(key: Core.Key, guards: Guards): string | undefined {
  if (guards.index) return "writeIndex";
  if (!guards.key) return undefined;
  return key.kind === "computed" && !guards.unusual ? "writePlainKey" : "writeKey";
}

export function putOf(w: Writer, node: Core.Put): ES.Expression {
  const guards = guardsOf(w, node);
  const object = objectOf(w, node, guards) as ES.Expression;
  const { key } = node;
  if (!node.field?.define) return assign(access(w, node, object, writeGuard(key, guards)), w.value(node.value));
  return w.out.callHelper(
    "defineField",
    object,
    key.kind === "computed" ? computedKey(w, key) : literal(key.name),
    w.value(node.value),
  );
}

export const deleteOf = (w: Writer, node: Core.Delete): ES.Expression =>
  unary("delete", access(w, node, objectOf(w, node, guardsOf(w, node)), undefined));

/** Label code that must run between two arguments, or two elements, goes in an empty spread. */
export const between = (code: ES.Expression[], empty: ES.Expression = array([])): ES.SpreadElement[] =>
  code.length > 0 ? [spread(sequence([...code, empty]))] : [];

export const argumentOf = (w: Writer, node: Core.Expression | Core.Spread): Argument[] =>
  node.type === "Spread" ? [spread(w.value(node.argument)), ...between(w.after(node))] : [w.value(node)];

function argumentsOf(w: Writer, args: Core.Call["args"]): Argument[] {
  const code: Argument[] = [];
  for (const arg of args) code.push(...argumentOf(w, arg));
  return code;
}

/** The first arguments of `attempt`, which lets the program catch a built-in's own errors. */
const catching = (w: Writer, node: Core.Expression, errors: Set<string>): ES.Expression[] => [
  array([...errors].map(literal)),
  w.out.place(node.at),
];

function scrubbed(w: Writer, node: Core.Expression, made: ES.Expression): ES.Expression {
  const { stack, wrapper } = guardsOf(w, node);
  const value = stack ? w.out.callHelper("scrub", placed(made, node.at)) : made;
  return wrapper ? w.out.callHelper("notWrapper", placed(value, node.at), w.out.place(node.at)) : value;
}

export function callOf(w: Writer, node: Core.Call): ES.Expression {
  const { callee, receiver } = node;
  if (callee.type === "Get" && !receiver && !guardsOf(w, callee).standIn) return methodCallOf(w, node, callee);
  const { errors } = guardsOf(w, node);
  const value = twinFor(w, node) ?? w.value(callee);
  const self = receiver && w.value(receiver);
  const args = argumentsOf(w, node.args);
  if (errors && !self)
    return scrubbed(
      w,
      node,
      callWith(w.out.helper("attempt"), [...catching(w, node, errors), literal(undefined), value, ...args]),
    );
  if (!self)
    return scrubbed(w, node, callWith(value.type === "MemberExpression" ? sequence([literal(0), value]) : value, args));
  const callOn = w.out.helper("callOn");
  const leading = errors ? [...catching(w, node, errors), literal(undefined), callOn] : [];
  return scrubbed(w, node, callWith(errors ? w.out.helper("attempt") : callOn, [...leading, value, self, ...args]));
}

/** Plain code calls a recursive function's plain copy directly. */
function twinFor(w: Writer, node: Core.Call): ES.Expression | undefined {
  const { callee } = node;
  if (!w.unwatched || callee.type !== "Variable" || callee.binding.kind !== "function") return undefined;
  const [fn, other] = w.out.factsOf(node)?.callees ?? [];
  return !other && w.out.plan.settlement.copied.get(fn) === "twin" && !callee.binding.reassigned
    ? w.out.twinOf(fn)
    : undefined;
}

/** Wrapping the member would lose `this`, so the label code around it goes before the call and before the arguments. */
function methodCallOf(w: Writer, node: Core.Call, callee: Core.Get): ES.Expression {
  const { errors, untyped } = guardsOf(w, node);
  const before = w.before(callee);
  const object = objectOf(w, callee, untyped ? { ...guardsOf(w, callee), untyped } : guardsOf(w, callee));
  const [self, holder] = !errors
    ? [undefined, object]
    : object.type === "Super"
      ? [{ type: "ThisExpression" } as const, object]
      : twice(w, object);
  const method = read(w, callee, holder);
  const args = [...between(w.after(callee)), ...argumentsOf(w, node.args)];
  const made = errors
    ? callWith(w.out.helper("attempt"), [...catching(w, node, errors), self!, method, ...args])
    : callWith(method, args);
  return w.around(before, scrubbed(w, node, placed(made, node.at)), []);
}

export function newOf(w: Writer, node: Core.New): ES.Expression {
  const { errors } = guardsOf(w, node);
  const callee = w.value(node.callee);
  const args = argumentsOf(w, node.args);
  if (errors)
    return scrubbed(w, node, callWith(w.out.helper("attemptNew"), [...catching(w, node, errors), callee, ...args]));
  return scrubbed(w, node, { type: "NewExpression", callee, arguments: args });
}

export const superCallOf = (w: Writer, node: Core.SuperCall): ES.Expression =>
  scrubbed(w, node, callWith({ type: "Super" }, argumentsOf(w, node.args)));
