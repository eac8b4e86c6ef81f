// Bundles the command line into dist/cli. Loading the compiler file by file takes a third of a small run.

import { rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const OUT = new URL("../dist/cli", import.meta.url);

rmSync(OUT, { recursive: true, force: true });
await build({
  entryPoints: [fileURLToPath(new URL("../src/cli/main.ts", import.meta.url))],
  outdir: fileURLToPath(OUT),
  bundle: true,
  // Each command still loads only what it needs.
  splitting: true,
  format: "esm",
  platform: "node",
  packages: "external",
  alias: { "@sveltejs/acorn-typescript": fileURLToPath(new URL("lazy-typescript.js", import.meta.url)) },
  // The one CommonJS file among the sources requires a package.
  banner: { js: 'const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);' },
});
