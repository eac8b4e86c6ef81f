// One warm copy of the whole runtime. Corner programs need thousands of different parts of it, and evaluating those
// would take as long as compiling the programs.

import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { importBundled } from "../properties/javascript/bundle.js";
import { splitScript } from "../support/load.js";

const FOLDER = new URL("../../runtime/", import.meta.url);
const files = readdirSync(FOLDER).filter((name) => name.endsWith(".ts"));
const everything = files.map((name) => `export * from "./${name}";`).join("\n");
const runtime = await importBundled({ contents: everything, resolveDir: fileURLToPath(FOLDER) });

/** As `load`, but with every feature of the runtime switched on. */
export function loadShared(code) {
  const { runtime: text, link } = splitScript(code);
  const helpers = /link\(manifest, loader(.*)\);$/
    .exec(text.slice(text.lastIndexOf("\n")))[1]
    .split(", ")
    .slice(1);
  return link((manifest, loader) =>
    runtime.link({ layouts: [], ...manifest }, loader, ...helpers.map((name) => runtime[name])),
  );
}
