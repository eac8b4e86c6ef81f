import type * as Js from "acorn";
import { generate } from "astring";
import type { Binding, Fn } from "../../core/tree.ts";
import type { Diagnostics } from "../../diagnostics/diagnostic.ts";
import type { Span } from "../../diagnostics/source.ts";
import lexer from "./lexer.cts";
import type { Source } from "./load.ts";
import { methodNames } from "./receivers.ts";
import { declaredNames, isBinding, MARKERS, Scope, type Exports, type Meaning } from "./scope.ts";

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

export const markerNamed = (name = ""): Meaning | undefined => MARKER_EXPORTS.get(name);

const nameOf = (node: Js.Identifier | Js.Literal): string => (node.type === "Identifier" ? node.name : `${node.value}`);

/** Like Node, takes a text that the lexer cannot follow to export nothing. */
function lex({ file, body, typed }: Source): lexer.Exports {
  try {
    return lexer.parse(typed ? body.map((node) => generate(node)).join("\n") : file.text);
  } catch {
    return { exports: [], reexports: [] };
  }
}

/** A file's imports and exports. Once its top-level names are in `scope`, every export resolves to a meaning. */
export class Module implements Exports {
  /** Its parent holds the imports. */
  readonly scope = new Scope(new Scope());
  /** The exports of a CommonJS file that an importer uses. */
  readonly taken = new Map<string, Binding>();
  /** Those that its top level plainly assigns, once it is lowered, each with its function if it is one. */
  assigned?: ReadonlyMap<string, Fn | undefined>;
  /** Its namespace as `require` gives it, where that differs. */
  marked?: Exports;
  #detected: Set<string> | undefined;
  readonly #namespace: Meaning = { kind: "namespace", module: this };
  #methods: ReadonlySet<string | undefined> | undefined;
  readonly #imports = new Map<string, Reference>();
  /** A local name, or another module's export. */
  readonly #exports = new Map<string, string | Reference>();
  readonly #stars: string[] = [];
  readonly #places = new Map<string, Js.Node>();

  constructor(
    readonly source: Source,
    private readonly modules: ReadonlyMap<Source, Module>,
    private readonly newVariable: (hint: string) => Binding,
  ) {
    for (const node of source.body) this.#record(node);
  }

  moduleOf(source: Source): Module {
    return this.modules.get(source)!;
  }

  /** Gives each import its meaning. */
  link(diagnostics: Diagnostics): void {
    const resolve = (reference: Reference): Meaning => {
      const meaning = this.#follow(reference, new Map());
      if (meaning && meaning !== AMBIGUOUS) return meaning;
      const { specifier, name = "*", node } = reference;
      if (!meaning && this.source.typed?.uncertain.has(node)) return ABSENT;
      diagnostics.report("missing-export", this.source.file.span(node.start, node.end), { specifier, name });
      return ABSENT;
    };
    for (const [local, reference] of this.#imports) {
      const { specifier, name = "default" } = reference;
      const all = name !== "default" && this.#follow({ specifier }, new Map());
      const isLive = typeof all === "object" && all.kind === "exports";
      this.scope.parent!.names.set(local, isLive ? { kind: "live", whole: all.whole, name } : resolve(reference));
    }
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
      for (const name of module.#commonJsNames() ?? module.#exports.keys()) names.add(name);
      for (const specifier of module.#stars) {
        const dependency = module.#dependency(specifier);
        if (dependency === "markers") MARKERS.forEach((name) => names.add(name));
        else if (typeof dependency === "object") reached.add(dependency);
      }
    }
    return [...names].flatMap((name) => {
      const meaning = this.exported(name);
      return meaning ? [[name, meaning]] : [];
    });
  }

  isMethod(name: string): boolean {
    const meaning = this.exported(name);
    if (!meaning || !isBinding(meaning)) return false;
    const home = [...this.modules.values()].find(({ source }) => source.file === meaning.at.file)!;
    home.#methods ??= methodNames(meaning.at.file.text.includes("this") ? home.source.body : []);
    return home.#methods.has(name) || home.#methods.has(meaning.sourceName);
  }

  /** The variable through which importers see an export of a CommonJS file. `DEFAULT` is the default as bundlers see it. */
  take(name: string): Binding {
    if (!this.taken.has(name)) this.taken.set(name, this.newVariable(name === "default" ? "exports" : "imported"));
    return this.taken.get(name)!;
  }

  /** What the host is offered, if this is the main file. Node's lexer stops at the first method of an object literal. */
  offered(): [name: string, meaning: Meaning][] {
    if (!this.assigned) return this.allExports();
    const names = this.source.words.has("exports") ? [...this.#commonJsNames()!, ...this.assigned.keys()] : [];
    return [...new Set(names)].map((name) => [name, this.take(name)]);
  }

  /** Where this file exports a name: by that name, or else through an `export *`. */
  placeOfExport(name: string): Span {
    const { file, body } = this.source;
    const node = this.#places.get(name) ?? body.find(({ type }) => type === "ExportAllDeclaration") ?? body[0];
    return file.span(node.start, node.end);
  }

  #export(name: string, target: string | Reference, node: Js.Node): void {
    this.#exports.set(name, target);
    this.#places.set(name, node);
  }

  /** The names that Node finds in the text of a CommonJS file, and of those that it passes on. */
  #commonJsNames(): Set<string> | undefined {
    if (this.source.format !== "commonjs" || this.#detected) return this.#detected;
    const names = new Set(["default"]);
    const reached = new Set([this.source]);
    for (const source of reached) {
      const { exports, reexports } = lex(source);
      for (const name of exports) names.add(name);
      for (const target of reexports.map((specifier) => source.required.get(specifier))) {
        if (typeof target === "object" && "format" in target && target.format === "commonjs") reached.add(target);
      }
    }
    return (this.#detected = names);
  }

  #dependency(specifier: string): Module | "markers" | "unsupported" | undefined {
    const source = this.source.dependencies.get(specifier);
    return typeof source === "object" ? this.modules.get(source) : source;
  }

  #follow(
    { specifier, name }: Omit<Reference, "node">,
    seen: Map<Module, Set<string>>,
    isStar = false,
  ): Meaning | typeof AMBIGUOUS | undefined {
    const dependency = this.#dependency(specifier);
    if (!dependency) return ABSENT;
    if (dependency === "unsupported") return { kind: "unsupported", specifier };
    if (dependency === "markers") return name === undefined ? MARKER_NAMESPACE : markerNamed(name);
    if (this.source.forBundlers && dependency.source.format === "commonjs" && !isStar) {
      const take = (key: string): Binding => dependency.take(key === "default" ? DEFAULT : key);
      return name === undefined ? { kind: "exports", whole: dependency.take("default"), take } : take(name);
    }
    return name === undefined ? dependency.#namespace : dependency.#resolve(name, seen);
  }

  /** The standard's ResolveExport. `seen` ends cycles. */
  #resolve(name: string, seen: Map<Module, Set<string>>): Meaning | typeof AMBIGUOUS | undefined {
    const asked = seen.get(this) ?? new Set();
    if (asked.has(name)) return undefined;
    seen.set(this, asked.add(name));

    if (this.source.format === "commonjs" && (name === "default" || this.#commonJsNames()!.has(name)))
      return this.take(name);
    const target = this.#exports.get(name);
    if (typeof target === "object") return this.#follow(target, seen);
    if (target !== undefined) {
      const imported = this.#imports.get(target);
      return imported ? this.#follow(imported, seen) : this.scope.names.get(target);
    }
    // To Node a .cts file is CommonJS, whose default export is all of its exports.
    if (name === "default") return this.source.file.name.endsWith(".cts") ? this.#namespace : undefined;
    const found = new Set(this.#stars.map((specifier) => this.#follow({ specifier, name }, seen, true)));
    found.delete(undefined);
    // A module that was not loaded may or may not have the name.
    for (const one of found)
      if (found.size > 1 && typeof one === "object" && /^(?:absent|unsupported)$/.test(one.kind)) found.delete(one);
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
