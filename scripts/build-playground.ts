// Bundles the playground into dist/playground, so that the package needs neither an editor nor a bundler to serve it.

import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { playgroundExamples } from "./playground-examples.ts";

const ROOT = fileURLToPath(new URL("../", import.meta.url));
const OUT = join(ROOT, "dist/playground");

/** A package's name and version, and the text of its licence. */
function notice(folder: string): string {
  const manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as Record<string, string>;
  const files = readdirSync(folder).filter((name) => /^(?:licen[cs]e|copying|notice)/i.test(name));
  if (files.length === 0) throw new Error(`${manifest.name} is bundled into the playground, but has no licence file.`);
  const texts = files.map((name) => readFileSync(join(folder, name), "utf8").trim());
  return [`${manifest.name} ${manifest.version} (${manifest.license})`, ...texts].join("\n\n");
}

mkdirSync(OUT, { recursive: true });
const { metafile } = await build({
  absWorkingDir: ROOT,
  entryPoints: {
    index: "src/playground/index.html",
    icon: "src/playground/icon.svg",
    style: "src/playground/styles/index.css",
    page: "src/playground/page/main.ts",
    worker: "src/playground/worker/main.ts",
  },
  loader: { ".html": "copy", ".svg": "copy" },
  define: { EXAMPLES: JSON.stringify(await playgroundExamples()) },
  outdir: OUT,
  bundle: true,
  format: "esm",
  minify: true,
  legalComments: "none",
  banner: { js: "// The licences of this file and of the packages in it are in licenses.txt." },
  metafile: true,
});

const bundled = Object.keys(metafile.inputs).filter((path) => !path.startsWith("(disabled):"));
const packages = bundled.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
const notices = [".", ...[...new Set(packages)].sort()].map((folder) => notice(join(ROOT, folder)));
writeFileSync(join(OUT, "licenses.txt"), `${notices.join(`\n\n${"-".repeat(80)}\n\n`)}\n`);
