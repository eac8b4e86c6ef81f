// Real bundlers, in each format. All but an ES module is then run as a sloppy script with no directive left.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as esbuild from "esbuild";
import { rollup } from "rollup";
import * as vite from "vite";
import { writeFiles } from "../support/cli.js";
import { judgeAll } from "../support/judge.js";

const NAME = "bundled";

async function withEsbuild(entry, format, options) {
  const common = { entryPoints: [entry], bundle: true, write: false, logLevel: "error", platform: "node" };
  const { outputFiles } = await esbuild.build({ ...common, format, globalName: NAME, ...options });
  return outputFiles[0].text;
}

async function withRollup(entry, format, options) {
  const bundle = await rollup({ input: entry, logLevel: "silent", ...options });
  return (await bundle.generate({ format, name: NAME })).output[0].code;
}

async function withVite(entry, format, options) {
  const lib = { entry, name: NAME, formats: [format === "esm" ? "es" : format], fileName: NAME };
  const [{ output }] = await vite.build({
    configFile: false,
    logLevel: "silent",
    build: { lib, write: false, ...options },
  });
  return output[0].code;
}

const SETTINGS = [
  [
    "esbuild",
    withEsbuild,
    ["esm", "iife", "cjs"],
    [{}, { minify: true }, { minify: true, keepNames: true, target: "es2015" }],
  ],
  ["rollup", withRollup, ["esm", "iife", "cjs", "umd"], [{}, { treeshake: "smallest" }]],
  ["vite", withVite, ["esm", "iife", "cjs", "umd"], [{ minify: false }, {}, { target: "es2015" }]],
];

export const withoutDirectives = (code) => code.replace(/(["'`])use strict\1;?/g, "");

async function evaluate(code, format) {
  if (format === "esm") return import(`data:text/javascript;base64,${Buffer.from(code).toString("base64")}`);
  const module = { exports: {} };
  const result = format === "iife" ? NAME : "module.exports";
  return new Function("module", "exports", `${withoutDirectives(code)}\nreturn ${result};`)(module, module.exports);
}

/** By title, a function from files, of which `main.js` is the entry, to the exports of their bundle. */
export const BUNDLERS = Object.fromEntries(
  SETTINGS.flatMap(([name, bundle, formats, variants]) =>
    formats.flatMap((format) =>
      variants.map((options) => [
        `${name} ${format} ${JSON.stringify(options)}`,
        async (files) => {
          const folder = mkdtempSync(join(tmpdir(), "penstock-"));
          try {
            writeFiles(folder, files);
            return await evaluate(await bundle(join(folder, "main.js"), format, options), format);
          } finally {
            rmSync(folder, { recursive: true });
          }
        },
      ]),
    ),
  ),
);

/** Like an engine: what is wrong with each compiled case, once one bundle holds them all. */
export async function judgeBundled(bundler, cases) {
  const codes = [...new Set(cases.flatMap(({ code }) => code ?? []))];
  const files = Object.fromEntries(codes.map((code, id) => [`${id}.js`, `${code}export default Penstock;`]));
  const main = codes.map((_, id) => `export { default as program${id} } from "./${id}.js";`).join("\n");
  const programs = await bundler({ ...files, "main.js": main });
  return judgeAll(cases, (code) => programs[`program${codes.indexOf(code)}`]);
}
