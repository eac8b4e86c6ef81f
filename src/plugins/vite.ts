import type { Plugin } from "vite";
import type { PluginOptions } from "./options.ts";
import { plugin } from "./plugin.ts";

export type { PluginOptions };

/** Compiles each monitored file that the host imports. */
export default function penstock(options?: PluginOptions): Plugin[] {
  return plugin.vite(options) as Plugin[];
}
