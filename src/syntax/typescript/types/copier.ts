// Copies types out of their files into one declaration file, with every declaration that they need, under names that
// do not clash.

import { isIdentifierName } from "../../../core/names.ts";
import { childrenOf, eachPart, nameOf, type EntityName, type Node } from "../tree.ts";
import { declare } from "./declare.ts";
import { declarationsIn, TypeFile, type Declared, type Link, type Target } from "./files.ts";
import type { Write } from "./inference.ts";

/** The key of the type and the value that stand for what cannot be found. */
const UNKNOWN = Symbol("unknown");

const partsOf = (name: EntityName): string[] =>
  name.type === "Identifier" ? [name.name] : [...partsOf(name.left), name.right.name];

/** The names that the declaration file has for its own types, and the globals that those rely on. */
export type Reserved = Record<"declared" | "mentioned", string[]>;

export class Copier {
  readonly imports: string[] = [];
  readonly declarations: string[] = [];
  /** The names given to what has been copied. */
  readonly #names = new Map<unknown, string>();
  /** Those, and the declaration file's own. */
  readonly #declared: Set<string>;
  /** The globals and type parameters that copied text names. */
  readonly #mentioned: Set<string>;
  readonly #pending: [Declared, name: string][] = [];

  constructor({ declared, mentioned }: Reserved) {
    this.#declared = new Set(declared);
    this.#mentioned = new Set(mentioned);
  }

  /** Copies the declarations that are still owed, and gives the names of all. */
  finish(): string[] {
    // The list grows as it is read.
    for (const [{ file, nodes }, name] of this.#pending) {
      const texts = declare(name, nodes, file.body, (root, local) => this.writerFor(file, root, local));
      this.declarations.push(...texts.map((text) => `declare ${text}`));
    }
    return this.#pending.map(([, name]) => name);
  }

  /** The name that the declaration file has for something. */
  nameOf(target: Declared | Link): string {
    const isLink = "specifier" in target;
    const key = isLink ? JSON.stringify(target) : target;
    if (!this.#names.has(key)) {
      const name = this.#fresh(
        key,
        target.name !== "default" && isIdentifierName(target.name ?? "") ? target.name! : "Imported",
      );
      if (!isLink) this.#pending.push([target, name]);
      else {
        const clause = target.name === undefined ? `* as ${name}` : `{ ${target.name} as ${name} }`;
        this.imports.push(`import type ${clause} from ${JSON.stringify(target.specifier)};`);
      }
    }
    return this.#names.get(key)!;
  }

  /** Writes the types that stand inside `root`. `local` names what a namespace around it declares. */
  writerFor(file: TypeFile, root: Node, local: string[] = []): Write {
    const [bound, lost, params] = [new Set(local), new Set<string>(), new Set<string>()];
    const note = (node: Node, isInCode: boolean): void => {
      if (node.type === "TSTypeParameter") (isInCode ? lost : bound).add(node.name);
      if (!isInCode && node.type === "Identifier" && node.typeAnnotation && root.type !== "VariableDeclarator")
        params.add(node.name);
      if (isInCode) for (const [name] of declarationsIn([node])) lost.add(name);
      for (const child of childrenOf(node)) note(child, isInCode || node.type === "BlockStatement");
    };
    note(root, root.type === "Program");
    for (const name of bound) this.#mentioned.add(name);

    const reference = ([first, ...rest]: string[], isValue: boolean): string => {
      if (bound.has(first) || (isValue && params.has(first)) || first === "this") return [first, ...rest].join(".");
      const target = file.local(first);
      // What is declared inside a function cannot be named outside it.
      if (target !== undefined || lost.has(first)) return this.#qualified(target ?? undefined, rest, isValue);
      this.#mentioned.add(first);
      return [...(this.#declared.has(first) ? ["globalThis"] : []), first, ...rest].join(".");
    };

    return (written) => {
      const type = written.type === "TSTypeAnnotation" ? written.typeAnnotation! : written;
      const edits: [start: number, end: number, text: string][] = [];
      eachPart(type, (node) => {
        if (node.type === "TSImportType") {
          const target = file.follow({ specifier: nameOf(node.argument) });
          const isValue = /typeof\s+$/.test(file.text.slice(Math.max(0, node.start - 20), node.start));
          const text = this.#qualified(target, node.qualifier ? partsOf(node.qualifier) : [], isValue);
          edits.push([node.start, node.qualifier?.end ?? node.end, text]);
        }
        const name = referenceIn(node);
        if (name) edits.push([name.start, name.end, reference(partsOf(name), !/Reference|Arguments/.test(node.type))]);
      });
      let [text, offset] = ["", type.start];
      for (const [start, end, replacement] of edits.sort(([a], [b]) => a - b)) {
        text += file.text.slice(offset, start) + replacement;
        offset = end;
      }
      return text + file.text.slice(offset, type.end);
    };
  }

  #qualified(target: Target | undefined, path: string[], isValue: boolean): string {
    if (target instanceof TypeFile)
      return this.#qualified(path[0] ? target.exported(path[0]) : undefined, path.slice(1), isValue);
    if (target) return [this.nameOf(target), ...path].join(".");
    if (!this.#names.has(UNKNOWN)) {
      const name = this.#fresh(UNKNOWN, "Unknown");
      this.declarations.push(`type ${name}<A = any, B = any, C = any, D = any> = any;`, `declare const ${name}: any;`);
    }
    return this.#names.get(UNKNOWN)!;
  }

  #fresh(key: unknown, hint: string): string {
    let name = hint;
    for (let suffix = 1; this.#declared.has(name) || this.#mentioned.has(name); suffix++) name = `${hint}$${suffix}`;
    this.#declared.add(name);
    this.#names.set(key, name);
    return name;
  }
}

/** The name by which a part of a type refers to a declaration. */
function referenceIn(node: Node): EntityName | undefined {
  if (node.type === "TSTypeReference") return node.typeName;
  if (node.type === "TSExpressionWithTypeArguments") return node.expression;
  const value =
    node.type === "TSTypeQuery" ? node.exprName : "computed" in node && "key" in node && node.computed && node.key;
  return value && (value.type === "Identifier" || value.type === "TSQualifiedName") ? value : undefined;
}
