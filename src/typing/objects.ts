import type * as Core from "../core/tree.ts";
import type { Expression, Key } from "../core/tree.ts";
import type { Context } from "./context.ts";
import type { Pc, Sink } from "./flows.ts";
import type { Field } from "./known.ts";
import { BOTTOM, labelled, UNKNOWN, type Type } from "./types.ts";

const fieldSink = ({ label, name, at }: Field): Sink => ({ label, name: `the field \`${name}\``, declared: at });

const nameOf = (key: Key): string =>
  key.kind === "computed" ? "[…]" : key.kind === "name" ? key.name : `#${key.name}`;

export const isMath = (node: Expression | Core.Super): boolean => node.type === "Global" && node.name === "Math";

export function typeOfKey(cx: Context, key: Key, pc: Pc | undefined): Type {
  return key.kind === "computed" ? cx.typeOf(key.expression, pc) : BOTTOM;
}

export function typeOfGet(cx: Context, { object, key }: Core.Get, reference: Type, pc: Pc | undefined): Type {
  const field = cx.known.field(object, key);
  if (field?.label !== undefined) {
    const type = labelled(field.label, field.at, fieldSink(field).name);
    return reference.label === "?" ? type : cx.types.join(type, reference);
  }
  if (key.kind === "name") return isMath(object) ? BOTTOM : cx.types.part(reference, key.name);
  if (key.kind === "computed" && key.expression.type === "Literal") {
    return cx.types.part(reference, String(key.expression.value));
  }
  return cx.types.through(cx.types.join(reference, typeOfKey(cx, key, pc)));
}

export function typeOfPut(cx: Context, node: Core.Put, pc: Pc | undefined): Type {
  const { object, key, field, at } = node;
  cx.typeOf(object, pc);
  typeOfKey(cx, key, pc);
  const value = cx.typeOf(node.value, pc);
  const target = field ? { label: field.label, name: nameOf(key), at } : cx.known.field(object, key);
  // An initialiser is a declaration, so the pc does not matter to it.
  if (target?.label !== undefined) cx.flows.require(value, field ? undefined : pc, fieldSink(target), at);
  return value;
}

export function typeOfArray(cx: Context, node: Core.ArrayLiteral, pc: Pc | undefined): Type {
  const { types } = cx;
  let contents = BOTTOM;
  for (const element of node.elements) {
    if (element?.type === "Spread") contents = types.join(contents, types.through(cx.typeOf(element.argument, pc)));
    else if (element) contents = types.join(contents, types.deep(cx.typeOf(element, pc)));
  }
  return { ...BOTTOM, contents };
}

/** A property that a later one may replace is not certainly in the object, so its label does not count. */
export function typeOfObject(cx: Context, node: Core.ObjectLiteral, pc: Pc | undefined): Type {
  const { types } = cx;
  const certain = new Map<string | undefined, Type>();
  let uncertain = BOTTOM;
  for (const part of node.properties) {
    let type: Type;
    if (part.type === "Spread") type = types.through(cx.typeOf(part.argument, pc));
    else {
      const key = typeOfKey(cx, part.key, pc);
      const value = cx.typeOf(part.value, pc);
      type = types.join(key, part.kind === "init" ? types.deep(value) : UNKNOWN);
    }
    const name = part.type === "Property" && part.key.kind === "name" ? part.key.name : undefined;
    if (name === undefined ? certain.size > 0 : certain.has(undefined)) {
      uncertain = UNKNOWN;
      certain.clear();
    }
    certain.set(name, type);
  }
  return { ...BOTTOM, contents: [...certain.values()].reduce((all, type) => types.join(all, type), uncertain) };
}

/** Methods and the constructor are checked as functions of their own. */
export function typeOfClass(cx: Context, node: Core.Class, pc: Pc | undefined): Type {
  if (node.heritage) cx.typeOf(node.heritage, pc);
  for (const member of node.members) {
    if (member.type === "StaticBlock") cx.check(member.body, pc);
    if (member.type !== "StaticField") continue;
    const { label, key, value, at } = member;
    cx.flows.require(cx.typeOf(value, pc), undefined, fieldSink({ label, name: nameOf(key), at }), at);
  }
  return BOTTOM;
}
