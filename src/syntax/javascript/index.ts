// The JavaScript front end: loads a program's modules, links them, and lowers them to one core tree.

import type { FileAccess } from "../../api.ts";
import { newFn } from "../../core/build.ts";
import { Names } from "../../core/names.ts";
import type { ExportKind, Fn, Program } from "../../core/tree.ts";
import type { Diagnostics } from "../../diagnostics/diagnostic.ts";
import type { SourceFile } from "../../diagnostics/source.ts";
import type { Policy } from "../../policy/types.ts";
import type { Shared } from "./context.ts";
import { optionalFiles } from "./effects.ts";
import { lowerEffect, lowerExpression } from "./expressions.ts";
import { separateNames } from "./hygiene.ts";
import { load } from "./load.ts";
import { lowerModules } from "./modules.ts";
import { isStackOverflow, type Word } from "./parse.ts";
import { loadPrelude } from "./prelude.ts";
import { implicitGlobals } from "./sloppy.ts";
import { lowerStatement } from "./statements.ts";
import { storedGlobals } from "./stored.ts";

/** After an error the program has stand-ins, and serves only to find the other errors. */
export function lowerJavaScript(
  file: SourceFile,
  policy: Policy,
  access: FileAccess,
  globals: ReadonlySet<string>,
  diagnostics: Diagnostics,
  exportKinds?: ReadonlyMap<string, ExportKind>,
): Program | undefined {
  const names = new Names();
  const loaded = load(file, access, names, diagnostics);
  if (!loaded) return undefined;
  const { sources, order } = loaded;
  const mainFile = sources.at(-1)!.file;

  const prelude = sources.some(({ words }) => words.has("AbortSignal")) ? loadPrelude(names, diagnostics) : undefined;
  if (prelude) for (const list of [sources, order]) list.unshift(prelude);

  const functions: Fn[] = [];
  const main = newFn(functions, "main", undefined, "", mainFile.span(0, mainFile.text.length));
  const files = sources.map(({ file }) => file);
  const mentioned = (word: Word): boolean => sources.some(({ words }) => words.has(word));
  const closesIterators = mentioned("return");
  const program: Program = { policy, main, functions, entries: [], ports: [], files, names, closesIterators };
  program.optional = optionalFiles(files, access.readFile);
  const shared: Shared = {
    rules: { expression: lowerExpression, effect: lowerEffect, statement: lowerStatement },
    program,
    diagnostics,
    globals,
    exportKinds,
    traps: new Map(),
    closesIterators,
    definesIterators: mentioned("*") || (mentioned("Symbol") && mentioned("iterator")),
    hasGenerators: mentioned("*"),
    hasPromises: mentioned("Promise") || [...policy.host.values()].some((host) => host.async),
    accessors: new Set(sources.flatMap(({ accessors }) => accessors)),
    seenByHoisted: new Set(),
    postponed: [],
    ports: new Map(),
    tempNames: [],
    carriers: new Set(),
    namespaces: new Map(),
    selfName: names.fresh("self"),
    implicitGlobals: new Set([
      ...sources.flatMap(({ format, body }) => (format === "commonjs" ? implicitGlobals(body) : [])),
      ...storedGlobals(sources.filter(({ file }) => /global|typeof|this/.test(file.text)).map(({ body }) => body)),
    ]),
    demands: new Map(),
    reached: main.at,
  };
  let tooDeep;
  try {
    lowerModules(shared, loaded, prelude);
    tooDeep = separateNames(program);
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
    tooDeep = shared.reached;
  }
  if (tooDeep) diagnostics.report("nested-too-deeply", tooDeep, {});
  return tooDeep ? undefined : program;
}
