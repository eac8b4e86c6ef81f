import type { Plugin } from "rollup";
import type { PluginOptions } from "./options.ts";
import { plugin } from "./plugin.ts";

export type { PluginOptions };

/** Compiles each monitored file that the host imports. */
export default function penstock(options?: PluginOptions): Plugin {
  return plugin.rollup(options) as Plugin;
}
