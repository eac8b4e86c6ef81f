import type * as Js from "acorn";
import {
  binary,
  callStatic,
  computed,
  get,
  literal,
  logical,
  named,
  put,
  sequence,
  variable,
} from "../../core/build.ts";
import type { Expression, Key, PrivateKey, Super } from "../../core/tree.ts";
import type { Span } from "../../diagnostics/source.ts";
import type { Context, LateField } from "./context.ts";
import { constantText, type KeyNode } from "./names.ts";
import { classBinding, lowerSuper, meaningOf } from "./references.ts";
import { throwing } from "./world.ts";

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

export function privateKey(cx: Context, { name }: Js.PrivateIdentifier): PrivateKey {
  return { kind: "private", name, id: cx.privateNames.findLast((ids) => ids.has(name))!.get(name)! };
}

/** The key of a read or a write. It is a name where a dot would do. */
export function accessKey(cx: Context, key: KeyNode, isComputed: boolean): Key {
  if (key.type === "PrivateIdentifier") return privateKey(cx, key);
  if (!isComputed && key.type === "Identifier") return named(key.name);
  const text = constantText(key);
  if (text === undefined) return computed(cx.expression(key));
  return IDENTIFIER.test(text) ? named(text) : computed(literal(text, cx.at(key)));
}

/** For a key that is needed more than once: its first use, and a maker of later ones. */
export function shareKey(cx: Context, key: Key): [first: Key, again: () => Key] {
  if (key.kind !== "computed") return [key, () => key];
  const [first, again] = cx.share(key.expression);
  return [computed(first), () => computed(again())];
}

export interface Place {
  object: Expression | Super;
  key: Key;
}

export const isModule = ({ wrapper }: Context, node: Place["object"]): boolean =>
  node.type === "Variable" && node.binding === wrapper?.module;

export function lowerPlace(cx: Context, node: Js.MemberExpression): Place {
  const { object: base } = node;
  if (base.type === "Super") return { object: lowerSuper(cx, base), key: accessKey(cx, node.property, node.computed) };
  const isConsole = base.type === "Identifier" && meaningOf(cx, base.name)?.kind === "console";
  const object = isConsole ? cx.refuse("console-misuse", base, { what: "Changing `console`" }) : cx.expression(base);
  if (isModule(cx, object)) cx.wrapper!.probing = false;
  const key = accessKey(cx, node.property, node.computed);
  return { object: holding(cx, object, key), key };
}

export function storeIn(cx: Context, { object, key }: Place, value: Expression, at: Span): Expression {
  if (object.type === "Super") return storeAbove(cx, object, key, value, at);
  // The bare name would still give the built-in. A dependency's polyfill is better ignored than refused.
  const { program, globals } = cx.shared;
  const isGlobal = object.type === "Variable" && object.binding === program.world;
  if (isGlobal && key.kind === "name" && globals.has(key.name) && !cx.source.file.dependency)
    return sequence([value, cx.refuse("builtin-change", at, { name: key.name })], at);
  return cx.sloppy ? { ...put(object, key, value, at), sloppy: true } : put(object, key, value, at);
}

/** An assignment through `super` looks for a setter above the class, and otherwise writes to `this`. */
function storeAbove(
  cx: Context,
  { home, static: isStatic, this: self }: Super,
  key: Key,
  value: Expression,
  at: Span,
): Expression {
  if (home.type === "Object") return cx.refuse("super-assignment", at, {});
  const [keep, name] = cx.save(key.kind === "computed" ? key.expression : literal(key.name, at));
  const [compute, result] = cx.save(value);
  const made = variable(classBinding(cx, home), at);
  const above = callStatic("Object", "getPrototypeOf", [isStatic ? made : get(made, named("prototype"), at)], at);
  const isSet = callStatic("Reflect", "set", [above, name(), result(), { ...self }], at);
  const failure = throwing(cx, "TypeError", "Cannot assign to this property through 'super'", at);
  return sequence([self, keep, compute, logical("||", isSet, failure, at), result()], at);
}

/** A value that the engine names after a computed key, if it is an anonymous function or class. */
export function namedByKey(cx: Context, node: Js.Expression): Expression {
  const value = cx.expression(node);
  if (node.type !== "ClassExpression" || node.id) return value;
  // Its own static code could read that name, which has no label there.
  const isPlain = value.type === "Class" && !value.self && !value.members.some(({ type }) => type.startsWith("Static"));
  return isPlain ? value : cx.refuse("computed-class-name", node, {});
}

/** The object of an access, after a check that fails while `key` is a field that is still to come. */
export function holding(cx: Context, object: Expression, key: Key): Expression {
  const late = key.kind === "private" && cx.lateFields.get(key.id);
  if (!late) return object;
  const { at } = object;
  const [first, again] = cx.share(object);
  // Apart from the object, since the engine is slow to use one that may be `undefined`.
  const check = logical("||", isInitialised(first, late), get(literal(undefined, at), key, at), at);
  return sequence([check, again()], at);
}

export function hasPrivate(cx: Context, name: Js.PrivateIdentifier, object: Expression, at: Span): Expression {
  const key = privateKey(cx, name);
  const late = cx.lateFields.get(key.id);
  if (!late) return { type: "HasPrivate", at, key, object };
  const [first, again] = cx.share(object);
  return logical("&&", { type: "HasPrivate", at, key, object: first }, isInitialised(again(), late), at);
}

function isInitialised(object: Expression, { counter, count }: LateField): Expression {
  const { at } = object;
  return binary(">=", get(object, counter, at), literal(count, at), at);
}

/** The name that an anonymous function takes from its target. A target in parentheses gives none. */
export const nameFrom = ({ left, start }: Js.AssignmentExpression | Js.AssignmentPattern): string =>
  left.type === "Identifier" && left.start === start ? left.name : "";
