import type * as Js from "acorn";
import { computed, literal, named } from "../../core/build.ts";
import type { Expression, Key, PrivateKey } from "../../core/tree.ts";
import type { Context } from "./context.ts";

type KeyNode = Js.Expression | Js.PrivateIdentifier;

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

/** The text of a string literal, or of a template without expressions. */
export function constantText(node: Js.AnyNode | undefined): string | undefined {
  if (node?.type === "Literal") return typeof node.value === "string" ? node.value : undefined;
  if (node?.type !== "TemplateLiteral" || node.expressions.length > 0) return undefined;
  return node.quasis[0].value.cooked ?? undefined;
}

/** The public name that a member expression reads, if it is written out. */
export function memberName({ property, computed }: Js.MemberExpression): string | undefined {
  return !computed && property.type === "Identifier" ? property.name : constantText(property);
}

/** The name of a property or member that is written without brackets. */
export const writtenName = (key: KeyNode): string => ("name" in key ? key.name : String((key as Js.Literal).value));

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
  object: Expression;
  key: Key;
}

export function lowerPlace(cx: Context, node: Js.MemberExpression): Place {
  const { object } = node;
  return {
    object: object.type === "Super" ? cx.refuse("super-assignment", node, {}) : cx.expression(object),
    key: accessKey(cx, node.property, node.computed),
  };
}

/** The name that an anonymous function takes from its target. A target in parentheses gives none. */
export const nameFrom = ({ left, start }: Js.AssignmentExpression | Js.AssignmentPattern): string =>
  left.type === "Identifier" && left.start === start ? left.name : "";
