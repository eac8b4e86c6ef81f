// The nodes that the TypeScript parser adds to acorn's, as far as they are read here. It ships no types for them.

import type * as Js from "acorn";

interface Ts<T extends string> extends Js.Node {
  type: `TS${T}`;
}

export interface Cast extends Ts<
  "AsExpression" | "SatisfiesExpression" | "TypeAssertion" | "NonNullExpression" | "InstantiationExpression"
> {
  expression: Js.Expression;
}

export interface Enum extends Ts<"EnumDeclaration"> {
  id: Js.Identifier;
  const?: boolean;
  members: (Js.Node & { id: Js.Identifier | Js.Literal; initializer?: Js.Expression })[];
}

export interface Namespace extends Ts<"ModuleDeclaration"> {
  id: Js.Identifier | Js.Literal;
  /** `A.B` is `B` inside `A`. */
  body?: Namespace | (Ts<"ModuleBlock"> & { body: Node[] });
}

export interface QualifiedName extends Ts<"QualifiedName"> {
  left: EntityName;
  right: Js.Identifier;
}

export type EntityName = Js.Identifier | QualifiedName;

export interface ImportEquals extends Ts<"ImportEqualsDeclaration"> {
  id: Js.Identifier;
  isExport: boolean;
  moduleReference: EntityName | (Ts<"ExternalModuleReference"> & { expression: Js.Literal });
}

export interface ParameterProperty extends Ts<"ParameterProperty"> {
  parameter: Js.Identifier | Js.AssignmentPattern;
}

export interface Overload extends Ts<"DeclareFunction" | "DeclareMethod" | "FunctionType"> {
  id?: Js.Identifier | null;
  params?: Js.Pattern[];
  parameters?: Js.Pattern[];
}

type Added =
  | Cast
  | Enum
  | Namespace
  | QualifiedName
  | ImportEquals
  | ParameterProperty
  | Overload
  | (Ts<"ExportAssignment"> & { expression: Js.Expression })
  | (Ts<"InterfaceDeclaration"> & { id: Js.Identifier; extends?: Node[]; body: Node })
  | (Ts<"TypeAliasDeclaration"> & { id: Js.Identifier })
  | (Ts<"TypeReference"> & { typeName: EntityName })
  | (Ts<"ExpressionWithTypeArguments"> & { expression: EntityName })
  | (Ts<"TypeQuery"> & { exprName: Node })
  | (Ts<"ImportType"> & { argument: Js.Literal; qualifier?: EntityName })
  | (Ts<"TypeParameter"> & { name: string })
  | (Ts<"TypeParameterDeclaration" | "TypeParameterInstantiation"> & { params: Node[] })
  | (Ts<"TypePredicate"> & { asserts?: boolean })
  | Ts<"TypeAnnotation" | "IndexSignature" | "NamespaceExportDeclaration" | "ConditionalType" | "MappedType">;

/** What may be added to any node. */
export interface Extras {
  typeAnnotation?: Node;
  returnType?: Node;
  typeParameters?: Node;
  typeArguments?: Node;
  superTypeParameters?: Node;
  decorators?: Js.Node[];
  importKind?: "type" | "value";
  exportKind?: "type" | "value";
  declare?: boolean;
  abstract?: boolean;
  accessor?: boolean;
  optional?: boolean;
  accessibility?: string;
  /** Noted here on a declarator of `let` or `var`. */
  mutable?: boolean;
}

export type Node = (Js.AnyNode | Added) & Extras;

export type NodeOf<T extends Node["type"]> = Extract<Node, { type: T }>;

const CASTS = /^TS(?:As|Satisfies|NonNull|Instantiation)Expression$|^TSTypeAssertion$/;

export const isCast = (node: Node): node is Cast & Extras => CASTS.test(node.type);

export function uncast(node: Node): Node {
  while (isCast(node)) node = node.expression;
  return node;
}

export const isNode = (value: unknown): value is Node => typeof (value as Partial<Node> | null)?.type === "string";

export const childrenOf = (node: Node): Node[] => (Object.values(node) as unknown[]).flat().filter(isNode);

export function eachPart(node: Node, visit: (node: Node) => void): void {
  visit(node);
  for (const child of childrenOf(node)) eachPart(child, visit);
}

/** The name that a specifier imports. That of a namespace has none. */
export const importedBy = (part: Js.ImportDeclaration["specifiers"][number]): string | undefined =>
  part.type === "ImportSpecifier"
    ? nameOf(part.imported)
    : part.type === "ImportDefaultSpecifier"
      ? "default"
      : undefined;

/** A statement without its `export`. */
export const declarationOf = (node: Node): Node =>
  ((node.type === "ExportNamedDeclaration" || node.type === "ExportDefaultDeclaration") && node.declaration) || node;

export const nameOf = (node: Js.Identifier | Js.Literal): string =>
  node.type === "Identifier" ? node.name : String(node.value);

/** The statements of a namespace. That of `A.B` exports `B`. */
export function statementsOf({ body }: Namespace): Node[] {
  if (body?.type !== "TSModuleDeclaration") return body?.body ?? [];
  const { start, end } = body;
  return [{ type: "ExportNamedDeclaration", start, end, declaration: body as never, specifiers: [], attributes: [] }];
}
