// The types that an expression shows by its form alone. Anything more needs TypeScript's checker, and is `any`.

import type * as Js from "acorn";
import { isIdentifierName } from "../../../core/names.ts";
import { propertyName } from "../../javascript/names.ts";
import { eachNode, isFunction } from "../../javascript/survey.ts";
import type { Node } from "../tree.ts";

/** Gives the text of a type that is written in the source. */
export type Write = (type: Node) => string;

/** Whether literals keep their own types: not at all, at the top, or throughout, as under `as const`. */
type Literals = "widened" | "kept" | "frozen";

const COMPARISON = /^(?:[=!]==?|[<>]=?|in|instanceof)$/;
const COLLECTION = /^(?:Map|Set|Array)$/;
const PLAIN_CLASS = /^(?:Date|RegExp)$/;

export function union(types: string[]): string {
  const distinct = [...new Set(types)];
  if (distinct.length === 0 || distinct.includes("any")) return "any";
  return distinct.length === 1 ? distinct[0] : distinct.map(operand).join(" | ");
}

/** A type in a form that binds tighter than `|` and `[]`. */
export const operand = (type: string): string =>
  /=>|\bextends\b|[|&]|^(?:keyof|readonly)\b/.test(type) ? `(${type})` : type;

export const keyText = (name: string): string => (isIdentifierName(name) ? name : JSON.stringify(name));

export function infer(node: Node, write: Write, literals: Literals): string {
  const inner = (part: Node | null): string =>
    part ? infer(part, write, literals === "frozen" ? literals : "widened") : "any";
  const wide = (part: Node): string => infer(part, write, "widened");
  switch (node.type) {
    case "Literal":
      if (node.regex) return "RegExp";
      if (node.value === null) return "null";
      if (literals === "widened" || node.value === Infinity) return typeof node.value;
      return typeof node.value === "bigint" ? `${node.value}n` : JSON.stringify(node.value);
    case "TemplateLiteral":
      return "string";
    case "TSAsExpression":
    case "TSTypeAssertion": {
      const type = node.typeAnnotation!;
      const isConst =
        type.type === "TSTypeReference" && type.typeName.type === "Identifier" && type.typeName.name === "const";
      return isConst ? infer(node.expression, write, "frozen") : write(type);
    }
    case "TSSatisfiesExpression":
      return infer(node.expression, write, literals);
    case "UnaryExpression":
      if (node.operator === "!") return "boolean";
      if (node.operator === "+") return "number";
      return node.operator === "-" && wide(node.argument) === "number" ? "number" : "any";
    case "BinaryExpression": {
      if (COMPARISON.test(node.operator)) return "boolean";
      const sides = [wide(node.left), wide(node.right)];
      if (node.operator !== "+") return sides.includes("number") ? "number" : "any";
      return sides.includes("string") ? "string" : union(sides) === "number" ? "number" : "any";
    }
    case "ConditionalExpression":
      return union([node.consequent, node.alternate].map((arm) => infer(arm, write, literals)));
    case "ArrayExpression": {
      const items = node.elements.map(inner);
      const isTuple = literals === "frozen" && node.elements.every((item) => item?.type !== "SpreadElement");
      return isTuple ? `readonly [${items.join(", ")}]` : `${operand(union(items))}[]`;
    }
    case "ObjectExpression": {
      const names = node.properties.map((part) =>
        part.type === "Property" ? propertyName(part.key, part.computed) : undefined,
      );
      if (names.includes(undefined) || new Set(names).size < names.length) return "any";
      const members = node.properties.map(
        (part, index) => `${keyText(names[index]!)}: ${inner((part as Js.Property).value)}`,
      );
      return `{ ${members.join("; ")} }`;
    }
    case "NewExpression": {
      const name = node.callee.type === "Identifier" ? node.callee.name : "";
      if (COLLECTION.test(name) && node.typeArguments) return name + write(node.typeArguments);
      return PLAIN_CLASS.test(name) ? name : "any";
    }
    default:
      return "any";
  }
}

/** What a function with no return type gives, or its promise does. */
export function inferResult({ body, generator }: Js.Function, write: Write): string {
  if (generator) return "any";
  const results: (Js.Expression | null | undefined)[] = body.type === "BlockStatement" ? [] : [body];
  eachNode([body], (node) => {
    if (node.type === "ReturnStatement") results.push(node.argument);
    return !isFunction(node) && !node.type.startsWith("TS");
  });
  if (results.every((result) => !result)) return "void";
  // Whether the end can be reached is the checker's to say.
  if (body.type === "BlockStatement" && !/^(?:Return|Throw)/.test(body.body.at(-1)!.type)) return "any";
  const typesOf = (literals: Literals): string =>
    union(results.map((result) => (result ? infer(result, write, literals) : "undefined")));
  const kept = typesOf("kept");
  return kept.includes("|") ? kept : typesOf("widened");
}
