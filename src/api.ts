import type { Diagnostic } from "./diagnostics/diagnostic.ts";

export type Target = "node" | "module" | "script";

export interface CompileOptions {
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
  /** Supplies an imported file or a `package.json`. For a missing file it returns `undefined` or throws. */
  readFile?: (path: string) => string | undefined;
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
