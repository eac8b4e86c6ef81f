// The constant expressions of enums, by the rules of TypeScript's checker.

import { Scope, valuesOf, type Constant } from "./scopes.ts";
import { declarationOf, nameOf, type Enum, type Node } from "./tree.ts";

const UNARY: Partial<Record<string, (a: number) => number>> = { "+": (a) => a, "-": (a) => -a, "~": (a) => ~a };

const BINARY: Partial<Record<string, (a: number, b: number) => number>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "**": (a, b) => a ** b,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b) => a << b,
  ">>": (a, b) => a >> b,
  ">>>": (a, b) => a >>> b,
};

/** Constants that each double the last would otherwise fill the memory. A longer string is made at run time. */
const LONGEST = 10_000;

const concatenated = (parts: (Constant | undefined)[]): string | undefined =>
  parts.includes(undefined) || parts.join("").length > LONGEST ? undefined : parts.join("");

function constantOf(node: Node, scope: Scope): Constant | undefined {
  switch (node.type) {
    case "Literal":
      return typeof node.value === "string" || typeof node.value === "number" ? node.value : undefined;
    case "TemplateLiteral":
      return concatenated(
        node.quasis.flatMap(({ value, tail }, index) => [
          value.cooked!,
          tail ? "" : constantOf(node.expressions[index], scope),
        ]),
      );
    case "UnaryExpression": {
      const value = constantOf(node.argument, scope);
      return typeof value === "number" ? UNARY[node.operator]?.(value) : undefined;
    }
    case "BinaryExpression": {
      const [left, right] = [constantOf(node.left, scope), constantOf(node.right, scope)];
      if (typeof left === "number" && typeof right === "number") return BINARY[node.operator]?.(left, right);
      return node.operator === "+" ? concatenated([left, right]) : undefined;
    }
    case "Identifier":
      if (!scope.find(node.name) && /^(?:NaN|Infinity)$/.test(node.name)) return Number(node.name);
  }
  return scope.entityOf(node)?.value;
}

/** Gives each member of an enum its value, if that is constant, and returns the scope inside the enum. */
export function enumScope(scope: Scope, node: Enum, alias = ""): Scope {
  const members = scope.names.get(node.id.name)!.members!;
  const inside = new Scope(scope, { alias, members });
  let last: Constant | undefined = -1;
  for (const { id, initializer } of node.members) {
    last = initializer ? constantOf(initializer, inside) : typeof last === "number" ? last + 1 : undefined;
    Object.assign(members.get(nameOf(id))!, { value: last, inlined: Boolean(node.const) });
  }
  return inside;
}

/**
 * Declares a block's names, and works out its constants and enums at once, since a `const enum` may be used above its
 * declaration. A constant that `mayBeLabelled` must be read, and so is not folded.
 */
export function numberEnums(scope: Scope, statements: Node[], mayBeLabelled?: (node: Node) => boolean): void {
  scope.hoist(statements);
  for (const statement of statements) {
    const node = declarationOf(statement);
    const isLabelled = mayBeLabelled?.(node) || mayBeLabelled?.(statement);
    if (isLabelled && !node.declare) for (const { name } of valuesOf(node)) scope.find(name)!.entity.labelled = true;
    if (node.type === "TSEnumDeclaration" && (node.const || !node.declare)) enumScope(scope, node);
    if (node.type !== "VariableDeclaration" || node.kind !== "const" || node.declare || isLabelled) continue;
    for (const { id, init } of node.declarations) {
      if (id.type === "Identifier" && init) scope.names.get(id.name)!.value = constantOf(init, scope);
    }
  }
}
