// Constructors for the ESTree that is printed.

import type * as ES from "estree";
import type { Span } from "../diagnostics/source.ts";
import type { Placed } from "./unit.ts";

export function placed<N extends ES.Node>(node: N, at: Span): N {
  (node as Placed<N>).at = at;
  return node;
}

export const id = (name: string): ES.Identifier => ({ type: "Identifier", name });

export const literal = (value: string | number | bigint | boolean | null | undefined): ES.Literal =>
  ({ type: "Literal", value }) as ES.Literal;

/** For tables of numbers and for label code, where nodes would gain nothing. It gets no parentheses, so it must need none. */
export const verbatim = (text: string): ES.Expression => id(text);

export const array = (elements: ES.ArrayExpression["elements"]): ES.ArrayExpression => ({
  type: "ArrayExpression",
  elements,
});

export const texts = (list: readonly string[]): ES.ArrayExpression => array(list.map(literal));

export const spread = (argument: ES.Expression): ES.SpreadElement => ({ type: "SpreadElement", argument });

export const call = (
  callee: ES.Expression | ES.Super,
  ...args: (ES.Expression | ES.SpreadElement)[]
): ES.CallExpression => callWith(callee, args);

export const callWith = (
  callee: ES.Expression | ES.Super,
  args: (ES.Expression | ES.SpreadElement)[],
): ES.CallExpression => ({
  type: "CallExpression",
  callee,
  arguments: args,
  optional: false,
});

export const member = (
  object: ES.Expression | ES.Super,
  property: ES.Expression | ES.PrivateIdentifier,
  computed: boolean,
): ES.MemberExpression => ({
  type: "MemberExpression",
  object,
  property,
  computed,
  optional: false,
});

export const dot = (object: ES.Expression, name: string): ES.MemberExpression => member(object, id(name), false);

export const assign = (
  left: ES.Pattern,
  right: ES.Expression,
  operator: ES.AssignmentOperator = "=",
): ES.AssignmentExpression => ({
  type: "AssignmentExpression",
  operator,
  left,
  right,
});

export const unary = (operator: ES.UnaryOperator, argument: ES.Expression): ES.UnaryExpression => ({
  type: "UnaryExpression",
  operator,
  prefix: true,
  argument,
});

export const binary = (
  operator: ES.BinaryOperator,
  left: ES.Expression | ES.PrivateIdentifier,
  right: ES.Expression,
): ES.Expression => ({
  type: "BinaryExpression",
  operator,
  left,
  right,
});

export const logical = (operator: ES.LogicalOperator, left: ES.Expression, right: ES.Expression): ES.Expression => ({
  type: "LogicalExpression",
  operator,
  left,
  right,
});

export const conditional = (
  test: ES.Expression,
  consequent: ES.Expression,
  alternate: ES.Expression,
): ES.Expression => ({
  type: "ConditionalExpression",
  test,
  consequent,
  alternate,
});

export const partsOf = (node: ES.Expression): ES.Expression[] =>
  node.type === "SequenceExpression" ? node.expressions : [node];

export function sequence(parts: ES.Expression[]): ES.Expression {
  if (parts.length === 1) return parts[0];
  const expressions: ES.Expression[] = [];
  for (const part of parts) for (const inner of partsOf(part)) expressions.push(inner);
  return { type: "SequenceExpression", expressions };
}

export const statement = (expression: ES.Expression): ES.Statement => ({ type: "ExpressionStatement", expression });

export const block = (body: ES.Statement[]): ES.BlockStatement => ({ type: "BlockStatement", body });

export const declare = (
  kind: "let" | "const" | "var",
  declarators: [target: ES.Pattern, init?: ES.Expression][],
): ES.VariableDeclaration => ({
  type: "VariableDeclaration",
  kind,
  declarations: declarators.map(([target, init]) => ({ type: "VariableDeclarator", id: target, init })),
});

export function ifThen(test: ES.Expression, consequent: ES.Statement[], alternate: ES.Statement[] = []): ES.Statement {
  const chained = alternate.length === 1 && alternate[0].type === "IfStatement";
  return {
    type: "IfStatement",
    test,
    consequent: block(consequent),
    alternate: chained ? alternate[0] : alternate.length > 0 ? block(alternate) : null,
  };
}

export const tryWith = (
  body: ES.Statement[],
  handler?: [ES.Identifier, ES.Statement[]],
  finalizer?: ES.Statement[],
): ES.Statement => ({
  type: "TryStatement",
  block: block(body),
  handler: handler && { type: "CatchClause", param: handler[0], body: block(handler[1]) },
  finalizer: finalizer && block(finalizer),
});

export const throwing = (argument: ES.Expression): ES.Statement => ({ type: "ThrowStatement", argument });

export const returning = (argument?: ES.Expression): ES.Statement => ({ type: "ReturnStatement", argument });

export const labelled = (label: string | undefined, body: ES.Statement): ES.Statement =>
  label === undefined ? body : { type: "LabeledStatement", label: id(label), body };
