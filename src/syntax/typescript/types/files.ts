// The top-level declarations of TypeScript files, and what their imports and exports lead to. Files that give only
// types are no part of the program, so they are read here for the first time.

import type * as Js from "acorn";
import type { FileAccess } from "../../../api.ts";
import type { SourceFile } from "../../../diagnostics/source.ts";
import { Resolver } from "../../javascript/resolve.ts";
import { isTypeScriptName, parserFor } from "../parser.ts";
import { declarationOf, importedBy, nameOf, type Node } from "../tree.ts";

/** All the declarations of one name. A variable's is its declarator. */
export interface Declared {
  file: TypeFile;
  name: string;
  nodes: Node[];
}

/** An export of another module or, with no name, its namespace. */
export interface Link {
  specifier: string;
  name?: string;
}

/** A link is left standing where it leads into a package. */
export type Target = Declared | TypeFile | Link;

const DEFAULT = "default";

export function declarationsIn(statements: Node[]): [name: string, node: Node][] {
  return statements.flatMap((statement) => {
    const node = declarationOf(statement);
    const parts: Node[] = node.type === "VariableDeclaration" ? node.declarations : [node];
    if (node.type === "VariableDeclaration") for (const part of parts) part.mutable = node.kind !== "const";
    return parts.flatMap((part): [string, Node][] => {
      if ("id" in part && part.id?.type === "Identifier") return "global" in part ? [] : [[part.id.name, part]];
      return statement.type === "ExportDefaultDeclaration" ? [[DEFAULT, part]] : [];
    });
  });
}

export class TypeFile {
  readonly imports = new Map<string, Link>();
  readonly #declared = new Map<string, Declared>();
  /** A local name, or a link. */
  readonly #exports = new Map<string, string | Link>();
  readonly #stars: string[] = [];

  constructor(
    readonly text: string,
    readonly body: Node[],
    /** Gives the file that a specifier names, if its types can be copied. */
    readonly open: (specifier: string) => TypeFile | undefined,
  ) {
    for (const statement of body) {
      for (const [name, node] of declarationsIn([statement])) {
        if (!this.#declared.has(name)) this.#declared.set(name, { file: this, name, nodes: [] });
        this.#declared.get(name)!.nodes.push(node);
        if (statement.type === "ExportNamedDeclaration") this.#exports.set(name, name);
        if (statement.type === "ExportDefaultDeclaration") this.#exports.set(DEFAULT, name);
      }
      this.#record(statement);
    }
  }

  /** `null` is a name that the file has, and whose declaration cannot be found. */
  local(name: string, seen = new Set<object>()): Target | null | undefined {
    const link = this.imports.get(name);
    return link ? (this.follow(link, seen) ?? null) : this.#declared.get(name);
  }

  exported(name: string, seen = new Set<object>()): Target | undefined {
    const target = this.#exports.get(name);
    if (typeof target === "object") return this.follow(target, seen);
    if (target !== undefined) return this.local(target, seen) ?? undefined;
    if (seen.has(this)) return undefined;
    seen.add(this);
    for (const specifier of this.#stars) {
      const found = this.open(specifier)?.exported(name, seen);
      if (found) return found;
    }
    return undefined;
  }

  follow(link: Link, seen = new Set<object>()): Target | undefined {
    if (seen.has(link)) return undefined;
    const file = this.open(link.specifier);
    if (!file) return /^(?:[./]|penstock$)/.test(link.specifier) ? undefined : link;
    return link.name === undefined ? file : file.exported(link.name, seen.add(link));
  }

  #record(node: Node): void {
    const specifier = "source" in node && node.source?.type === "Literal" ? String(node.source.value) : undefined;
    if (node.type === "ImportDeclaration") {
      for (const part of node.specifiers)
        this.imports.set(part.local.name, { specifier: specifier!, name: importedBy(part) });
    } else if (node.type === "ExportAllDeclaration") {
      if (node.exported) this.#exports.set(nameOf(node.exported), { specifier: specifier! });
      else this.#stars.push(specifier!);
    } else if (node.type === "ExportNamedDeclaration") {
      for (const { local, exported } of node.specifiers) {
        this.#exports.set(nameOf(exported), specifier ? { specifier, name: nameOf(local) } : nameOf(local));
      }
    } else if (node.type === "TSImportEqualsDeclaration" && node.moduleReference.type === "TSExternalModuleReference") {
      this.imports.set(node.id.name, { specifier: nameOf(node.moduleReference.expression) });
    } else if (node.type === "TSExportAssignment") {
      this.#declared.set(DEFAULT, { file: this, name: DEFAULT, nodes: [node.expression] });
      this.#exports.set(DEFAULT, DEFAULT);
    }
  }
}

/** The main file, and then every TypeScript file that it leads to without entering a package. */
export function typeFilesOf(main: SourceFile, access: FileAccess): TypeFile[] {
  const resolver = new Resolver(main.name, access);
  const files = new Map<string, TypeFile | undefined>();

  function read(path: string, text: string): TypeFile | undefined {
    if (files.has(path)) return files.get(path);
    files.set(path, undefined);
    try {
      const { body } = parserFor(path, text, []).parse();
      files.set(path, new TypeFile(text, body, (specifier) => open(specifier, path)));
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
    }
    return files.get(path);
  }

  function open(specifier: string, importer: string): TypeFile | undefined {
    for (const candidate of [specifier, specifier.replace(/(?:\.([cm]?)js)?$/, ".d.$1ts"), `${specifier}/index.d.ts`]) {
      const found = specifier === "penstock" ? "missing" : resolver.resolve(candidate, importer, "import");
      if (typeof found === "string" || !isTypeScriptName(resolver.native(found.path))) continue;
      return /(?:^|\/)node_modules\//.test(found.path) && !specifier.startsWith(".")
        ? undefined
        : read(found.path, found.text);
    }
    return undefined;
  }

  read(resolver.entry, main.text);
  // The map grows as it is read.
  for (const file of files.values()) {
    for (const node of file?.body ?? [])
      if ("source" in node && node.source) file!.open(nameOf(node.source as Js.Literal));
  }
  return [...files.values()].filter((file) => file !== undefined);
}
