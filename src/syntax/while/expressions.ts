import type { Span } from "../../diagnostics/source.ts";
import { MAX_WHILE_DEPTH, MAX_WHILE_NESTING } from "./limits.ts";
import { BINARY_OPERATORS, isBinaryOperator } from "./operators.ts";
import type { Tokens } from "./tokens.ts";
import type { BaseType, Expression, Literal, Name } from "./tree.ts";

/** How far down the tree the parser is. `nesting` leaves out chains of operators and of `else if`. */
export interface Level {
  depth: number;
  nesting: number;
}

export function checkDepth(tokens: Tokens, depth: number, at: Span): void {
  if (depth > MAX_WHILE_DEPTH) tokens.fail("while-too-deep", at, { what: "chain", limit: MAX_WHILE_DEPTH });
}

export function descend(tokens: Tokens, { depth, nesting }: Level): Level {
  const { at } = tokens.current;
  if (nesting >= MAX_WHILE_NESTING) tokens.fail("while-too-deep", at, { what: "nesting", limit: MAX_WHILE_NESTING });
  return { depth: depth + 1, nesting: nesting + 1 };
}

export const parseExpression = (tokens: Tokens, level: Level): Expression => parseCasts(tokens, level).node;

/** A chain grows upward from its first operand, so its depth is known only from its height. */
interface Measured {
  node: Expression;
  height: number;
}

function parseCasts(tokens: Tokens, level: Level): Measured {
  const first = tokens.current;
  let { node, height } = parseBinary(tokens, level, 0);
  while (tokens.accept("::")) {
    checkDepth(tokens, level.depth + ++height, tokens.previous.at);
    node = { type: "Cast", operand: node, ...parseType(tokens), at: tokens.since(first) };
  }
  return { node, height };
}

function parseBinary(tokens: Tokens, level: Level, floor: number): Measured {
  const first = tokens.current;
  let { node, height } = parseOperand(tokens, level);
  for (;;) {
    const { text: operator, at } = tokens.current;
    if (!isBinaryOperator(operator) || BINARY_OPERATORS[operator].precedence <= floor) return { node, height };
    tokens.advance();
    const right = parseBinary(tokens, level, BINARY_OPERATORS[operator].precedence);
    height = Math.max(height, right.height) + 1;
    checkDepth(tokens, level.depth + height, at);
    node = { type: "Binary", operator, left: node, right: right.node, at: tokens.since(first) };
  }
}

function parseOperand(tokens: Tokens, level: Level): Measured {
  const first = tokens.current;
  const { kind, text, at } = first;
  if (text === "-" || text === "!") {
    const inner = descend(tokens, level);
    tokens.advance();
    const { node: operand, height } = parseOperand(tokens, inner);
    return { node: { type: "Unary", operator: text, operand, at: tokens.since(first) }, height: height + 1 };
  }
  if (text === "(") {
    const inner = descend(tokens, level);
    tokens.advance();
    const enclosed = parseCasts(tokens, inner);
    tokens.expect(")");
    return enclosed;
  }
  if (kind !== "name") return { node: parseLiteral(tokens, "an expression"), height: 0 };
  tokens.advance();
  return { node: { type: "Variable", name: text, at }, height: 0 };
}

/** It may be negative only as an initial value: in an expression, a minus sign is an operator. */
export function parseLiteral(tokens: Tokens, expected: string): Literal {
  const first = tokens.current;
  let value: Literal["value"];
  if (tokens.accept("true")) value = true;
  else if (tokens.accept("false")) value = false;
  else value = tokens.accept("-") ? 0 - parseInteger(tokens, "an integer") : parseInteger(tokens, expected);
  const label = tokens.accept("^") ? parseGradualLabel(tokens) : undefined;
  return { type: "Literal", value, label, at: tokens.since(first) };
}

function parseInteger(tokens: Tokens, expected: string): number {
  const { kind, text, at } = tokens.current;
  if (kind !== "integer") tokens.unexpected(expected);
  if (!/^\d+$/.test(text) || !Number.isSafeInteger(Number(text))) tokens.fail("while-bad-integer", at, { text });
  tokens.advance();
  return Number(text);
}

export function parseType(tokens: Tokens): { base: BaseType; label: Name } {
  const { text: base, at } = tokens.current;
  if (base !== "bool" && base !== "int") tokens.unexpected("`bool` or `int`");
  tokens.advance();
  return { base, label: tokens.accept("^") ? parseGradualLabel(tokens) : { text: "?", at } };
}

function parseGradualLabel(tokens: Tokens): Name {
  return tokens.accept("?") ? { text: "?", at: tokens.previous.at } : parseLabel(tokens, "a label or `?`");
}

export function parseLabel(tokens: Tokens, expected = "a label"): Name {
  if (tokens.current.kind !== "name" && !tokens.sees("⊥") && !tokens.sees("⊤")) tokens.unexpected(expected);
  const { text, at } = tokens.advance();
  return { text, at };
}
