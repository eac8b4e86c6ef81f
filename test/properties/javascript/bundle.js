import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const sourcePath = (file) => fileURLToPath(new URL(`../../../src/${file}`, import.meta.url));

/** Adds to `sources` an edit of a file in src/. `owner` is named if the fragment does not occur there just once. */
export function patch(sources, owner, file, fragment, replacement) {
  const path = sourcePath(file);
  const pieces = (sources.get(path) ?? readFileSync(path, "utf8")).split(fragment);
  if (pieces.length !== 2)
    throw new Error(`${owner} needs \`${fragment}\` once in src/${file}, not ${pieces.length - 1} times.`);
  sources.set(path, pieces.join(replacement));
}

/**
 * The exports of a file, or of esbuild's `stdin`, bundled from the sources. Under tsx they are far slower, since tsx names each closure as it is
 * made. `sources` replaces files by path, and they may use the names in `globals`.
 */
export async function importBundled(entry, sources = new Map(), globals = {}) {
  const replace = ({ path }) => (sources.has(path) ? { contents: sources.get(path), loader: "ts" } : undefined);
  const { outputFiles } = await build({
    ...(typeof entry === "string" ? { entryPoints: [entry] } : { stdin: entry }),
    bundle: true,
    format: "cjs",
    platform: "node",
    packages: "external",
    write: false,
    plugins: [{ name: "replace", setup: (plugin) => plugin.onLoad({ filter: /\.ts$/ }, replace) }],
  });
  const scope = { module: {}, require: createRequire(import.meta.url), ...globals };
  new Function(...Object.keys(scope), `"use strict"; ${outputFiles[0].text}`)(...Object.values(scope));
  return scope.module.exports;
}

export const bundleCompiler = async (sources, globals) =>
  (await importBundled(sourcePath("compile.ts"), sources, globals)).compile;
