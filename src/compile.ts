import { GLOBALS } from "./analysis/builtins/table.ts";
import { analyse } from "./analysis/index.ts";
import type { CompileOptions, CompileResult } from "./api.ts";
import type { Program } from "./core/tree.ts";
import { Diagnostics } from "./diagnostics/diagnostic.ts";
import { SourceFile } from "./diagnostics/source.ts";
import { assemble } from "./emit/assemble.ts";
import { RESERVED_NAMES } from "./emit/declarations.ts";
import { printAhead } from "./emit/print.ts";
import { insertEvidence } from "./evidence/index.ts";
import { generate } from "./generate/index.ts";
import { planMonitor } from "./optimize/index.ts";
import { readPolicy } from "./policy/read.ts";
import { narrow } from "./reach/index.ts";
import { lowerJavaScript } from "./syntax/javascript/index.ts";
import { isStackOverflow } from "./syntax/javascript/parse.ts";
import { typesOf } from "./syntax/typescript/types/index.ts";
import { isWhileName, lowerWhile } from "./syntax/while/index.ts";
import { checkTypes } from "./typing/check.ts";

export type * from "./api.ts";
export type { Diagnostic, Note } from "./diagnostics/diagnostic.ts";

/** Compiles a program. A bad program or policy gives diagnostics, never an exception. */
export function compile(source: string, options: CompileOptions = {}): CompileResult {
  const diagnostics = new Diagnostics();
  const file = new SourceFile(options.filename ?? "program.js", source);
  let built;
  try {
    const program = lower(file, options, diagnostics);
    built = program && build(program, options, diagnostics);
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
    diagnostics.report("nested-too-deeply", file.span(0), {});
  }
  return { ...built, diagnostics: diagnostics.list, sources: diagnostics.sources };
}

function lower(file: SourceFile, options: CompileOptions, diagnostics: Diagnostics): Program | undefined {
  if (isWhileName(file.name)) return lowerWhile(file, diagnostics);
  const policy = readPolicy(options.policy, options.policyFilename ?? "penstock.json", diagnostics);
  const program = policy && lowerJavaScript(file, policy, options, GLOBALS, diagnostics);
  if (!program?.entries.some(({ kind }) => kind === "probe")) return program;
  // An export's entry depends on what it holds, which for some only the analysis can tell.
  const kinds = analyse(narrow(program), diagnostics)?.exportKinds ?? new Map();
  return lowerJavaScript(file, program.policy, options, GLOBALS, diagnostics, kinds);
}

function build(
  program: Program,
  options: CompileOptions,
  diagnostics: Diagnostics,
): Partial<CompileResult> | undefined {
  checkTypes(program, diagnostics);
  const analysis = analyse(narrow(program), diagnostics, options);
  if (!analysis) return undefined;
  const plan = planMonitor(analysis, insertEvidence(analysis), options.optimize ?? true, diagnostics);
  const types = (options.target ?? "module") === "module" ? typesOf(program, options, RESERVED_NAMES) : undefined;
  return { ...assemble(generate(plan, printAhead), { ...options, types }), checks: plan.reports.size };
}
