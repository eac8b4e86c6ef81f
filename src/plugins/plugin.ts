import { createUnplugin, type UnpluginInstance, type UnpluginOptions } from "unplugin";
import { setUpEsbuild } from "./esbuild-hooks.ts";
import { checkOptions, type PluginOptions } from "./options.ts";
import { rollupHooks } from "./rollup-hooks.ts";
import { Selection } from "./selection.ts";
import { viteHooks } from "./vite-hooks.ts";

/** The hooks are each bundler's own, since unplugin's common ones can neither run first nor carry a note's place. */
export const plugin: UnpluginInstance<PluginOptions | undefined> = createUnplugin((options = {}, { framework }) => {
  checkOptions(options);
  const selection = new Selection(options);
  if (framework === "vite") {
    const plugins = viteHooks(selection, options, () => [plugin.vite(options)].flat());
    return plugins.map((vite): UnpluginOptions => ({ name: vite.name, vite }));
  }
  return {
    name: "penstock",
    rollup: rollupHooks(selection, options),
    esbuild: { setup: (build) => setUpEsbuild(build, selection, options) },
  };
});
