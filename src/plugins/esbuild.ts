import type { Plugin } from "esbuild";
import type { PluginOptions } from "./options.ts";
import { plugin } from "./plugin.ts";

export type { PluginOptions };

/** Compiles each monitored file that the host imports. It must be the first plugin. */
export default function penstock(options?: PluginOptions): Plugin {
  return plugin.esbuild(options);
}
