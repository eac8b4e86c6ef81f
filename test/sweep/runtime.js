// One warm copy of the whole runtime. Corner programs need thousands of different parts of it, and evaluating those
// would take as long as compiling the programs.

import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { importBundled } from "../properties/javascript/bundle.js";
import { splitScript, warmLoader } from "../support/load.js";
import { ENGINE_TIMERS } from "../support/time.js";

const FOLDER = new URL("../../runtime/", import.meta.url);
const files = readdirSync(FOLDER, { recursive: true }).filter((name) => name.endsWith(".ts"));
const everything = files.map((name) => `export * from "./${name}";`).join("\n");

/** Whether the compiler gave a program promises, generators, timers or a clock. */
export const hasTasks = (code) => code.includes("openTasks");

/** Loads a program on the part of the runtime that the compiler picked for it. */
export const loadOwn = warmLoader(ENGINE_TIMERS);

/**
 * Gives a function like `load`, with every feature of the runtime switched on, and the built-ins that it `provides`.
 * `sources` replaces files by path. Programs with no tasks start in another way, so they get a copy without those.
 */
export async function sharedLoader(sources) {
  const entry = { contents: everything, resolveDir: fileURLToPath(FOLDER) };
  const [waiting, immediate] = await Promise.all(
    [ENGINE_TIMERS, {}].map((globals) => importBundled(entry, sources, globals)),
  );
  immediate.features.tasks = false;
  const load = (code) => {
    const runtime = hasTasks(code) ? waiting : immediate;
    const { runtime: text, link } = splitScript(code);
    const names = /link\(manifest, loader(.*)\);$/
      .exec(text.slice(text.lastIndexOf("\n")))[1]
      .split(", ")
      .slice(1);
    // Tasks record checkpoints, which only a self-checking program has.
    waiting.features.selfCheck = names.includes("SelfCheck");
    const helpers = names.map((name) => runtime[name]);
    return link((manifest, loader) => runtime.link({ layouts: [], ...manifest }, loader, ...helpers));
  };
  const provides = Object.keys(waiting).filter((name) => /^program[A-Z]|_PROTOTYPE$/.test(name));
  return Object.assign(load, { provides: provides.map((name) => waiting[name]) });
}
