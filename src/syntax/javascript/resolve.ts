// Finds the file that an import names, as Node does, and where Node finds none, as bundlers and TypeScript do.
//
// No published resolver fits. Most import `node:fs`. enhanced-resolve must be told which paths are folders, and builds
// its hooks with `new Function`, which a page may forbid. resolve.exports and resolve-pkg-maps read only the maps, and
// both give up at a nested condition that matches nothing, where Node goes on to the next.

import type { FileAccess, RequestKind } from "../../api.ts";
import { exportedAs, lookUp } from "./package-maps.ts";
import type { Format } from "./parse.ts";
import { ancestors, hasBackslashes, isAbsolute, join, normalize } from "./paths.ts";

/** `path` is the module's identity. The format is `ambiguous` where only the file's syntax can tell. */
export type Resolution = { path: string; text: string; format: Format | "ambiguous" } | "missing" | "unsupported";

type Manifest = Partial<Record<"name" | "type" | "main" | "module" | "exports" | "imports", unknown>>;

interface Request {
  kind: RequestKind;
  /** Whether TypeScript files come before JavaScript ones, which may be their stale output. */
  typed: boolean;
}

const NODE_BUILT_INS: ReadonlySet<string> = new Set(
  `assert async_hooks buffer child_process cluster console constants crypto dgram diagnostics_channel dns domain events
  fs http http2 https inspector module net os path perf_hooks process punycode querystring readline repl stream
  string_decoder sys timers tls trace_events tty url util v8 vm wasi worker_threads zlib`.split(/\s+/),
);

/** No other file is read, since a syntax error would quote it. */
const READABLE = /\.(?:[cm]?[jt]s|tsx|json)$/;
const TYPED = /\.(?:[cm]?ts|tsx)$/;

const ENDINGS: Record<RequestKind, string[]> = { import: [".js", ".mjs", ".json"], require: [".js", ".json", ".mjs"] };

const isModulesFolder = (folder: string): boolean => /(?:^|\/)node_modules$/.test(folder);

export class Resolver {
  /** The main file's identity. */
  readonly entry: string;
  /** Why the last request found nothing, if there is more to say than that no file is there. */
  obstacle: string | undefined;
  readonly #access: FileAccess;
  readonly #backslashes: boolean;
  readonly #texts = new Map<string, string | undefined>();
  readonly #manifests = new Map<string, Manifest | undefined>();
  /** By identity: the file, for a module with a query. */
  readonly #queried = new Map<string, string>();
  /** By real path: the link that a file was first found through. */
  readonly #links = new Map<string, string>();

  constructor(entry: string, access: FileAccess) {
    this.#access = access;
    this.#backslashes = hasBackslashes(entry);
    this.entry = this.#real(normalize(entry));
  }

  /** The name of a module's file, written as the main file's is. */
  native(path: string): string {
    const file = this.#queried.get(path) ?? path;
    return this.#backslashes ? file.replaceAll("/", "\\") : file;
  }

  resolve(specifier: string, importer: string, kind: RequestKind): Resolution {
    this.obstacle = undefined;
    const from = this.#queried.get(importer) ?? importer;
    // An import is a URL, and each query makes another instance of the module.
    const [, plain, query = ""] = (kind === "import" && /^(.[^?#]*)(.*)$/s.exec(specifier)) || ["", specifier];
    const answer = attempt(() => this.#access.resolve?.(specifier, this.native(from), kind));
    if (answer === false) return "unsupported";
    if (answer && typeof answer === "object") return { ...answer, path: normalize(answer.path), format: "module" };

    const request = { kind, typed: TYPED.test(from) && !/(?:^|\/)node_modules\//.test(from) };
    let found = answer ? this.#exactly(normalize(answer)) : this.#search(plain, from, request);
    // A linked package may count on what is installed around the link, as with Node's `--preserve-symlinks`.
    if (found === "missing" && !answer && this.#links.has(from)) {
      found = this.#search(plain, this.#links.get(from)!, request);
    }
    if (typeof found === "string") return found;
    const file = this.#real(found.path);
    if (query) this.#queried.set(file + query, file);
    return { path: file + query, text: found.text, format: this.formatOf(file) };
  }

  /**
   * Packages built for bundlers ship modules whatever their `type`, so only `"type": "module"` settles a `.js` file.
   * A `.cts` file may be written with `import` and `export`.
   */
  formatOf(path: string): Format | "ambiguous" {
    if (path.endsWith(".json")) return "json";
    if (path.endsWith(".cjs")) return "commonjs";
    if (path.endsWith(".cts")) return "ambiguous";
    return /\.m[jt]s$/.test(path) || this.#scope(join(path, ".."))?.manifest.type === "module" ? "module" : "ambiguous";
  }

  /** Whether the file is in a package that gives bundlers a build which Node would not run. */
  isForBundlers(path: string): boolean {
    const manifest = this.#scope(join(path, ".."))?.manifest;
    return Boolean(manifest?.module) && !manifest!.exports && this.formatOf(path) === "ambiguous";
  }

  #search(specifier: string, importer: string, request: Request): Found {
    const folder = join(importer, "..");
    const path = request.kind === "import" ? decode(specifier) : specifier;
    if (/^\.\.?(?:\/|$)/.test(specifier)) return this.#within(folder, path, request);
    if (isAbsolute(specifier)) return this.#within(undefined, path, request);
    if (request.kind === "import" && specifier.startsWith("file:///")) {
      return this.#within(undefined, path.replace(/^file:\/\/(?:\/(?=[a-z]:))?/i, ""), request);
    }
    if (/^[a-z][a-z\d+.-]*:/i.test(specifier)) return "unsupported";
    if (!specifier.startsWith("#")) return this.#package(specifier, folder, request);

    const scope = this.#scope(folder);
    const target = lookUp(scope?.manifest.imports, specifier, request.kind);
    if (!scope || target === undefined) return "missing";
    return target.startsWith("./")
      ? this.#within(scope.folder, decode(target), request)
      : this.#package(target, scope.folder, request);
  }

  #package(specifier: string, start: string, { kind, typed }: Request): Found {
    if (NODE_BUILT_INS.has(specifier)) return "unsupported";
    const [, name, subpath] = /^((?:@[^/]*\/)?[^/]*)(.*)$/s.exec(specifier)!;
    const exported = (root: string, { exports }: Manifest, request: Request): Found => {
      const target = exportedAs(exports, `.${subpath}`, kind);
      if (target !== undefined) return this.#within(root, decode(target), request);
      return this.#blocked(root, `does not export ".${subpath}" for \`${kind}\``);
    };

    const own = this.#scope(start);
    const itself =
      own?.manifest.name === name && own.manifest.exports
        ? exported(own.folder, own.manifest, { kind, typed })
        : "missing";
    if (itself !== "missing") return itself;

    const request = { kind, typed: false };
    for (const folder of ancestors(start)) {
      if (isModulesFolder(folder)) continue;
      const root = join(folder, `node_modules/${name}`);
      const manifest = this.#manifest(root);
      if (!manifest && this.#read(join(root, "package.json")) !== undefined)
        return this.#blocked(root, "is not valid JSON");
      if (manifest?.exports) return exported(root, manifest, request);
      const found =
        kind === "import" && manifest
          ? this.#within(root, `.${decode(subpath)}`, request)
          : this.#within(folder, `node_modules/${specifier}`, request);
      // `require` goes on to the next package of the name, and `import` does not.
      if (typeof found === "object" || (manifest && kind === "import")) return found;
    }
    return NODE_BUILT_INS.has(name) ? "unsupported" : "missing";
  }

  #blocked(root: string, problem: string): Found {
    this.obstacle = `${this.native(join(root, "package.json"))} ${problem}.`;
    return "missing";
  }

  /** A file or a folder, by its path from `base`. Packages built for bundlers leave endings out of imports too. */
  #within(base: string | undefined, way: string, request: Request): Found {
    const path = base === undefined ? normalize(way) : join(base, way);
    const isFolder = /(?:^|\/)\.{0,2}$/.test(way);
    const found = (isFolder ? undefined : this.#file(path, request)) ?? this.#folder(path, request);
    return found ?? (isFolder || READABLE.test(path) || !/[^/.]\.[a-z]\w*$/i.test(way) ? "missing" : "unsupported");
  }

  #folder(folder: string, request: Request): File | undefined {
    const manifest = this.#manifest(folder);
    for (const field of [request.kind === "import" && manifest?.module, manifest?.main]) {
      if (typeof field !== "string" || field === "") continue;
      const main = join(folder, field);
      const found = (main === folder ? undefined : this.#file(main, request)) ?? this.#index(main, request);
      if (found) return found;
    }
    return this.#index(folder, request);
  }

  #index(folder: string, request: Request): File | undefined {
    return this.#file(join(folder, "index"), request);
  }

  #file(path: string, { kind, typed }: Request): File | undefined {
    const plain = [...(READABLE.test(path) ? [path] : []), ...[...ENDINGS[kind], ".cjs"].map((end) => path + end)];
    const sources = /\.[cm]?js$/.test(path) ? [path.replace(/js$/, "ts")] : READABLE.test(path) ? [] : [`${path}.ts`];
    for (const candidate of typed ? [...sources, ...plain] : [...plain, ...sources]) {
      const text = this.#read(candidate);
      if (text !== undefined) return { path: candidate, text };
    }
    return undefined;
  }

  #exactly(path: string): Found {
    if (!READABLE.test(path)) return "unsupported";
    const text = this.#read(path);
    return text === undefined ? "missing" : { path, text };
  }

  /** The package that a folder is part of. */
  #scope(start: string): { folder: string; manifest: Manifest } | undefined {
    for (const folder of ancestors(start)) {
      if (isModulesFolder(folder)) break;
      const manifest = this.#manifest(folder);
      if (manifest) return { folder, manifest };
    }
    return undefined;
  }

  #manifest(folder: string): Manifest | undefined {
    if (!this.#manifests.has(folder)) {
      const text = this.#read(join(folder, "package.json"));
      const data: unknown = text === undefined ? undefined : attempt(() => JSON.parse(text.replace(/^\ufeff/, "")));
      this.#manifests.set(folder, typeof data === "object" && data !== null ? data : undefined);
    }
    return this.#manifests.get(folder);
  }

  #real(path: string): string {
    const answer = attempt(() => this.#access.realPath?.(this.native(path)));
    const real = typeof answer === "string" ? normalize(answer) : path;
    if (real !== path && !this.#links.has(real)) this.#links.set(real, path);
    return real;
  }

  #read(path: string): string | undefined {
    if (!this.#texts.has(path)) {
      const text = attempt(() => this.#access.readFile?.(this.native(path)));
      this.#texts.set(path, typeof text === "string" ? text : undefined);
    }
    return this.#texts.get(path);
  }
}

interface File {
  path: string;
  text: string;
}

type Found = File | "missing" | "unsupported";

/** A specifier is a URL, in which `%20` is a space. */
const decode = (specifier: string): string => attempt(() => decodeURIComponent(specifier)) ?? specifier;

/** The host's functions and `JSON.parse` may say "not there" by throwing. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
