// The hooks for Rollup and Vite. Compiling happens in `load`, since only there may a map have several sources.
// `transform` sees every module, whoever loaded it, and refuses those that should have been compiled.

import { isAbsolute, resolve } from "node:path";
import type { Plugin, PluginContext, RollupLog } from "rollup";
import { Renderer, type Report } from "../diagnostics/render.ts";
import { isTypeScriptName } from "../syntax/typescript/parser.ts";
import { statOf } from "../system/files.ts";
import type { Answer, AskBundler } from "./imports.ts";
import { compileModule, type Module } from "./module.ts";
import type { PluginOptions } from "./options.ts";
import {
  markersRefusal,
  PREFIX,
  refusal,
  REQUEST,
  requestedBy,
  SCRIPT,
  SUFFIX,
  TYPED_ENDING,
  type Selection,
} from "./selection.ts";

/** The queries by which Vite is asked for something other than a file's exports. */
const ASSET_QUERIES = ["raw", "url", "inline", "no-inline", "worker", "sharedworker", "init"];

/** A bundler would take the code of a module named `.ts` for TypeScript, in which `f(a < b, c > (d))` is another call. */
const requestId = (path: string): string => path + (isTypeScriptName(path) ? TYPED_ENDING : SUFFIX);

export function splitId(id: string): { path: string; query: string[] } {
  const source = id.slice(0, -TYPED_ENDING.length);
  if (id === requestId(source) && !statOf(id)) return { path: source, query: [SUFFIX.slice(1)] };
  // A file's own name may hold a question mark.
  const at = statOf(id) ? -1 : id.lastIndexOf("?");
  if (at < 0) return { path: id, query: [] };
  return { path: id.slice(0, at), query: [...new URLSearchParams(id.slice(at)).keys()] };
}

/** A bundler reports one error for each module, so the first gives the place, and the frame shows them all. */
function logOf(reports: Report[], { sources }: Module): RollupLog {
  const [{ code, message, file, line = 1, column = 1 }] = reports;
  const renderer = new Renderer(sources);
  const text = reports.map((report) => renderer.render(report)).join("\n");
  const place = file && { id: resolve(file), loc: { file: resolve(file), line, column: column - 1 } };
  return { message, pluginCode: code, frame: text.slice(text.indexOf("\n") + 1), ...place };
}

/** The id of the module that an import names, unless it is external or unknown. */
export type FindId = (context: PluginContext, ...request: Parameters<AskBundler>) => Promise<string | undefined>;

export const findId: FindId = async (context, specifier, importer, kind) => {
  // Rollup's plugins, and Vite, each have a way to be told of a `require`.
  const required = { kind: "require-call", custom: { "node-resolve": { isRequire: true } } };
  const found = await context.resolve(specifier, importer, kind === "require" ? required : {}).catch(() => null);
  return found && !found.external ? found.id : undefined;
};

function answerOf(id: string | undefined): Answer {
  // Vite puts an empty module in the place of what a browser lacks.
  if (id === undefined || id.startsWith("__vite-browser-external")) return undefined;
  // A plugin's proxy for a file has the file's path after a null character.
  const { path, query } = splitId(id.replace(/^\0/, ""));
  const asset = query.find((key) => ASSET_QUERIES.includes(key));
  return isAbsolute(path) && (asset === undefined || asset === "raw") && { path, raw: asset === "raw" };
}

/** `onCompiled` hears of each attempt, failed ones included. */
export function rollupHooks(
  selection: Selection,
  options: PluginOptions,
  find: FindId = findId,
  onCompiled?: (id: string, module: Module) => void,
): Pick<Plugin, "buildStart" | "resolveId" | "load" | "transform"> {
  /** For each module that `load` saw: whether it was compiled. */
  const loaded = new Map<string, boolean>();
  return {
    buildStart: () => selection.beginBuild(),

    resolveId: {
      order: "pre",
      async handler(source, importer, details) {
        if (source === "penstock") {
          // Vite's search for dependencies reads monitored files uncompiled, and bundles nothing.
          return "scan" in details && details.scan
            ? { id: source, external: true }
            : this.error(markersRefusal(importer));
        }
        if (!REQUEST.test(source)) return null;
        for (const candidate of requestedBy(source)) {
          const resolved = await this.resolve(candidate, importer);
          if (resolved && !resolved.external) return requestId(splitId(resolved.id).path);
        }
        return source.startsWith(PREFIX) ? this.error(`Cannot find a file to compile for "${source}".`) : null;
      },
    },

    load: {
      order: "pre",
      async handler(id) {
        const { path, query } = splitId(id);
        if (!isAbsolute(path) || !statOf(path)) return null;
        const reason = selection.admit(path, query.includes(SUFFIX.slice(1)));
        loaded.set(id, reason !== undefined);
        if (!reason) return null;
        const other = query.find((key) => ASSET_QUERIES.includes(key));
        if (other) return this.error(refusal(path, reason, `it is imported with ?${other}`));
        if (isTypeScriptName(path) && id !== requestId(path)) {
          return `export { start, labelled, lattice } from ${JSON.stringify(requestId(path))};`;
        }

        const ask: AskBundler = async (...request) => answerOf(await find(this, ...request));
        const module = await compileModule(path, reason, options, ask);
        const { output, reports, watched } = module;
        onCompiled?.(id, module);
        // Vite takes a watched file for an import, which must exist.
        for (const file of watched) if (!output || statOf(file)) this.addWatchFile(file);
        for (const report of reports) if (report.severity === "warning") this.warn(logOf([report], module));
        const errors = reports.filter(({ severity }) => severity === "error");
        return output ?? this.error(logOf(errors, module));
      },
    },

    transform: {
      order: "pre",
      handler(code, id) {
        if (loaded.get(id)) return null;
        const { path, query } = splitId(id);
        const reason = loaded.has(id) ? undefined : selection.admit(path, query.includes(SUFFIX.slice(1)));
        if (reason) return this.error(refusal(path, reason, "another plugin loaded it first"));
        // A script inside another kind of file has an id such as `index.html?html-proxy&index=0.js`.
        selection.audit(SCRIPT.test(path) ? path : id, code);
        return null;
      },
    },
  };
}
