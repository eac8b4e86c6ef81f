import { existsSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import type { CompileOptions, CompileResult } from "../api.ts";
import { compile } from "../compile.ts";
import type { Diagnostic, Note } from "../diagnostics/diagnostic.ts";
import { isWhileName } from "../syntax/while/index.ts";
import { displayName, isInside, readText, statOf, withSlashes } from "./files.ts";
import { findPolicy, POLICY_FILE, policyPlaces } from "./policy.ts";
import { printNotice, UsageError } from "./usage.ts";

export const isProgramName = (path: string): boolean => /\.(?:m?js|while)$/i.test(path);

export interface Compiled extends CompileResult {
  errors: Diagnostic[];
  /** A bad policy file is the user's mistake, not the program's. */
  status: "done" | "rejected" | "usage";
}

interface LoadOptions extends Pick<CompileOptions, "target" | "globalName" | "optimize" | "selfCheck"> {
  /** The folder from which the code and the map name sources. Diagnostics always name them as messages do. */
  root?: string;
}

/** A `root` for output that is kept, and so must not tell where on this machine its sources were. */
export const portableRoot = (file: string): string => (isInside(".", file) ? "." : dirname(file));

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
      throw new UsageError(`Cannot tell the language of ${file}: a program's name ends in .js, .mjs or .while.`);
    }
    const policy = isWhileName(file) ? {} : (this.#policy ??= this.#readPolicy(file));

    // To the compiler a `readFile` that throws means a missing file, which would hide the real cause.
    const failures: unknown[] = [];
    const readFile = (name: string): string | undefined => {
      const path = resolve(root ?? ".", name);
      this.#note(path);
      try {
        // The program chooses this path, so it may not be a pipe or a device.
        return statOf(path)?.isFile() ? readText(displayName(path)) : undefined;
      } catch (error) {
        failures.push(error);
        return undefined;
      }
    };
    const filename = root === undefined ? displayName(file) : withSlashes(relative(root, file));
    const result = compile(source, { ...options, ...policy, filename, readFile });
    if (failures.length > 0) throw failures[0];

    const shown = (name: string): string =>
      name === policy.policyFilename ? name : displayName(resolve(root ?? ".", name));
    const { diagnostics, sources } = renamed(result, shown);
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    const refusal = errors.some((error) => error.file === policy.policyFilename) ? "usage" : "rejected";
    return { ...result, diagnostics, sources, errors, status: result.code === undefined ? refusal : "done" };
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
