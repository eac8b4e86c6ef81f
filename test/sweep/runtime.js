// One warm copy of the whole runtime. Corner programs need thousands of different parts of it, and evaluating those
// would take as long as compiling the programs.

import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { importBundled } from "../properties/javascript/bundle.js";
import { splitScript } from "../support/load.js";

const FOLDER = new URL("../../runtime/", import.meta.url);
const files = readdirSync(FOLDER).filter((name) => name.endsWith(".ts"));
const everything = files.map((name) => `export * from "./${name}";`).join("\n");

/** Gives a function like `load`, with every feature of the runtime switched on. `sources` replaces files by path. */
export async function sharedLoader(sources) {
  const runtime = await importBundled({ contents: everything, resolveDir: fileURLToPath(FOLDER) }, sources);
  return (code) => {
    const { runtime: text, link } = splitScript(code);
    const names = /link\(manifest, loader(.*)\);$/
      .exec(text.slice(text.lastIndexOf("\n")))[1]
      .split(", ")
      .slice(1);
    const helpers = names.map((name) => runtime[name]);
    return link((manifest, loader) => runtime.link({ layouts: [], ...manifest }, loader, ...helpers));
  };
}
