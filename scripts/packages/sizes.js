import { readFileSync } from "node:fs";
import { buildSync, transformSync } from "esbuild";

const RUNTIME = /^function runtime\d*\(manifest, loader\) \{\n[^]*?^\}$/m;

const minified = (code) => Buffer.byteLength(transformSync(code, { minify: true, format: "esm" }).code);
const kilobytes = (bytes) => (bytes / 1000).toFixed(1);

/** In kB: a plain bundle of the program, then the compiled program and its runtime, all minified. Then the ratio of the first two. */
export function sizesOf(program, compiled) {
  const [bundle] = buildSync({
    entryPoints: [program],
    bundle: true,
    minify: true,
    format: "esm",
    platform: "node",
    mainFields: ["module", "main"],
    external: ["penstock"],
    write: false,
    logLevel: "silent",
  }).outputFiles;
  const code = readFileSync(compiled, "utf8");
  const [plain, whole, own] = [bundle.contents.length, minified(code), minified(code.replace(RUNTIME, ""))];
  return [...[plain, own, whole - own].map(kilobytes), (own / plain).toFixed(1)];
}
