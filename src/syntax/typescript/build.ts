// Plain nodes that stand for TypeScript's. Each has the place of what it stands for.

import type * as Js from "acorn";
import { isIdentifierName } from "../../core/names.ts";

type Place = Pick<Js.Node, "start" | "end">;

export const make = <T extends Js.AnyNode["type"]>(
  type: T,
  { start, end }: Place,
  fields: Omit<Extract<Js.AnyNode, { type: T }>, keyof Js.Node>,
): Extract<Js.AnyNode, { type: T }> => ({ type, start, end, ...fields }) as Extract<Js.AnyNode, { type: T }>;

export const identifier = (name: string, at: Place): Js.Identifier => make("Identifier", at, { name });

export function constant(value: string | number, at: Place): Js.Expression {
  if (typeof value === "string") return make("Literal", at, { value });
  if (value < 0 || Object.is(value, -0)) {
    return make("UnaryExpression", at, { operator: "-", prefix: true, argument: constant(-value, at) });
  }
  if (Number.isFinite(value)) return make("Literal", at, { value });
  // The names `NaN` and `Infinity` may be shadowed.
  return binary("/", constant(Number.isNaN(value) ? 0 : 1, at), constant(0, at));
}

export const binary = (operator: Js.BinaryOperator, left: Js.Expression, right: Js.Expression): Js.Expression =>
  make("BinaryExpression", left, { operator, left, right });

export function member(object: Js.Expression, key: string | Js.Expression, at: Place = object): Js.MemberExpression {
  const computed = typeof key !== "string" || !isIdentifierName(key);
  const property = typeof key === "string" ? (computed ? constant : identifier)(key, at) : key;
  return make("MemberExpression", at, { object, property, computed, optional: false });
}

export const call = (callee: Js.Expression, args: Js.Expression[], at: Place): Js.Expression =>
  make("CallExpression", at, { callee, arguments: args, optional: false });

export const evaluate = (expression: Js.Expression): Js.ExpressionStatement =>
  make("ExpressionStatement", expression, { expression });

export const assign = (left: Js.Pattern, right: Js.Expression, at: Place): Js.Statement =>
  evaluate(make("AssignmentExpression", at, { operator: "=", left, right }));

export const define = (id: Js.Identifier, init: Js.Expression, at: Place): Js.VariableDeclaration =>
  make("VariableDeclaration", at, {
    kind: "const",
    declarations: [make("VariableDeclarator", at, { id: identifier(id.name, id), init })],
  });

export function object(entries: [key: string, value: Js.Expression][], at: Place): Js.ObjectExpression {
  const properties = entries.map(([key, value]) =>
    make("Property", value, {
      key: constant(key, value),
      value,
      kind: "init",
      method: false,
      shorthand: false,
      computed: key === "__proto__",
    }),
  );
  return make("ObjectExpression", at, { properties: properties as Js.Property[] });
}

export const exported = (declaration: Js.Declaration, at: Place): Js.ExportNamedDeclaration =>
  make("ExportNamedDeclaration", at, { declaration, specifiers: [], attributes: [] });
