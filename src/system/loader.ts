import { existsSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import type { CompileOptions, CompileResult, FileAccess } from "../api.ts";
import { compile } from "../compile.ts";
import type { Diagnostic, Note } from "../diagnostics/diagnostic.ts";
import { isWhileName } from "../syntax/while/index.ts";
import { displayName, isInside, readText, statOf, withSlashes } from "./files.ts";
import { findPolicy, POLICY_FILE, policyPlaces } from "./policy.ts";
import { printNotice, UsageError } from "./usage.ts";
import { realPath } from "./write.ts";

export const PROGRAM_ENDINGS = ".js, .mjs, .cjs, .ts, .mts, .cts or .while";

export const isProgramName = (path: string): boolean => /\.(?:[cm]?[jt]s|while)$/i.test(path);

export interface Compiled extends CompileResult {
  errors: Diagnostic[];
  /** A bad policy file is the user's mistake, not the program's. */
  status: "done" | "rejected" | "usage";
}

interface LoadOptions extends Pick<CompileOptions, "target" | "globalName" | "optimize" | "selfCheck" | "resolve"> {
  /** The folder from which the code and the map name sources. Diagnostics always name them as messages do. */
  root?: string;
}

/** A `root` for output that is kept, and so must not tell where on this machine its sources were. */
export const portableRoot = (file: string): string => (isInside(".", file) ? "." : realPath(dirname(file)));

/** What the compiler calls a main file. */
export function nameFrom(root: string | undefined, file: string): string {
  if (root === undefined) return displayName(file);
  return isInside(root, file) ? withSlashes(relative(root, file)) : basename(file);
}

/** Compiles programs from disk under one policy, and remembers every path that it looked at. */
export class Loader {
  /** Each path's state just before it was read, or found missing. */
  readonly #states = new Map<string, string>();
  readonly #policyFlag: string | undefined;
  #policy: Pick<CompileOptions, "policy" | "policyFilename"> | undefined;

  constructor(policyFlag: string | undefined) {
    this.#policyFlag = policyFlag;
  }

  get paths(): string[] {
    return [...this.#states.keys()];
  }

  /** Whether compiling again could give another result. */
  get stale(): boolean {
    return [...this.#states].some(([path, state]) => stateOf(path) !== state);
  }

  compile(file: string, { root, ...options }: LoadOptions = {}): Compiled {
    this.#note(file);
    const source = readText(file);
    if (!isProgramName(file)) {
      throw new UsageError(`Cannot tell the language of ${file}: a program's name ends in ${PROGRAM_ENDINGS}.`);
    }
    const policy = isWhileName(file) ? {} : (this.#policy ??= this.#readPolicy(file));

    const failures: unknown[] = [];
    const access = this.access(root, failures);
    const result = compile(source, { ...options, ...policy, ...access, filename: nameFrom(root, file) });
    if (failures.length > 0) throw failures[0];

    const shown = (name: string): string =>
      name === policy.policyFilename ? name : displayName(resolve(root ?? ".", name));
    const { diagnostics, sources } = renamed(result, shown);
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    const refusal = errors.some((error) => error.file === policy.policyFilename) ? "usage" : "rejected";
    return { ...result, diagnostics, sources, errors, status: result.code === undefined ? refusal : "done" };
  }

  /** To the compiler a `readFile` that throws means a missing file, so the real cause is added to `failures`. */
  access(root: string | undefined, failures: unknown[]): FileAccess {
    const full = (name: string): string => resolve(root ?? ".", name);
    return {
      readFile: (name) => {
        this.#note(full(name));
        try {
          // The program chooses this path, so it may not be a pipe or a device.
          return statOf(full(name))?.isFile() ? readText(displayName(full(name))) : undefined;
        } catch (error) {
          failures.push(error);
          return undefined;
        }
      },
      realPath: (name) => {
        const real = realPath(full(name));
        // A bundler's watcher knows files by their real paths.
        this.#note(real);
        return root === undefined ? displayName(real) : withSlashes(relative(root, real));
      },
    };
  }

  #readPolicy(program: string): Pick<CompileOptions, "policy" | "policyFilename"> {
    for (const place of this.#policyFlag === undefined ? policyPlaces(".") : [this.#policyFlag]) this.#note(place);
    const path = this.#policyFlag ?? findPolicy(".");
    const beside = join(dirname(program), POLICY_FILE);
    if (this.#policyFlag === undefined && existsSync(beside) && !policyPlaces(".").includes(resolve(beside))) {
      printNotice(`${displayName(beside)} is not used: pass it as --policy, or work from its folder.`);
    }
    return path === undefined ? {} : { policy: readText(displayName(path)), policyFilename: displayName(path) };
  }

  #note(path: string): void {
    if (!this.#states.has(resolve(path))) this.#states.set(resolve(path), stateOf(path));
  }
}

function renamed(result: CompileResult, shown: (name: string) => string): Pick<Compiled, "diagnostics" | "sources"> {
  const rename = <N extends Note>(note: N): N => (note.file ? { ...note, file: shown(note.file) } : note);
  return {
    diagnostics: result.diagnostics.map((diagnostic) => ({
      ...rename(diagnostic),
      notes: diagnostic.notes.map(rename),
    })),
    sources: new Map(Array.from(result.sources, ([name, text]) => [shown(name), text])),
  };
}

function stateOf(path: string): string {
  const stats = statOf(path);
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeNs} ${stats.ctimeNs}` : "missing";
}
