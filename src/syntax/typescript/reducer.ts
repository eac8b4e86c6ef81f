// Reduces TypeScript to the tree that acorn gives for JavaScript, in place, so that every node keeps its position.

import type * as Js from "acorn";
import type { UnsupportedForm } from "../../diagnostics/codes/typescript.ts";
import { boundNames, varNames } from "../javascript/scope.ts";
import * as build from "./build.ts";
import { reduceMembers } from "./classes.ts";
import { numberEnums } from "./constants.ts";
import { reduceEnum, reduceMember, reduceNamespace } from "./containers.ts";
import { Links } from "./imports.ts";
import { syntaxError, type Reduction, type Statement } from "./reduction.ts";
import { Scope } from "./scopes.ts";
import { declarationOf, isNode, uncast, type Node } from "./tree.ts";

/** The keys that hold no code. */
const ERASED: ReadonlySet<string> = new Set(
  "typeAnnotation returnType typeParameters typeArguments superTypeParameters implements decorators loc".split(" "),
);

/** The keys whose identifier, unless it is computed, is no variable. */
const NAMING: ReadonlySet<string> = new Set(["key", "property", "label", "meta"]);

const STATEMENT = /(?:Statement|Declaration|^TSDeclareFunction|^TSExportAssignment)$/;

const TARGET = /^(?:Identifier|MemberExpression|RestElement|VariableDeclaration)$|Pattern$/;

/** What a node assigns, which a cast may have hidden from the parser. */
function targetsOf(node: Node): (Node | null)[] {
  if (node.type === "ArrayPattern") return node.elements;
  if (node.type === "ObjectPattern")
    return node.properties.map((part) => (part.type === "Property" ? part.value : part));
  if (node.type === "UpdateExpression" || node.type === "RestElement") return [node.argument];
  return /^(?:Assignment|For)/.test(node.type) && "left" in node ? [node.left] : [];
}

export class Reducer implements Reduction {
  scope = new Scope();
  readonly links: Links = new Links(this);
  readonly refusals: [form: UnsupportedForm, node: Js.Node][] = [];
  /** The names that the file uses and does not declare. */
  readonly globals = new Set<string>();
  /** The names that are called. */
  readonly callees = new Set<Js.Node>();
  exportAssignment: Js.Node | undefined;
  /** The names that the file's top level gives to types. */
  readonly #types = new Set<string>();
  readonly #aliases = new Set<string>();
  /** Each comment, by where the next token or comment starts. */
  readonly #before = new Map<number, Js.Comment[]>();

  constructor(
    readonly text: string,
    private readonly comments: Js.Comment[],
  ) {
    const space = /\s*/y;
    for (const comment of comments) {
      space.lastIndex = comment.end;
      space.test(text);
      const run = this.#before.get(comment.start) ?? [];
      this.#before.set(space.lastIndex, comment.value.includes("@") ? [...run, comment] : run);
    }
  }

  file(body: Node[]): Statement[] {
    this.links.declare(body);
    for (const node of body.map(declarationOf)) {
      const ids = node.type === "ImportDeclaration" ? node.specifiers.map(({ local }) => local) : [];
      if (node.type.startsWith("TS") && "id" in node && node.id?.type === "Identifier") ids.push(node.id);
      for (const { name } of ids) this.#types.add(name);
    }
    return this.#body(body);
  }

  within<T>(scope: Scope, reduce: () => T): T {
    const outer = this.scope;
    this.scope = scope;
    const result = reduce();
    this.scope = outer;
    return result;
  }

  fresh(hint: string): string {
    let name = `${hint}$`;
    for (let suffix = 1; this.#aliases.has(name) || this.text.includes(name); suffix++) name = `${hint}$${suffix}`;
    this.#aliases.add(name);
    return name;
  }

  /** A tag belongs to the token after its comment's end, so that end is moved. */
  carryComments(from: Js.Node, to: Js.Node, keep: boolean): void {
    const carried = (this.#before.get(from.start) ?? []).map((comment) =>
      Object.assign(keep ? { ...comment } : comment, { end: to.start }),
    );
    if (keep) this.comments.push(...carried);
    if (from.start !== to.start) this.#before.set(to.start, [...carried, ...(this.#before.get(to.start) ?? [])]);
  }

  refuse(form: UnsupportedForm, node: Js.Node): void {
    this.refusals.push([form, node]);
  }

  statements(nodes: Node[]): Statement[] {
    numberEnums(
      this.scope,
      nodes,
      ({ start }) => this.#before.get(start)?.some(({ value }) => /@label/.test(value)) ?? false,
    );
    const declarations = nodes.map(declarationOf);
    const reduced = nodes.map((node, index) => {
      const isOverload = declarations[index].type === "TSDeclareFunction" && !declarations[index].declare;
      if (isOverload && nodes[index + 1]) this.carryComments(node, nodes[index + 1], false);
      return node.type === "ImportDeclaration" || node.type === "TSImportEqualsDeclaration" ? [] : this.statement(node);
    });
    // An alias may be what uses an earlier one, or an import.
    for (const [index, node] of [...nodes.entries()].reverse()) {
      if (node.type === "TSImportEqualsDeclaration") reduced[index] = this.links.alias(node);
    }
    return nodes.flatMap((node, index) =>
      node.type === "ImportDeclaration" ? this.links.imports(node) : reduced[index],
    );
  }

  statement(node: Node): Statement[] {
    switch (node.type) {
      case "TSInterfaceDeclaration":
      case "TSTypeAliasDeclaration":
      case "TSDeclareFunction":
      case "TSNamespaceExportDeclaration":
        return [];
      case "TSEnumDeclaration":
        return reduceEnum(this, node);
      case "TSModuleDeclaration":
        return reduceNamespace(this, node);
      case "TSExportAssignment": {
        if (this.#isType(node.expression)) return [];
        this.globals.add("module");
        const target = build.member(build.identifier("module", node), "exports");
        return [(this.exportAssignment = build.assign(target, this.expression(node.expression), node))];
      }
      case "ExportAllDeclaration":
        return this.links.exports(node);
      case "ExportNamedDeclaration":
        if (!node.declaration) return this.links.exports(node);
        if (this.scope.container) return reduceMember(this, node, this.scope.container.alias);
        return this.statement(node.declaration).map((part) =>
          part.type.endsWith("Declaration") ? build.exported(part as Js.Declaration, node) : part,
        );
      case "ExportDefaultDeclaration":
        return this.#defaultExport(node);
      default:
        return node.declare ? [] : [this.expression<Js.Statement>(node)];
    }
  }

  expression<T extends Js.AnyNode = Js.Expression>(written: Node): T {
    const node = uncast(written);
    for (const decorator of node.decorators ?? []) this.refuse("decorator", decorator);
    if (node.type.startsWith("JSX")) {
      this.refuse("jsx", node);
      return build.constant("", node) as T;
    }
    if (node.type.startsWith("TS")) throw syntaxError("Unexpected token", node);
    // The parser takes an annotation for a part of what it annotates.
    if (node.typeAnnotation && node.type !== "PropertyDefinition")
      node.end = Math.min(node.end, node.typeAnnotation.start);
    for (const key of Object.keys(node))
      if (ERASED.has(key)) (node as unknown as Record<string, unknown>)[key] = undefined;
    return (this.#replacement(node) ?? node) as T;
  }

  /** Reduces a node's parts, and gives what stands in its place, if anything does. */
  #replacement(node: Node): Js.Expression | undefined {
    const inlined = node.type === "MemberExpression" ? this.scope.entityOf(node) : undefined;
    if (inlined?.inlined && inlined.value !== undefined) return build.constant(inlined.value, node);
    switch (node.type) {
      case "Identifier": {
        const found = this.scope.find(node.name);
        if (found) (found.entity.uses ??= []).push(node);
        else this.globals.add(node.name);
        return found?.alias ? build.member(build.identifier(found.alias, node), node.name) : undefined;
      }
      case "FunctionDeclaration":
      case "FunctionExpression":
      case "ArrowFunctionExpression":
        return void this.#nested(() => this.#function(node));
      case "ClassDeclaration":
      case "ClassExpression":
        return void this.#nested(() => {
          if (node.type === "ClassExpression") this.scope.declare([node.id]);
          node.superClass &&= this.expression(node.superClass);
          node.body.body = reduceMembers(this, node);
        });
      case "BlockStatement":
        return void (node.body = this.#nested(() => this.statements(node.body)) as Js.Statement[]);
      case "StaticBlock":
        return void (node.body = this.#body(node.body) as Js.Statement[]);
      case "SwitchStatement":
        node.discriminant = this.expression(node.discriminant);
        return void this.#nested(() => {
          this.scope.hoist(node.cases.flatMap(({ consequent }) => consequent));
          for (const part of node.cases) {
            part.test &&= this.expression(part.test);
            part.consequent = this.statements(part.consequent) as Js.Statement[];
          }
        });
      case "ForStatement":
      case "ForInStatement":
      case "ForOfStatement":
      case "CatchClause":
        return void this.#nested(() => {
          if (node.type === "CatchClause") this.scope.declare(node.param ? boundNames(node.param) : []);
          else this.scope.hoist([(node.type === "ForStatement" ? node.init : node.left) ?? node]);
          this.#parts(node);
        });
      case "TaggedTemplateExpression":
        this.callees.add(uncast(node.tag));
        break;
      case "CallExpression":
        node.optional ??= false;
        this.callees.add(uncast(node.callee));
    }
    return void this.#parts(node);
  }

  #parts(node: Node): void {
    const fields = node as unknown as Record<string, unknown>;
    for (const [key, value] of Object.entries(fields)) {
      if (Array.isArray(value)) fields[key] = value.map((part: Node | null) => part && this.expression(part));
      else if (!isNode(value) || (NAMING.has(key) && !fields.computed)) continue;
      else if (!STATEMENT.test(value.type)) fields[key] = this.expression(value);
      else {
        const isLexical = value.type.startsWith("TS");
        const body = (
          isLexical ? this.#nested(() => this.statements([value])) : this.statement(value)
        ) as Js.Statement[];
        fields[key] = body.length === 1 && !isLexical ? body[0] : build.make("BlockStatement", value, { body });
      }
    }
    const wrong = targetsOf(node).find((target) => target && !TARGET.test(target.type));
    if (wrong) throw syntaxError("This cannot be assigned", wrong);
  }

  #function(node: Js.Function): void {
    const [first] = node.params;
    if (first?.type === "Identifier" && first.name === "this") node.params.shift();
    if (node.type === "FunctionExpression") this.scope.declare([node.id]);
    this.scope.declareParameters(node.params);
    node.params = node.params.map((param) => this.expression<Js.Pattern>(param));
    if (node.body.type === "BlockStatement") node.body.body = this.#body(node.body.body) as Js.Statement[];
    else node.body = this.expression(node.body);
  }

  /** The statements of a file, a function or a static block, to which `var` is hoisted. */
  #body(nodes: Node[]): Statement[] {
    return this.#nested(() => {
      this.scope.declare(varNames(nodes.filter((node) => !declarationOf(node).declare) as Js.AnyNode[]));
      return this.statements(nodes);
    });
  }

  #nested<T>(reduce: () => T): T {
    return this.within(new Scope(this.scope), reduce);
  }

  #defaultExport(node: Js.ExportDefaultDeclaration): Statement[] {
    const declaration = node.declaration as Node;
    if (declaration.type === "TSInterfaceDeclaration" || declaration.type === "TSDeclareFunction") return [];
    if (declaration.type === "Identifier") return this.#isType(declaration) ? [] : [node];
    node.declaration = this.expression(declaration);
    return [node];
  }

  /** Whether what is exported is the name of a type. The name of a global is neither that nor in scope. */
  #isType(node: Node): boolean {
    return node.type === "Identifier" && !this.links.passOn(node.name) && this.#types.has(node.name);
  }
}
