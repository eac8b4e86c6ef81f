import { createRequire } from "node:module";

/** By the package's own name, which resolves alike from the sources and from `dist`. */
export const { version } = createRequire(import.meta.url)("penstock/package.json") as { version: string };
