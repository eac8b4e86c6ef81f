import type { BaseType, BinaryOperator, Raw } from "./tree.ts";

interface Signature {
  /** Higher binds tighter. All operators associate to the left. */
  precedence: number;
  /** Absent when either type will do, so long as both sides agree. */
  operands?: BaseType;
  result: BaseType;
}

export const BINARY_OPERATORS: Readonly<Record<BinaryOperator, Signature>> = {
  "||": { precedence: 1, operands: "bool", result: "bool" },
  "&&": { precedence: 2, operands: "bool", result: "bool" },
  "==": { precedence: 3, result: "bool" },
  "!=": { precedence: 3, result: "bool" },
  "<": { precedence: 4, operands: "int", result: "bool" },
  "<=": { precedence: 4, operands: "int", result: "bool" },
  ">": { precedence: 4, operands: "int", result: "bool" },
  ">=": { precedence: 4, operands: "int", result: "bool" },
  "+": { precedence: 5, operands: "int", result: "int" },
  "-": { precedence: 5, operands: "int", result: "int" },
  "*": { precedence: 6, operands: "int", result: "int" },
  "/": { precedence: 6, operands: "int", result: "int" },
  "%": { precedence: 6, operands: "int", result: "int" },
};

export const isBinaryOperator = (text: string): text is BinaryOperator => Object.hasOwn(BINARY_OPERATORS, text);

export const baseTypeOf = (value: Raw): BaseType => (typeof value === "boolean" ? "bool" : "int");
