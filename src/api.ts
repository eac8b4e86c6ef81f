import type { Diagnostic } from "./diagnostics/diagnostic.ts";

export type Target = "node" | "module" | "script";

export type RequestKind = "import" | "require";

/** How the compiler reaches imported files. Paths are written as `filename` is, and are relative if it is. */
export interface FileAccess {
  /** Supplies an imported file or a `package.json`. For a missing file it returns `undefined` or throws. */
  readFile?: (path: string) => string | undefined;
  /** A file's path with its symbolic links resolved. Each real path is one module, whose imports start from there. */
  realPath?: (path: string) => string | undefined;
  /**
   * Is asked about each import first. It gives the path of a file, or an ES module that is in no file, or `false` to
   * refuse the import, or `undefined` to leave it to the compiler.
   */
  resolve?: (
    specifier: string,
    importer: string,
    kind: RequestKind,
  ) => string | { path: string; text: string } | false | undefined;
}

export interface CompileOptions extends FileAccess {
  /** Its extension picks the language. Defaults to `program.js`. */
  filename?: string;
  /** A policy, or the text of a policy file. */
  policy?: unknown;
  /** The name that diagnostics give the policy. Defaults to `penstock.json`. */
  policyFilename?: string;
  /** Defaults to `module`. */
  target?: Target;
  /** The global that the `script` target defines. Defaults to `Penstock`. */
  globalName?: string;
  /** Defaults to true. */
  optimize?: boolean;
  /** Whether the output also asserts all that the analysis predicted, and ends with `analysis-fault` where it was wrong. */
  selfCheck?: boolean;
  /** Whether to begin with the coarsest analysis, which stops more secure programs. */
  coarse?: boolean;
}

/** Version 3. */
export interface SourceMap {
  version: number;
  file?: string;
  sources: string[];
  sourcesContent?: string[];
  names: string[];
  mappings: string;
}

export interface CompileResult {
  /** Absent when there is an error, as are `map`, `declarations` and `checks`. It has no `sourceMappingURL`. */
  code?: string;
  map?: SourceMap;
  /** The declaration file of the `module` target. */
  declarations?: string;
  /** How many checks could fail under the policy. None means that the program is proved safe. */
  checks?: number;
  diagnostics: Diagnostic[];
  /** The text of every source file read, by the name that diagnostics give it. */
  sources: Map<string, string>;
}
