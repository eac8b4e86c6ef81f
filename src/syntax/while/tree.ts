// A `.while` program as written: the paper's source language, with declarations for its lattice and initial store.

import type { Span } from "../../diagnostics/source.ts";

export type BaseType = "bool" | "int";
export type Raw = boolean | number;

/** A variable or a label. The unknown label is `?`. */
export interface Name {
  text: string;
  at: Span;
}

export interface WhileProgram {
  /** Each chain ascends. `L < H` when the file declares none. */
  lattice: { chains: Name[][]; at: Span };
  variables: Declaration[];
  body: Command[];
  at: Span;
}

export interface Declaration {
  name: Name;
  base: BaseType;
  label: Name;
  interval?: { low: Name; high: Name; at: Span };
  initial?: Literal;
  at: Span;
}

export type UnaryOperator = "-" | "!";
export type BinaryOperator = "+" | "-" | "*" | "/" | "%" | "<" | "<=" | ">" | ">=" | "==" | "!=" | "&&" | "||";

/** Without a label, it has the bottom one. */
export interface Literal {
  type: "Literal";
  value: Raw;
  label?: Name;
  at: Span;
}

export type Expression =
  | Literal
  | { type: "Variable"; name: string; at: Span }
  | { type: "Unary"; operator: UnaryOperator; operand: Expression; at: Span }
  | { type: "Binary"; operator: BinaryOperator; left: Expression; right: Expression; at: Span }
  | { type: "Cast"; operand: Expression; base: BaseType; label: Name; at: Span };

/** Braces leave no node: a sequence is a list. */
export type Command =
  | { type: "Skip"; at: Span }
  | { type: "Assign"; target: Name; value: Expression; at: Span }
  | { type: "Output"; channel: Name; value: Expression; at: Span }
  | { type: "If"; test: Expression; consequent: Command[]; alternate: Command[]; at: Span }
  | { type: "While"; test: Expression; body: Command[]; at: Span };
