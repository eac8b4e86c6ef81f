import type * as Js from "acorn";
import type { Diagnostics } from "../../diagnostics/diagnostic.ts";
import type { Span } from "../../diagnostics/source.ts";
import type { Source } from "./load.ts";
import { declaredNames, MARKERS, Scope, type Exports, type Meaning } from "./scope.ts";

/** The local name of what `export default` gives no name. No identifier can spell it. */
export const DEFAULT = "*default*";

/** One export of another module or, with no name, its namespace. */
interface Reference {
  specifier: string;
  name?: string;
  node: Js.Node;
}

const AMBIGUOUS = "ambiguous";
const ABSENT: Meaning = { kind: "absent" };
const MARKER_NAMESPACE: Meaning = { kind: "markers" };
const MARKER_EXPORTS: ReadonlyMap<string, Meaning> = new Map(MARKERS.map((name) => [name, { kind: "marker", name }]));

export const markerNamed = (name: string): Meaning | undefined => MARKER_EXPORTS.get(name);

const nameOf = (node: Js.Identifier | Js.Literal): string => (node.type === "Identifier" ? node.name : `${node.value}`);

/** A file's imports and exports. Once its top-level names are in `scope`, every export resolves to a meaning. */
export class Module implements Exports {
  /** Its parent holds the imports. */
  readonly scope = new Scope(new Scope());
  readonly #namespace: Meaning = { kind: "namespace", module: this };
  readonly #imports = new Map<string, Reference>();
  /** A local name, or another module's export. */
  readonly #exports = new Map<string, string | Reference>();
  readonly #stars: string[] = [];
  readonly #places = new Map<string, Js.Node>();

  constructor(
    readonly source: Source,
    private readonly modules: ReadonlyMap<Source, Module>,
  ) {
    for (const node of source.body) this.#record(node);
  }

  /** Gives each import its meaning. */
  link(diagnostics: Diagnostics): void {
    const resolve = (reference: Reference): Meaning => {
      const meaning = this.#follow(reference, new Map());
      if (meaning && meaning !== AMBIGUOUS) return meaning;
      const { specifier, name = "*", node } = reference;
      diagnostics.report("missing-export", this.source.file.span(node.start, node.end), { specifier, name });
      return ABSENT;
    };
    for (const [local, reference] of this.#imports) this.scope.parent!.names.set(local, resolve(reference));
    for (const target of this.#exports.values()) if (typeof target !== "string") resolve(target);
  }

  exported(name: string): Meaning | undefined {
    const meaning = this.#resolve(name, new Map());
    return meaning === AMBIGUOUS ? undefined : meaning;
  }

  allExports(): [name: string, meaning: Meaning][] {
    const names = new Set<string>();
    const reached = new Set<Module>([this]);
    for (const module of reached) {
      for (const name of module.#exports.keys()) names.add(name);
      for (const specifier of module.#stars) {
        const dependency = module.#dependency(specifier);
        if (dependency === "markers") MARKERS.forEach((name) => names.add(name));
        else if (dependency) reached.add(dependency);
      }
    }
    return [...names].flatMap((name) => {
      const meaning = this.exported(name);
      return meaning ? [[name, meaning]] : [];
    });
  }

  /** Where this file exports a name: by that name, or else through an `export *`. */
  placeOfExport(name: string): Span {
    const { file, body } = this.source;
    const node = this.#places.get(name) ?? body.find(({ type }) => type === "ExportAllDeclaration")!;
    return file.span(node.start, node.end);
  }

  #export(name: string, target: string | Reference, node: Js.Node): void {
    this.#exports.set(name, target);
    this.#places.set(name, node);
  }

  #dependency(specifier: string): Module | "markers" | undefined {
    const source = this.source.dependencies.get(specifier);
    return typeof source === "object" ? this.modules.get(source) : source;
  }

  #follow(
    { specifier, name }: Omit<Reference, "node">,
    seen: Map<Module, Set<string>>,
  ): Meaning | typeof AMBIGUOUS | undefined {
    const dependency = this.#dependency(specifier);
    if (!dependency) return ABSENT;
    if (dependency === "markers") return name === undefined ? MARKER_NAMESPACE : markerNamed(name);
    return name === undefined ? dependency.#namespace : dependency.#resolve(name, seen);
  }

  /** The standard's ResolveExport. `seen` ends cycles. */
  #resolve(name: string, seen: Map<Module, Set<string>>): Meaning | typeof AMBIGUOUS | undefined {
    const asked = seen.get(this) ?? new Set();
    if (asked.has(name)) return undefined;
    seen.set(this, asked.add(name));

    const target = this.#exports.get(name);
    if (typeof target === "object") return this.#follow(target, seen);
    if (target !== undefined) {
      const imported = this.#imports.get(target);
      return imported ? this.#follow(imported, seen) : this.scope.names.get(target);
    }
    if (name === "default") return undefined;
    const found = new Set(this.#stars.map((specifier) => this.#follow({ specifier, name }, seen)));
    found.delete(undefined);
    if (found.size > 1) found.delete(ABSENT);
    return found.size > 1 ? AMBIGUOUS : [...found][0];
  }

  #record(node: Js.Statement | Js.ModuleDeclaration): void {
    const specifier = "source" in node && node.source ? String(node.source.value) : "";
    switch (node.type) {
      case "ImportDeclaration":
        for (const part of node.specifiers) {
          const whole = part.type === "ImportNamespaceSpecifier";
          const name = part.type === "ImportSpecifier" ? nameOf(part.imported) : whole ? undefined : "default";
          this.#imports.set(part.local.name, { specifier, name, node: part });
        }
        break;
      case "ExportAllDeclaration":
        if (node.exported) this.#export(nameOf(node.exported), { specifier, node }, node);
        else this.#stars.push(specifier);
        break;
      case "ExportDefaultDeclaration": {
        const { declaration } = node;
        const declares = declaration.type === "FunctionDeclaration" || declaration.type === "ClassDeclaration";
        this.#export("default", (declares && declaration.id?.name) || DEFAULT, node);
        break;
      }
      case "ExportNamedDeclaration": {
        const { declaration } = node;
        const declared = declaration?.type === "VariableDeclaration" ? declaredNames(declaration) : [declaration?.id];
        for (const id of declared) if (id) this.#export(id.name, id.name, id);
        for (const part of node.specifiers) {
          const name = nameOf(part.local);
          this.#export(nameOf(part.exported), node.source ? { specifier, name, node: part } : name, part);
        }
        break;
      }
    }
  }
}
