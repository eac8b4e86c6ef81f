import type { ExportAllDeclaration, ExportNamedDeclaration, ImportDeclaration } from "acorn";
import type { FileAccess } from "../../api.ts";
import { limits } from "../../core/limits.ts";
import type { Names } from "../../core/names.ts";
import type { Diagnostics } from "../../diagnostics/diagnostic.ts";
import { SourceFile } from "../../diagnostics/source.ts";
import { parse, type Format, type Parsed } from "./parse.ts";
import { Resolver } from "./resolve.ts";

export interface Source extends Parsed {
  file: SourceFile;
  /** By specifier. A module that could not be loaded has been reported, and is absent. */
  dependencies: Map<string, Source | "markers">;
}

type Request = ImportDeclaration | ExportNamedDeclaration | ExportAllDeclaration;

/** Reads and parses a program's files. The result is in evaluation order, so the main file is last. */
export function load(main: SourceFile, access: FileAccess, names: Names, diagnostics: Diagnostics): Source[] {
  const resolver = new Resolver(main.name, access);
  const loaded = new Map<string, Source | undefined>();
  const order: Source[] = [];
  const visiting: { source: Source; path: string; requests: Request[] }[] = [];

  function open(path: string, name: string, text: string, format: Format): void {
    const file = new SourceFile(name, text.replace(/^\ufeff/, ""));
    diagnostics.sources.set(file.name, file.text);
    const parsed = parse(file, format, names, diagnostics);
    const source = parsed && { ...parsed, file, dependencies: new Map() };
    loaded.set(path, source);
    if (!source) return;
    const requests = source.body.filter((node): node is Request => "source" in node && Boolean(node.source));
    visiting.push({ source, path, requests: requests.reverse() });
  }

  function follow(request: Request, importer: Source, from: string): Source | "markers" | undefined {
    const specifier = String(request.source!.value);
    const at = importer.file.span(request.source!.start, request.source!.end);
    if (specifier === "penstock") return "markers";
    const found = resolver.resolve(specifier, from, "import");
    const json = typeof found === "object" && found.format === "json";
    if (found === "missing") diagnostics.report("module-not-found", at, { specifier });
    else if (found !== "unsupported" && found.format === "commonjs")
      diagnostics.report("commonjs", at, { what: `"${specifier}"` });
    else if (found === "unsupported" || attributesOf(request) !== (json ? "type=json" : "")) {
      diagnostics.report("unsupported-import", at, { specifier });
    } else if (!loaded.has(found.path) && loaded.size >= limits.modules) {
      diagnostics.report("too-many-modules", at, { limit: limits.modules });
      visiting.length = order.length = 0;
    } else {
      if (!loaded.has(found.path)) open(found.path, resolver.native(found.path), found.text, json ? "json" : "module");
      const source = loaded.get(found.path);
      if (!source || !isCommonJs(source)) return source;
      if (visiting.at(-1)?.source === source) visiting.pop();
      diagnostics.report("commonjs", at, { what: `"${specifier}"` });
    }
    return undefined;
  }

  open(resolver.entry, main.name, main.text, "module");
  for (let top = visiting.at(-1); top; top = visiting.at(-1)) {
    const request = top.requests.pop();
    if (request) {
      const dependency = follow(request, top.source, top.path);
      if (dependency) top.source.dependencies.set(String(request.source!.value), dependency);
    } else {
      order.push(top.source);
      visiting.pop();
    }
  }
  return order;
}

const attributesOf = (request: Request): string =>
  request.attributes
    .map(({ key, value }) => `${key.type === "Identifier" ? key.name : key.value}=${value.value}`)
    .join();

const isCommonJs = (source: Source): boolean =>
  source.words.has("exports") && !source.body.some((node) => /^(?:Import|Export)/.test(node.type));
