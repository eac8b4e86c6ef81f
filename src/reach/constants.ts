// What the text shows of an expression's value.

import { operandsOf } from "../core/chains.ts";
import type { Binary, Binding, Expression, Get, Literal, Logical, Unary } from "../core/tree.ts";

export interface Known {
  truthy: boolean;
  /** What `typeof` gives, if that is known too. */
  type?: string;
  /** Present if the very value is known. */
  is?: { value: Literal["value"] } | { global: string };
  /** Whether it comes from asking about the surroundings. */
  probed: boolean;
}

export interface Knowledge {
  variable(binding: Binding): Known | undefined;
  /** What a call of the function in that variable gives. */
  result(binding: Binding): Known | undefined;
  /** Whether the global object has a built-in of that name, or surely has nothing. */
  member(name: string): "builtin" | "absent" | undefined;
}

export const GLOBAL_OBJECT: Known = { truthy: true, type: "object", is: { global: "globalThis" }, probed: true };

const SOME_OBJECT: Known = { truthy: true, type: "object", probed: true };

/** The globals that some supported engine lacks, and those that are no functions. */
const OPTIONAL = /^Iterator$/;
const NAMESPACES = /^(?:Math|JSON|Reflect|Intl|performance|crypto|console)$/;

export const primitive = (value: Literal["value"], probed: boolean): Known => ({
  truthy: Boolean(value),
  type: typeof value,
  is: { value },
  probed,
});

const builtin = (name: string): Known | undefined =>
  OPTIONAL.test(name)
    ? undefined
    : { truthy: true, type: NAMESPACES.test(name) ? "object" : "function", is: { global: name }, probed: true };

/** Deeper expressions are left alone, which keeps long chains cheap. */
const MAX_DEPTH = 24;

export function knownOf(node: Expression, knowledge: Knowledge, depth = 0): Known | undefined {
  if (depth > MAX_DEPTH) return undefined;
  const of = (part: Expression): Known | undefined => knownOf(part, knowledge, depth + 1);
  switch (node.type) {
    case "Literal":
      return primitive(node.value, node.probed ?? false);
    case "Variable":
      return node.probed ? SOME_OBJECT : knowledge.variable(node.binding);
    case "Global":
      return builtin(node.name);
    case "Cast":
    case "Assign":
      return of(node.value);
    case "Sequence":
      return of(node.expressions.at(-1)!);
    case "Get":
      if (node.probed) return SOME_OBJECT;
      return node.object.type === "Super" ? undefined : memberOf(node, of(node.object), knowledge);
    case "Unary":
      return unaryOf(node, of(node.argument));
    case "Binary":
      if (node.operator === "<" || node.operator === ">") return orderOf(node, of(node.left), of(node.right));
      return /^[=!]=/.test(node.operator) ? comparisonOf(node, of(node.left), of(node.right)) : undefined;
    case "Call":
      return node.callee.type === "Variable" ? knowledge.result(node.callee.binding) : undefined;
    case "Logical":
      return logicalOf(node, of);
    case "Conditional": {
      const test = of(node.test);
      const taken = test && of(test.truthy ? node.consequent : node.alternate);
      return taken && { ...taken, probed: taken.probed || test.probed };
    }
    default:
      return undefined;
  }
}

function memberOf({ key }: Get, object: Known | undefined, knowledge: Knowledge): Known | undefined {
  if (!object?.is || !("global" in object.is) || object.is.global !== "globalThis") return undefined;
  const name = key.kind === "name" ? key.name : undefined;
  if (name === "globalThis" || name === "global") return GLOBAL_OBJECT;
  if (name === "NaN" || name === "Infinity") return primitive(Number(name), true);
  const standing = name === undefined ? undefined : knowledge.member(name);
  return standing && (standing === "absent" ? primitive(undefined, true) : builtin(name!));
}

function unaryOf({ operator }: Unary, argument: Known | undefined): Known | undefined {
  if (operator === "void") return primitive(undefined, false);
  if (operator === "!") return argument && primitive(!argument.truthy, argument.probed);
  return operator === "typeof" && argument?.type ? primitive(argument.type, argument.probed) : undefined;
}

export const isNullish = ({ is }: Known): boolean => is !== undefined && "value" in is && is.value == null;

function comparisonOf({ operator }: Binary, left?: Known, right?: Known): Known | undefined {
  if (!left?.is || !right?.is) return undefined;
  const isLoose = operator.length === 2;
  let equal;
  if (isLoose && (isNullish(left) || isNullish(right))) equal = isNullish(left) && isNullish(right);
  else if (isLoose && left.type !== right.type) return undefined;
  else if ("value" in left.is) equal = "value" in right.is && left.is.value === right.is.value;
  else equal = "global" in right.is && left.is.global === right.is.global;
  return primitive(equal === operator.startsWith("="), left.probed || right.probed);
}

/** Minifiers write `typeof window < "u"`. */
function orderOf({ operator }: Binary, ...sides: (Known | undefined)[]): Known | undefined {
  const [left, right] = sides.map((side) => (side?.is && "value" in side.is ? side.is.value : undefined));
  if (typeof left !== "string" || typeof right !== "string") return undefined;
  return primitive(operator === "<" ? left < right : left > right, sides[0]!.probed || sides[1]!.probed);
}

/** Whether a left operand is surely the result, so that the right one does not run. */
export function endsChain(operator: Logical["operator"], left: Known): boolean | undefined {
  if (operator !== "??") return left.truthy === (operator === "||");
  return left.truthy || (left.is && !isNullish(left));
}

/** After an unknown operand only the truth of the result can be known, as in `unknown && false`. */
function logicalOf(node: Logical, of: (part: Expression) => Known | undefined): Known | undefined {
  const { operator } = node;
  let [certain, probed] = [true, false];
  let last: Known | undefined;
  for (const operand of operandsOf(node)) {
    last = of(operand);
    probed ||= last?.probed ?? false;
    const ends = last && endsChain(operator, last);
    if (ends) return certain ? { ...last!, probed } : operator === "??" ? undefined : { truthy: last!.truthy, probed };
    certain &&= ends === false;
  }
  return certain ? { ...last!, probed } : undefined;
}
