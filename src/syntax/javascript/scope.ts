import type * as Js from "acorn";
import type { Binding } from "../../core/tree.ts";

export const MARKERS = ["input", "output", "cast", "declassify", "host"] as const;
export type Marker = (typeof MARKERS)[number];

/** A module as its importers see it. */
export interface Exports {
  exported(name: string): Meaning | undefined;
  /** Every export, those of `export *` included. */
  allExports(): [name: string, meaning: Meaning][];
  /** Whether the text shows that export to be a function that uses its `this`. */
  isMethod?(name: string): boolean;
}

/** What a name, or a fixed path such as `console.log`, stands for when it is no variable. */
export type Special =
  | { kind: "namespace"; module: Exports }
  /** The namespace of a CommonJS file as bundlers and TypeScript see it: `module.exports`, and a `default`. */
  | { kind: "exports"; whole: Binding; take(name: string): Binding }
  /** A name that is imported from such a namespace, and so is read at each use. */
  | { kind: "live"; whole: Binding; name: string }
  | { kind: "markers" }
  | { kind: "marker"; name: Marker }
  | { kind: "host-function"; name: string }
  | { kind: "console" }
  | { kind: "console-method"; name: string }
  | { kind: "capture-stack-trace" }
  /** A name that some script assigns without declaring it, which makes it a property of the global object. */
  | { kind: "implicit"; name: string }
  | { kind: "callee" }
  | { kind: "require" }
  | { kind: "require-member"; name: string }
  | { kind: "constant"; value: string | boolean }
  /** What a dependency imports from one of Node's own modules. */
  | { kind: "unsupported"; specifier: string }
  /** A member that a namespace lacks, or an import that has been reported. */
  | { kind: "absent" };

export type Meaning = Binding | Special;

export const isBinding = (meaning: Meaning): meaning is Binding => "owner" in meaning;

export class Scope {
  readonly names = new Map<string, Meaning>();
  /** Whether any lookup has ended here. */
  used = false;

  constructor(readonly parent?: Scope) {}

  lookup(name: string): Meaning | undefined {
    let meaning = this.names.get(name);
    if (meaning) this.used = true;
    for (let scope = this.parent; scope && !meaning; scope = scope.parent) {
      meaning = scope.names.get(name);
      if (meaning) scope.used = true;
    }
    return meaning;
  }

  /** Imports are the outermost scope of a module. */
  isImport(name: string): boolean {
    return this.parent ? !this.names.has(name) && this.parent.isImport(name) : this.names.has(name);
  }
}

export function boundNames(pattern: Js.Pattern, found: Js.Identifier[] = []): Js.Identifier[] {
  switch (pattern.type) {
    case "Identifier":
      found.push(pattern);
      break;
    case "ObjectPattern":
      for (const part of pattern.properties) boundNames(part.type === "Property" ? part.value : part, found);
      break;
    case "ArrayPattern":
      for (const element of pattern.elements) if (element) boundNames(element, found);
      break;
    case "RestElement":
      return boundNames(pattern.argument, found);
    case "AssignmentPattern":
      return boundNames(pattern.left, found);
  }
  return found;
}

export function declaredNames(declaration: Js.VariableDeclaration, found: Js.Identifier[] = []): Js.Identifier[] {
  for (const { id } of declaration.declarations) boundNames(id, found);
  return found;
}

/** The names that `var` declares in a function's body, at any depth. */
export function varNames(body: readonly Js.AnyNode[]): Js.Identifier[] {
  const found: Js.Identifier[] = [];
  const visit = (node: Js.AnyNode | null | undefined): void => {
    switch (node?.type) {
      case "VariableDeclaration":
        if (node.kind === "var") declaredNames(node, found);
        return;
      case "ExportNamedDeclaration":
        return visit(node.declaration);
      case "BlockStatement":
        return node.body.forEach(visit);
      case "IfStatement":
        visit(node.consequent);
        return visit(node.alternate);
      case "ForStatement":
        visit(node.init);
        return visit(node.body);
      case "ForInStatement":
      case "ForOfStatement":
        visit(node.left);
        return visit(node.body);
      case "WhileStatement":
      case "DoWhileStatement":
      case "LabeledStatement":
      case "WithStatement":
        return visit(node.body);
      case "SwitchStatement":
        return node.cases.forEach(({ consequent }) => consequent.forEach(visit));
      case "TryStatement":
        return [node.block, node.handler?.body, node.finalizer].forEach(visit);
    }
  };
  body.forEach(visit);
  return found;
}
