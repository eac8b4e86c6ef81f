// What each name of a value stands for, as far as TypeScript's own constructs need to know. Types are in no scope.

import type * as Js from "acorn";
import { boundNames, declaredNames } from "../javascript/scope.ts";
import { declarationOf, nameOf, statementsOf, type Enum, type Namespace, type Node } from "./tree.ts";

export type Constant = string | number;

export interface Entity {
  /** Where code uses it. An import with no use may be of a type. */
  uses?: Js.Identifier[];
  /** Its value, if an enum may treat it as a constant. */
  value?: Constant;
  /** Those of an enum, or the exports of a namespace, over all its declarations. */
  members?: Map<string, Entity>;
  /** Whether it is a member of a `const enum`, and so replaced by its value. */
  inlined?: boolean;
  /** Whether it may have a label, which its members then get only by being read from it. */
  labelled?: boolean;
  /** Whether it is only declared, and so has no variable. */
  ambient?: boolean;
  /** The scope that last gave it a variable. Once it has one, a further declaration adds to its object. */
  home?: Scope;
}

/** An enum or a namespace, whose members are in scope inside it, and the variable that holds it there. */
export interface Container {
  alias: string;
  members: Map<string, Entity>;
}

export class Scope {
  readonly names = new Map<string, Entity>();

  constructor(
    readonly parent?: Scope,
    readonly container?: Container,
  ) {}

  /** `alias` names the object that it is a property of, if it is no variable. */
  find(name: string): { entity: Entity; alias?: string } | undefined {
    const { names, container, parent } = this;
    if (names.has(name)) return { entity: names.get(name)! };
    if (container?.members.has(name)) return { entity: container.members.get(name)!, alias: container.alias };
    return parent?.find(name);
  }

  /** What a name, or a path of members such as `Colour.Red`, stands for. */
  entityOf(node: Node): Entity | undefined {
    if (node.type === "Identifier") return this.find(node.name)?.entity;
    if (node.type === "TSQualifiedName") return this.entityOf(node.left)?.members?.get(node.right.name);
    if (node.type !== "MemberExpression") return undefined;
    const { object, property, computed } = node;
    const isNamed = property.type === (computed ? "Literal" : "Identifier");
    const holder = isNamed ? this.entityOf(object) : undefined;
    return holder?.labelled ? undefined : holder?.members?.get(nameOf(property as Js.Literal));
  }

  declare(ids: (Js.Identifier | null | undefined)[]): void {
    for (const id of ids) if (id) this.names.set(id.name, {});
  }

  declareParameters(params: Node[]): void {
    for (const param of params) {
      this.declare(boundNames((param.type === "TSParameterProperty" ? param.parameter : param) as Js.Pattern));
    }
  }

  /** Declares what the statements of a block do, but for `var`. */
  hoist(statements: Node[]): void {
    const members = this.container?.members;
    for (const statement of statements) {
      const node = declarationOf(statement);
      const isMember = members !== undefined && isExported(statement);
      for (const { name } of valuesOf(node)) {
        const entity = declareIn(isMember ? members : this.names, name, node);
        if (!isContainer(node)) entity.home = this;
        // A variable that a namespace exports lives only in its object.
        if (!isMember || !isVariable(node)) this.names.set(name, entity);
      }
    }
  }
}

export const isExported = (statement: Node): boolean =>
  statement.type === "ExportNamedDeclaration" || (statement.type === "TSImportEqualsDeclaration" && statement.isExport);

const isContainer = (node: Node): node is Enum | Namespace =>
  node.type === "TSEnumDeclaration" || node.type === "TSModuleDeclaration";

export const isVariable = (node: Node): boolean => node.type === "VariableDeclaration" && node.kind !== "const";

/** Merges a declaration with the others of its name. A namespace's exports are known before any of it is reduced. */
function declareIn(table: Map<string, Entity>, name: string, node: Node): Entity {
  const entity = table.get(name) ?? { ambient: true };
  table.set(name, entity);
  entity.ambient &&= Boolean(node.declare);
  if (!isContainer(node)) return entity;
  const members = (entity.members ??= new Map());
  if (node.type === "TSModuleDeclaration") {
    new Scope(undefined, { alias: "", members }).hoist(statementsOf(node).filter(isExported));
  } else for (const { id } of node.members) if (!members.has(nameOf(id))) members.set(nameOf(id), {});
  return entity;
}

/** The values that a declaration makes. */
export function valuesOf(node: Node): Js.Identifier[] {
  switch (node.type) {
    case "TSEnumDeclaration":
      return node.declare && !node.const ? [] : [node.id];
    case "TSModuleDeclaration":
      return !node.declare && node.id.type === "Identifier" && statementsOf(node).some(hasCode) ? [node.id] : [];
    case "VariableDeclaration":
      return node.declare ? [] : declaredNames(node);
    case "FunctionDeclaration":
    case "ClassDeclaration":
    case "TSImportEqualsDeclaration":
      return node.declare || node.importKind === "type" || !node.id ? [] : [node.id];
    default:
      return [];
  }
}

/** Whether a statement gives its namespace an object. Even one that only declares a value does. */
function hasCode(statement: Node): boolean {
  const node = declarationOf(statement);
  if (node.type === "TSModuleDeclaration") return statementsOf(node).some(hasCode);
  if (node.type === "TSImportEqualsDeclaration") return node.isExport;
  return node.type !== "TSInterfaceDeclaration" && node.type !== "TSTypeAliasDeclaration";
}
