// Takes the TypeScript parser's place in the command line's bundle. `compile` is synchronous and runs in browsers, so
// it imports the parser whether or not it needs it, which costs 10 ms. Node can load it on first use instead.

import { createRequire } from "node:module";

const NAME = "@sveltejs/acorn-typescript";
const loaded = process.features.require_module ? undefined : await import(NAME);

export const tsPlugin = (options) => (loaded ?? createRequire(import.meta.url)(NAME)).tsPlugin(options);
