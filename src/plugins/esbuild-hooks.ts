// The hooks for esbuild. They use its own interface, because a message there can have notes, each with a place.

import { dirname, isAbsolute } from "node:path";
import type { OnLoadArgs, OnLoadResult, PartialMessage, PartialNote, PluginBuild } from "esbuild";
import { splitLines } from "../../runtime/node/decode.ts";
import type { Note } from "../diagnostics/diagnostic.ts";
import { printable } from "../diagnostics/render.ts";
import { statOf } from "../system/files.ts";
import type { AskBundler } from "./imports.ts";
import { compileModule, type Module } from "./module.ts";
import type { PluginOptions } from "./options.ts";
import {
  markersRefusal,
  PREFIX,
  readLeniently,
  refusal,
  REQUEST,
  requestedBy,
  SCRIPT,
  SUFFIX,
  type Selection,
} from "./selection.ts";

/** esbuild counts columns in bytes, from 0. */
function noteOf({ message, file, line = 1, column = 1 }: Note, { sources }: Module): PartialNote {
  const text = printable(message);
  if (file === undefined) return { text };
  const lineText = printable(splitLines(sources.get(file) ?? "")[line - 1] ?? "");
  return { text, location: { file, line, column: Buffer.byteLength(lineText.slice(0, column - 1)), lineText } };
}

function resultOf(module: Module, path: string): OnLoadResult {
  const { output, reports, watched } = module;
  const messages = (severity: string): PartialMessage[] =>
    reports
      .filter((report) => report.severity === severity)
      .map((report) => ({
        id: report.code,
        ...noteOf(report, module),
        notes: report.notes.map((note) => noteOf(note, module)),
      }));
  const result = { errors: messages("error"), warnings: messages("warning"), watchFiles: watched };
  if (!output) return result;
  // To esbuild, a map's sources are URLs.
  const map = { ...output.map, sources: output.map.sources.map((name) => name.replace(/[%#?]/g, encodeURIComponent)) };
  const url = `data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString("base64")}`;
  const contents = `${output.code}\n//# sourceMappingURL=${url}\n`;
  return { ...result, contents, loader: "js", resolveDir: dirname(path) };
}

/** A refusal as a message. Thrown, it would be shown at the line of this plugin that threw it. */
async function reporting<R>(action: () => R): Promise<Awaited<R> | { errors: PartialMessage[] }> {
  try {
    return await action();
  } catch (error) {
    return { errors: [{ text: (error as Error).message }] };
  }
}

export function setUpEsbuild(build: PluginBuild, selection: Selection, options: PluginOptions): void {
  const { plugins = [], stdin } = build.initialOptions;
  if (plugins[0]?.name !== "penstock") {
    throw new Error("Penstock must be esbuild's first plugin, or an earlier one could load a monitored file unseen.");
  }

  build.onStart(() =>
    reporting(() => {
      selection.beginBuild();
      if (stdin) selection.audit("stdin.js", Buffer.from(stdin.contents).toString());
      return null;
    }),
  );

  build.onResolve({ filter: /^penstock$/ }, ({ importer }) => ({ errors: [{ text: markersRefusal(importer) }] }));

  build.onResolve({ filter: REQUEST }, async ({ path: source, importer, resolveDir, kind }) => {
    for (const candidate of requestedBy(source)) {
      const { path, errors, external, namespace } = await build.resolve(candidate, { importer, resolveDir, kind });
      if (errors.length === 0 && !external && namespace === "file") return { path, suffix: SUFFIX };
    }
    return source.startsWith(PREFIX) ? { errors: [{ text: `Cannot find a file to compile for "${source}".` }] } : null;
  });

  const ask: AskBundler = async (specifier, importer, how) => {
    const kind = how === "import" ? "import-statement" : "require-call";
    const found = await build.resolve(specifier, { importer, resolveDir: dirname(importer), namespace: "file", kind });
    if (found.errors.length > 0 || found.external || found.namespace === "") return undefined;
    return found.namespace === "file" && { path: found.path };
  };

  async function load({ path, namespace, suffix }: OnLoadArgs): Promise<OnLoadResult | undefined> {
    if (!isAbsolute(path) || !statOf(path)?.isFile()) return undefined;
    const reason = selection.admit(path, suffix === SUFFIX);
    if (reason && namespace !== "file") throw new Error(refusal(path, reason, "another plugin has claimed it"));
    if (reason) return resultOf(await compileModule(path, reason, options, ask), path);
    if (SCRIPT.test(path)) selection.auditUrls(path, readLeniently(path));
    return undefined;
  }

  // A watcher must hear of a change even to a file that was refused before esbuild read it.
  build.onLoad({ filter: /(?:)/ }, async (args) => {
    const result = await reporting(() => load(args));
    return result && { watchFiles: [args.path], ...result };
  });
}
