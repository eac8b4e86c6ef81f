// Finds the file that an import names, as Node does, with nothing but `readFile`.

import * as packageMaps from "resolve.exports";
import type { Format } from "./parse.ts";

export type ReadFile = (path: string) => string | undefined;

/** How a file is asked for. */
export type RequestKind = "import" | "require";

/** The format is `ambiguous` where only the file's syntax can tell. */
export type Resolution = { path: string; text: string; format: Format | "ambiguous" } | "missing" | "unsupported";

/** Neither `node` nor `browser`: a program must mean the same wherever it runs. */
const conditions = (kind: RequestKind): packageMaps.Options => ({ unsafe: true, conditions: [kind] });

const ENDINGS = [".js", ".mjs", ".json", ".cjs", "/index.js", "/index.json", "/index.cjs"];

const NODE_BUILT_INS: ReadonlySet<string> = new Set(
  `assert async_hooks buffer child_process cluster console constants crypto dgram diagnostics_channel dns domain events
  fs http http2 https inspector module net os path perf_hooks process punycode querystring readline repl stream
  string_decoder sys timers tls trace_events tty url util v8 vm wasi worker_threads zlib`.split(/\s+/),
);

const ROOT = /^(?:[a-z]:\/|\/\/(?=[^/])|\/)/i;
const WINDOWS = /^(?:[a-z]:|\.{0,2}\\)|^[^/]*\\/i;

/** Removes `.` and `..` segments, and writes separators as `/`. */
export function normalize(path: string): string {
  const slashed = path.replaceAll("\\", "/");
  const root = ROOT.exec(slashed)?.[0] ?? "";
  const segments: string[] = [];
  for (const segment of slashed.slice(root.length).split("/")) {
    if (segment === "" || segment === ".") continue;
    if (segment !== "..") segments.push(segment);
    else if (segments.length > 0 && segments.at(-1) !== "..") segments.pop();
    else if (!root) segments.push(segment);
  }
  return root + segments.join("/");
}

const join = (folder: string, path: string): string => normalize(`${folder.replace(/\/$/, "/.") || "."}/${path}`);

/** A relative path does not say how deep it lies, so the search above it goes this far. */
const LEVELS_ABOVE_RELATIVE = 16;

function* ancestors(start: string): Generator<string> {
  for (let folder = start, above = 0; above <= LEVELS_ABOVE_RELATIVE;) {
    yield folder;
    const parent = join(folder, "..");
    if (parent === folder) return;
    if (parent.startsWith("..")) above++;
    folder = parent;
  }
}

export class Resolver {
  readonly #texts = new Map<string, string | undefined>();
  readonly #readFile: ReadFile | undefined;
  readonly #backslashes: boolean;

  constructor(entry: string, readFile: ReadFile | undefined) {
    this.#readFile = readFile;
    this.#backslashes = WINDOWS.test(entry) && entry.includes("\\");
  }

  /** A normalised path, written as the main file's is. */
  native(path: string): string {
    return this.#backslashes ? path.replaceAll("/", "\\") : path;
  }

  resolve(specifier: string, importer: string, kind: RequestKind): Resolution {
    const folder = join(importer, "..");
    if (/^\.\.?(?:\/|$)/.test(specifier)) return this.#file(join(folder, decode(specifier)));
    if (ROOT.test(specifier.replaceAll("\\", "/"))) return this.#file(normalize(decode(specifier)));
    if (/^[a-z][a-z\d+.-]*:/i.test(specifier)) return "unsupported";
    return specifier.startsWith("#") ? this.#internal(specifier, folder, kind) : this.#package(specifier, folder, kind);
  }

  /** Packages built for bundlers ship modules whatever their `type`, so only `"type": "module"` settles a `.js` file. */
  formatOf(path: string): Format | "ambiguous" {
    if (path.endsWith(".json")) return "json";
    if (path.endsWith(".mjs")) return "module";
    if (path.endsWith(".cjs")) return "commonjs";
    for (const folder of ancestors(join(path, ".."))) {
      if (/(?:^|\/)node_modules$/.test(folder)) break;
      const manifest = this.#manifest(folder);
      if (manifest) return manifest.type === "module" ? "module" : "ambiguous";
    }
    return "ambiguous";
  }

  #internal(specifier: string, start: string, kind: RequestKind): Resolution {
    for (const folder of ancestors(start)) {
      const manifest = this.#manifest(folder);
      if (!manifest) continue;
      const target = attempt(() => packageMaps.imports(manifest, specifier, conditions(kind))?.[0]);
      if (typeof target !== "string") break;
      return target.startsWith("./") ? this.#file(join(folder, target)) : this.#package(target, folder, kind);
    }
    return "missing";
  }

  #package(specifier: string, start: string, kind: RequestKind): Resolution {
    const [, name, subpath] = /^((?:@[^/]*\/)?[^/]*)(.*)$/s.exec(specifier)!;
    if (NODE_BUILT_INS.has(specifier)) return "unsupported";
    for (const folder of ancestors(start)) {
      const root = join(folder, `node_modules/${name}`);
      const manifest = this.#manifest(root);
      if (manifest?.exports) {
        const target = attempt(() => packageMaps.exports(manifest, `.${subpath}`, conditions(kind))?.[0]);
        return typeof target === "string" ? this.#file(join(root, target)) : "missing";
      }
      const main = [kind === "import" && manifest?.module, manifest?.main].find((field) => typeof field === "string");
      const found = this.#file(join(root, subpath || main || "index.js"));
      if (manifest || found !== "missing") return found;
    }
    return NODE_BUILT_INS.has(name) ? "unsupported" : "missing";
  }

  /** Packages built for bundlers leave out extensions and `index.js`. */
  #file(path: string): Resolution {
    const exact = /\.(?:[cm]?js|json)$/.test(path);
    for (const candidate of [...(exact ? [path] : []), ...ENDINGS.map((ending) => path + ending)]) {
      const text = this.#read(candidate);
      if (text !== undefined) return { path: candidate, text, format: this.formatOf(candidate) };
    }
    return exact || !/[^/.]\.\w+$/.test(path) ? "missing" : "unsupported";
  }

  #manifest(folder: string): packageMaps.Package | undefined {
    const text = this.#read(join(folder, "package.json"));
    const manifest: unknown = text === undefined ? undefined : attempt(() => JSON.parse(text.replace(/^\ufeff/, "")));
    return typeof manifest === "object" && manifest !== null ? (manifest as packageMaps.Package) : undefined;
  }

  #read(path: string): string | undefined {
    if (!this.#texts.has(path)) {
      const text = attempt(() => this.#readFile?.(this.native(path)));
      this.#texts.set(path, typeof text === "string" ? text : undefined);
    }
    return this.#texts.get(path);
  }
}

/** A specifier is a URL, in which `%20` is a space. */
const decode = (specifier: string): string => attempt(() => decodeURIComponent(specifier)) ?? specifier;

/** `readFile`, `JSON.parse` and the package maps all say "not there" by throwing. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
