// The JavaScript front end: loads a program's modules, links them, and lowers them to one core tree.

import type { FileAccess } from "../../api.ts";
import { newFn } from "../../core/build.ts";
import { Names } from "../../core/names.ts";
import type { Fn, Program } from "../../core/tree.ts";
import type { Diagnostics } from "../../diagnostics/diagnostic.ts";
import type { SourceFile } from "../../diagnostics/source.ts";
import type { Policy } from "../../policy/types.ts";
import { hoistLexical } from "./blocks.ts";
import { Context, type Shared } from "./context.ts";
import { optionalFiles } from "./effects.ts";
import { declareNamespaces, lowerEntries } from "./entries.ts";
import { lowerEffect, lowerExpression } from "./expressions.ts";
import { separateNames } from "./hygiene.ts";
import { Module } from "./link.ts";
import { load, type Source } from "./load.ts";
import { isStackOverflow, type Word } from "./parse.ts";
import { loadPrelude } from "./prelude.ts";
import { varNames } from "./scope.ts";
import { lowerStatement } from "./statements.ts";
import { placeTraps } from "./traps.ts";
import { lingerOnLast } from "./waiting.ts";
import { declareWorld } from "./world.ts";

/** After an error the program has stand-ins, and serves only to find the other errors. */
export function lowerJavaScript(
  file: SourceFile,
  policy: Policy,
  access: FileAccess,
  globals: ReadonlySet<string>,
  diagnostics: Diagnostics,
): Program | undefined {
  const names = new Names();
  const sources = load(file, access, names, diagnostics);
  const mainFile = sources.at(-1)?.file;
  if (!mainFile) return undefined;

  const prelude = sources.some(({ words }) => words.has("AbortSignal")) ? loadPrelude(names, diagnostics) : undefined;
  if (prelude) sources.unshift(prelude);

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
    reached: main.at,
  };
  let tooDeep;
  try {
    lowerModules(shared, sources, prelude);
    tooDeep = separateNames(program);
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
    tooDeep = shared.reached;
  }
  if (tooDeep) diagnostics.report("nested-too-deeply", tooDeep, {});
  return tooDeep ? undefined : program;
}

function lowerModules(shared: Shared, sources: Source[], prelude: Source | undefined): void {
  const { main } = shared.program;
  const modules = new Map<Source, Module>();
  for (const source of sources) modules.set(source, new Module(source, modules));
  shared.prelude = prelude && modules.get(prelude);
  const contexts = Array.from(modules.values(), (module) => new Context(shared, module));

  // Imports may form cycles, so every top-level name must exist before any is linked.
  for (const cx of contexts) {
    hoistLexical(cx, cx.source.body);
    for (const id of varNames(cx.source.body)) {
      if (!cx.scope.names.has(id.name)) main.hoisted.push(cx.declare("var", id));
    }
  }
  for (const module of modules.values()) module.link(shared.diagnostics);
  for (const cx of contexts) {
    for (const statement of cx.source.body) cx.statement(statement, main.body);
    cx.tags.reportLeftovers();
  }

  const last = contexts.at(-1)!;
  lowerEntries(last);
  if (shared.hasPromises && shared.program.entries.length === 0) lingerOnLast(main.body);
  main.body = declareNamespaces(last).concat(main.body);
  for (const action of shared.postponed) action();
  placeTraps(shared.traps);
  main.body = declareWorld(last).concat(main.body);
}
