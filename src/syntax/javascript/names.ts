// The names of properties, as far as the text shows them.

import type * as Js from "acorn";

export type KeyNode = Js.Expression | Js.PrivateIdentifier;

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

/** The name that a key certainly has. A private one has its `#`. */
export function propertyName(key: KeyNode, computed: boolean): string | undefined {
  if (key.type === "PrivateIdentifier") return `#${key.name}`;
  return !computed || key.type === "Literal" ? writtenName(key) : constantText(key);
}
