import type { ExportAllDeclaration, ExportNamedDeclaration, ImportDeclaration } from "acorn";
import type { FileAccess } from "../../api.ts";
import { limits } from "../../core/limits.ts";
import type { Names } from "../../core/names.ts";
import { Diagnostics } from "../../diagnostics/diagnostic.ts";
import { SourceFile, type Span } from "../../diagnostics/source.ts";
import { isTypeScriptName } from "../typescript/parser.ts";
import { parse, type Format, type Parsed } from "./parse.ts";
import { Resolver, type Resolution } from "./resolve.ts";
import { awaitsAtTopLevel, survey } from "./survey.ts";

/** Why a `require` can give nothing. That is no error unless it is reached. */
export type Unloadable = "missing" | "unsupported" | { reason: string };

export interface Source extends Parsed {
  file: SourceFile;
  /** What it imports, by specifier. A module that could not be loaded has been reported, and is absent. */
  dependencies: Map<string, Source | "markers" | "unsupported">;
  /** What it may require, by specifier. */
  required: Map<string, Source | "markers" | Unloadable>;
  /** Whether it may use `module` for more than its `exports`. */
  inspectsModule?: boolean;
  handsRequire?: boolean;
  /** Whether it expects a bundler's view of the CommonJS that it imports, rather than Node's. */
  forBundlers?: boolean;
  /** Whether it runs only once something asks for it, as all CommonJS does, and all that CommonJS may load. */
  lazy?: boolean;
}

export interface Loaded {
  /** Every file. The main one is last. */
  sources: Source[];
  /** Those that the program starts by running, in order. A lazy one runs its own imports. */
  order: Source[];
}

export const newSource = (file: SourceFile, parsed: Parsed): Source => ({
  ...parsed,
  file,
  dependencies: new Map(),
  required: new Map(),
});

type Request = ImportDeclaration | ExportNamedDeclaration | ExportAllDeclaration;

/** A file that has been read. What is wrong with it counts only once the program is known to need it. */
interface Opened {
  path: string;
  source?: Source;
  problems: Diagnostics;
  imports: Opened[];
}

/** Reads and parses a program's files. */
export function load(main: SourceFile, access: FileAccess, names: Names, diagnostics: Diagnostics): Loaded | undefined {
  const resolver = new Resolver(main.name, access);
  const opened = new Map<string, Opened>();
  const requires: [requirer: Source, specifier: string, target: Opened][] = [];
  let excess: Span | undefined;

  function open(path: string, name: string, text: string, format: Format | "ambiguous"): Opened {
    const file = new SourceFile(name, text.replace(/^\ufeff/, ""));
    diagnostics.sources.set(file.name, file.text);
    const problems = new Diagnostics();
    const parsed = (opened.size === 0 ? parseMain : parse)(file, format, names, problems);
    opened.set(path, { path, source: parsed && newSource(file, parsed), problems, imports: [] });
    return opened.get(path)!;
  }

  function reach({ path, text, format }: Exclude<Resolution, string>, at: Span): Opened | undefined {
    if (opened.has(path)) return opened.get(path);
    if (opened.size < limits.modules) return open(path, resolver.native(path), text, format);
    excess ??= at;
    return undefined;
  }

  function followImport(request: Request, { path, problems, imports }: Opened, source: Source): void {
    const { file, dependencies, typed } = source;
    const specifier = String(request.source!.value);
    const at = file.span(request.source!.start, request.source!.end);
    if (specifier === "penstock") return void dependencies.set(specifier, "markers");
    const found = resolver.resolve(specifier, path, "import");
    // TypeScript needs no attribute for JSON.
    const isImplied = typed !== undefined && request.attributes.length === 0;
    if (found === "missing") problems.report("module-not-found", at, { specifier, obstacle: resolver.obstacle });
    else if (found === "unsupported" && file.dependency && mattersOnlyIfUsed(request))
      dependencies.set(specifier, found);
    else if (
      found === "unsupported" ||
      attributesOf(request) !== (found.format === "json" && !isImplied ? "type=json" : "")
    ) {
      problems.report("unsupported-import", at, { specifier });
    } else {
      const target = reach(found, at);
      if (target) imports.push(target);
      if (target?.source?.format === "commonjs") {
        source.forBundlers ??= typed
          ? resolver.formatOf(path) !== "module"
          : file.dependency && resolver.isForBundlers(path);
      }
      if (target?.source) dependencies.set(specifier, target.source);
    }
  }

  function followRequires(path: string, source: Source): void {
    const { requests, inspectsModule, handsRequire } = survey(source.body);
    Object.assign(source, { inspectsModule, handsRequire });
    source.lazy = source.format === "commonjs";
    for (const [specifier, { start, end }] of requests) {
      const found = specifier === "penstock" ? "markers" : resolver.resolve(specifier, path, "require");
      if (typeof found === "string") source.required.set(specifier, found);
      else requires.push([source, specifier, reach(found, source.file.span(start, end))!]);
    }
  }

  const root = open(resolver.entry, main.name, main.text, resolver.formatOf(resolver.entry));
  // The map grows as it is read.
  for (const one of opened.values()) {
    const { source } = one;
    if (source?.format === "commonjs" || source?.typed?.requires) followRequires(one.path, source);
    if (source) for (const node of source.body) if (isRequest(node)) followImport(node, one, source);
    if (!excess) continue;
    diagnostics.report("too-many-modules", excess, { limit: limits.modules });
    return undefined;
  }

  const obstacles = new Map<Opened, string | undefined>();
  for (const [requirer, specifier, target] of requires) {
    if (!obstacles.has(target)) obstacles.set(target, makeLazy(target, root));
    const reason = obstacles.get(target);
    requirer.required.set(specifier, reason === undefined ? target.source! : { reason });
  }
  const imported = new Set(importOrder(root));
  for (const { problems } of imported) diagnostics.adopt(problems);
  if (!root.source) return undefined;

  const others = [...opened.values()].filter((one) => !imported.has(one));
  const sources = [...others, ...imported].flatMap(({ source }) => source ?? []);
  const order = importOrder(root, ({ source }) => !source?.lazy).flatMap(({ source }) => source ?? []);
  // Making data has no effect, so it need not wait to be asked for.
  const isData = ({ format }: Source): boolean => format === "json";
  return { sources, order: [...new Set([...sources.filter(isData), ...order])] };
}

/** A program is an ES module unless it says otherwise, even where Node would take it for a script. */
function parseMain(...[file, format, names, problems]: Parameters<typeof parse>): Parsed | undefined {
  if (format === "commonjs" || isTypeScriptName(file.name)) return parse(file, format, names, problems);
  if (format === "ambiguous" && /\b(?:require|module|exports|__filename|__dirname)\b/.test(file.text)) {
    const parsed = parse(file, format, names, problems);
    if (parsed?.format !== "commonjs" || survey(parsed.body).usesWrapper) return parsed;
  }
  return parse(file, "module", names, problems);
}

/** Lets `require` run a file, with all that it imports, or else says why it cannot. */
function makeLazy(target: Opened, root: Opened): string | undefined {
  const needed = importOrder(target);
  for (const one of needed) {
    const problem = one.problems.list.find(({ severity }) => severity === "error");
    // A trap quotes this, so it must hold no path of this machine.
    if (problem) return `${problem.file.replace(/^.*[\\/]/, "")}:${problem.line}:${problem.column}: ${problem.message}`;
    if (one.source!.format !== "module" || one.source!.lazy) continue;
    if (one === root) return "It needs the main module, which is still running.";
    if (awaitsAtTopLevel(one.source!.body)) return "It needs a module that has a top-level `await`.";
  }
  for (const { source } of needed) source!.lazy = source!.format !== "json";
  return undefined;
}

/** A file and what it imports, each after its own imports. Those of a file that `enters` refuses are left out. */
function importOrder(root: Opened, enters: (one: Opened) => boolean = () => true): Opened[] {
  const order: Opened[] = [];
  const seen = new Set([root]);
  const visiting = [{ one: root, next: 0 }];
  for (let top = visiting.at(-1); top; top = visiting.at(-1)) {
    const one = enters(top.one) ? top.one.imports[top.next++] : undefined;
    if (!one) order.push(visiting.pop()!.one);
    else if (!seen.has(one)) visiting.push({ one, next: 0 });
    if (one) seen.add(one);
  }
  return order;
}

const isRequest = (node: Parsed["body"][number]): node is Request => "source" in node && Boolean(node.source);

/** Loading one of Node's modules has no effect. Any other file is imported for one, unless it gives names. */
const mattersOnlyIfUsed = (request: Request): boolean =>
  /^(?:node:|[\w/]+$)/.test(String(request.source!.value)) ||
  ("specifiers" in request && request.specifiers.length > 0);

const attributesOf = (request: Request): string =>
  request.attributes
    .map(({ key, value }) => `${key.type === "Identifier" ? key.name : key.value}=${value.value}`)
    .join();
