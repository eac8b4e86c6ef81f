// Imports, exports and aliases. As in TypeScript, one is dropped unless it is used as a value, so they are reduced
// only after the rest of their block.

import type * as Js from "acorn";
import * as build from "./build.ts";
import { publish } from "./containers.ts";
import type { Reduction, Statement } from "./reduction.ts";
import type { Entity } from "./scopes.ts";
import { nameOf, type EntityName, type Extras, type ImportEquals, type Node } from "./tree.ts";

const isValue = ({ importKind, exportKind }: Js.Node & Extras): boolean =>
  importKind !== "type" && exportKind !== "type";

export class Links {
  /** The specifiers that only pass a name on, which may therefore turn out to be a type's. */
  readonly uncertain = new Set<Js.Node>();
  /** Whether the file has `import a = require("…")`. */
  hasRequire = false;
  readonly #imported = new Map<Js.Node, Entity>();
  readonly #passedOn = new Set<Entity>();

  constructor(private readonly r: Reduction) {}

  /** Imports lie in a scope around the file's, since a value of the file may have the name of an imported type. */
  declare(statements: Node[]): void {
    for (const node of statements) {
      if (node.type !== "ImportDeclaration" || !isValue(node)) continue;
      for (const specifier of node.specifiers.filter(isValue)) {
        this.r.scope.declare([specifier.local]);
        this.#imported.set(specifier, this.r.scope.names.get(specifier.local.name)!);
      }
    }
  }

  /** Whether exporting this local name exports a value. */
  passOn(name: string): boolean {
    const entity = this.r.scope.find(name)?.entity;
    if (entity) this.#passedOn.add(entity);
    return entity !== undefined && !entity.ambient;
  }

  exports(node: (Js.ExportNamedDeclaration | Js.ExportAllDeclaration) & Extras): Statement[] {
    if (!isValue(node)) return [];
    node.attributes ??= [];
    if (node.type === "ExportAllDeclaration") return [node];
    node.specifiers = node.specifiers.filter(
      (part) => isValue(part) && (node.source || this.passOn(nameOf(part.local))),
    );
    for (const part of node.specifiers) this.uncertain.add(part);
    return node.specifiers.length > 0 ? [node] : [];
  }

  imports(node: Js.ImportDeclaration & Extras): Statement[] {
    node.attributes ??= [];
    // `import {} from` is dropped, and `import "…"` is not.
    if (node.specifiers.length === 0)
      return /^import\s*(?:type\s*)?\{/.test(this.r.text.slice(node.start, node.end)) ? [] : [node];
    node.specifiers = node.specifiers.filter((part) => {
      const entity = this.#imported.get(part);
      if (entity && !entity.uses) this.uncertain.add(part);
      return entity && (entity.uses || this.#passedOn.has(entity));
    });
    return node.specifiers.length > 0 ? [node] : [];
  }

  /** `import a = b.c` and `import a = require("b")`. */
  alias(node: ImportEquals & Extras): Statement[] {
    const { r } = this;
    const { id, isExport, moduleReference: target } = node;
    const entity = r.scope.names.get(id.name);
    if (!entity || !isValue(node) || !(isExport || entity.uses || this.#passedOn.has(entity))) return [];
    const isFile = target.type === "TSExternalModuleReference";
    if (!isFile && this.#isType(target)) return [];
    if (isFile && target.expression.value === "penstock") {
      const specifiers = [build.make("ImportNamespaceSpecifier", id, { local: id })];
      return [build.make("ImportDeclaration", node, { specifiers, source: target.expression, attributes: [] })];
    }
    this.hasRequire ||= isFile;
    const value = isFile
      ? build.call(build.identifier("require", target), [target.expression], target)
      : pathOf(target);
    const declaration = build.define(id, r.expression(value), node);
    if (!isExport) return [declaration];
    const { container } = r.scope;
    return container ? [declaration, ...publish(declaration, container.alias)] : [build.exported(declaration, node)];
  }

  #isType(name: EntityName): boolean {
    if (this.r.scope.entityOf(name)) return false;
    return (
      name.type === "Identifier" || this.#isType(name.left) || this.r.scope.entityOf(name.left)?.members !== undefined
    );
  }
}

const pathOf = (name: EntityName): Js.Expression =>
  name.type === "Identifier" ? name : build.member(pathOf(name.left), name.right.name, name);
