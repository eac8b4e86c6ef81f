// Lowers the modules of a program: in order into the top level, or else each into a function that runs on demand.

import * as build from "../../core/build.ts";
import type { Statement } from "../../core/tree.ts";
import { hoistLexical } from "./blocks.ts";
import { lowerCommonJs, takeExports } from "./commonjs.ts";
import { declareConsole } from "./console.ts";
import { Context, type Shared } from "./context.ts";
import { declareNamespaces, lowerEntries } from "./entries.ts";
import { Module } from "./link.ts";
import type { Loaded, Source } from "./load.ts";
import { afterLoading, newLoader } from "./loaders.ts";
import { demand, exportsOf } from "./require.ts";
import { varNames } from "./scope.ts";
import { hasAtTopLevel } from "./survey.ts";
import { placeTraps } from "./traps.ts";
import { lingerOnLast } from "./waiting.ts";
import { declareWorld } from "./world.ts";

export function lowerModules(shared: Shared, { sources, order }: Loaded, prelude: Source | undefined): void {
  const { program, demands } = shared;
  const { main } = program;
  const modules = new Map<Source, Module>();
  for (const source of sources) {
    const at = source.file.span(0, source.file.text.length);
    modules.set(source, new Module(source, modules, (hint) => build.newGlobal(program, "var", hint, at)));
  }
  shared.prelude = prelude && modules.get(prelude);
  const contexts = new Map(Array.from(modules, ([source, module]) => [source, new Context(shared, module)]));
  const last = contexts.get(sources.at(-1)!)!;
  shared.mainModule = last.module;

  // Imports may form cycles, so every top-level name must exist before any is linked.
  for (const cx of contexts.values()) {
    if (cx.source.format === "commonjs") continue;
    if (cx.source.typed?.requires) cx.scope.parent!.names.set("require", { kind: "require" });
    hoistLexical(cx, cx.source.body);
    for (const id of varNames(cx.source.body)) {
      if (!cx.scope.names.has(id.name)) main.hoisted.push(cx.declare("var", id));
    }
  }
  for (const source of order) if (!source.lazy) modules.get(source)!.link(shared.diagnostics);
  for (const cx of order.map((source) => contexts.get(source)!)) {
    if (!cx.source.lazy) for (const statement of cx.source.body) cx.statement(statement, main.body);
    else if (cx === last && !hasAtTopLevel(cx.source.body, ({ type }) => type === "ReturnStatement")) lowerInPlace(cx);
    else main.body.push(importLazy(cx, cx.module));
  }
  // The map grows as it is read.
  for (const [module, { loader, record }] of demands) {
    const cx = contexts.get(module.source)!;
    if (module.assigned) continue;
    if (record) cx.within(loader.fn, () => lowerCommonJs(cx, record, cx === last));
    else lowerLazyModule(cx);
  }
  for (const cx of contexts.values()) if (!cx.source.lazy || demands.has(cx.module)) cx.tags.reportLeftovers();

  lowerEntries(last);
  if (shared.hasPromises && program.entries.length === 0) lingerOnLast(main.body);
  main.body = declareNamespaces(last).concat(main.body);
  for (const [module, { facade }] of demands) {
    if (facade) facade.fn.body = takeExports(exportsOf(last, module, facade.fn.at), module.taken, facade.fn.at);
  }
  for (const action of shared.postponed) action();
  const world = declareWorld(last);
  main.body = declareConsole(last).concat(main.body);
  placeTraps(shared.traps);
  const loaders = [...demands.values()].flatMap(({ loader, facade }) => (facade ? [loader, facade] : loader));
  const bodies = loaders.map(({ binding, fn }) => build.declare(binding, build.closure(fn, fn.at), fn.at));
  main.body = [...world, ...bodies, ...main.body];
}

function importLazy(cx: Context, module: Module): Statement {
  const wanted = demand(cx, module);
  const { at } = wanted.loader.fn;
  const loader = wanted.record ? (wanted.facade ??= newLoader(cx.shared.program, "module", at)) : wanted.loader;
  if (wanted.record) module.take("default");
  return build.evaluate(afterLoading(loader, build.literal(undefined, at), at));
}

/** A CommonJS main file is the top level itself, so that it leads the tasks as an ES module does. Its loader stays empty. */
function lowerInPlace(cx: Context): void {
  const { main } = cx.shared.program;
  const outer = cx.open();
  lowerCommonJs(cx, demand(cx, cx.module).record!, true);
  cx.scope = outer;
  if (cx.module.offered().length > 0) main.body.push(importLazy(cx, cx.module));
}

/** An ES module that `require` may load. Its variables stay at the top level, where its importers can see them. */
function lowerLazyModule(cx: Context): void {
  const { main } = cx.shared.program;
  const { fn } = demand(cx, cx.module).loader;
  cx.module.link(cx.shared.diagnostics);
  for (const source of cx.source.dependencies.values()) {
    if (typeof source === "object" && source.lazy) fn.body.push(importLazy(cx, cx.module.moduleOf(source)));
  }
  for (const statement of cx.source.body) {
    const declared = "declaration" in statement ? statement.declaration : statement;
    if (declared?.type === "FunctionDeclaration") cx.statement(statement, main.body);
    else cx.within(fn, () => cx.statement(statement, fn.body));
  }
  fn.body = fn.body.map((node) => {
    if (node.type !== "Declare" || node.binding.owner !== main) return node;
    const { binding, value, at } = node;
    main.hoisted.push(Object.assign(binding, { kind: "var", captured: true }));
    return build.evaluate(build.assign(binding, value ?? build.literal(undefined, at), at));
  });
}
