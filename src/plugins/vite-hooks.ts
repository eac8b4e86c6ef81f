// The ways in which Vite bundles code without asking its plugins.

import { dirname, resolve } from "node:path";
import type { Plugin, ResolvedConfig } from "vite";
import type { SourceMap } from "../api.ts";
import { isInside, readText, statOf } from "../system/files.ts";
import type { PluginOptions } from "./options.ts";
import { findId, rollupHooks, splitId, type FindId } from "./rollup-hooks.ts";
import { refusal, type Selection } from "./selection.ts";

/** `forWorker` makes another instance of the whole plugin. */
export function viteHooks(selection: Selection, options: PluginOptions, forWorker: () => Plugin[]): Plugin[] {
  /** The paths that each compiled module depends on, by its id. */
  const dependencies = new Map<string, string[]>();
  let config: ResolvedConfig;

  /** The development server answers for a package with a bundle of it, which may not even be written yet. */
  const findSource: FindId = async (context, specifier, importer, kind) => {
    const id = await findId(context, specifier, importer, kind);
    if (id === undefined || !isInside(config.cacheDir, id)) return id;
    return config.createResolver({ scan: true, isRequire: kind === "require" })(specifier, importer);
  };
  const hooks = rollupHooks(selection, options, findSource, (id, { watched }) => dependencies.set(id, watched));

  const compiler: Plugin = {
    name: "penstock",
    enforce: "pre",
    ...(hooks as Partial<Plugin>),
    configResolved: (resolved) => void (config = resolved),
    // A worker is built apart, with plugins of its own.
    config: () => ({ worker: { plugins: forWorker } }),
    // The development server takes a watched file for an import that no page has loaded, and so ignores its changes.
    hotUpdate({ file }) {
      const { moduleGraph, hot } = this.environment;
      const stale = [...dependencies].filter(([, paths]) => paths.includes(resolve(file)));
      for (const module of stale.flatMap(([id]) => moduleGraph.getModuleById(id) ?? []))
        moduleGraph.invalidateModule(module);
      if (stale.length > 0) hot.send({ type: "full-reload" });
    },
  };

  // The development server bundles packages beforehand. Their source maps say what went in.
  const packages: Plugin = {
    name: "penstock:packages",
    apply: "serve",
    transform(_code, id) {
      const mapPath = `${splitId(id).path}.map`;
      if (!isInside(config.cacheDir, mapPath) || !statOf(mapPath)) return;
      for (const source of (JSON.parse(readText(mapPath)) as SourceMap).sources) {
        const path = resolve(dirname(mapPath), source);
        const reason = selection.reason(path);
        if (reason) this.error(refusal(path, reason, "Vite pre-bundled it. List its package in optimizeDeps.exclude"));
      }
    },
  };
  return [compiler, packages];
}
