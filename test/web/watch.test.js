// A change to the policy or to an imported file reaches each bundler's watcher, after a failed build too.

import { setTimeout as sleep } from "node:timers/promises";
import test from "ava";
import * as esbuild from "esbuild";
import { watch } from "rollup";
import { createServer } from "vite";
import forEsbuild from "../../src/plugins/esbuild.ts";
import forRollup from "../../src/plugins/rollup.ts";
import forVite from "../../src/plugins/vite.ts";
import { writeFiles } from "../support/cli.js";
import { ALIASED, APP, enter, POLICY } from "./project.js";

async function viteServer(t, config) {
  const server = await createServer({
    configFile: false,
    logLevel: "silent",
    plugins: [forVite()],
    server: { middlewareMode: true, ws: false },
    ...config,
  });
  t.teardown(() => server.close());
  return server.environments.client;
}

/** Each tells `show` the code, or the error, of every build. */
const WATCHERS = {
  rollup(t, show) {
    const watcher = watch({ input: "main.js", plugins: [forRollup()], watch: { skipWrite: true } });
    t.teardown(() => watcher.close());
    watcher.on("event", async ({ code, error, result }) => {
      if (code === "ERROR") show(error.message);
      if (code === "BUNDLE_END") show((await result.generate({})).output[0].code);
    });
  },
  async esbuild(t, show) {
    const onEnd = ({ errors, outputFiles }) => show(errors[0]?.text ?? outputFiles[0].text);
    const context = await esbuild.context({
      entryPoints: ["main.js"],
      absWorkingDir: process.cwd(),
      bundle: true,
      write: false,
      logLevel: "silent",
      plugins: [forEsbuild(), { name: "show", setup: (build) => build.onEnd(onEnd) }],
    });
    t.teardown(() => context.dispose());
    await context.watch();
  },
  async vite(t, show) {
    const client = await viteServer(t);
    const request = () =>
      client.transformRequest("/src/meter.js").then(
        ({ code }) => show(code),
        ({ message }) => show(message),
      );
    // As a page does, ask again only when told to reload.
    client.hot.send = ({ type }) => type === "full-reload" && request();
    await request();
  },
};

for (const [name, startWatching] of Object.entries(WATCHERS)) {
  test.serial(`${name} rebuilds when the policy or an imported file changes`, async (t) => {
    t.timeout(60_000);
    enter(t, APP);
    let latest = "";
    await startWatching(t, (text) => void (latest = text));
    while (!latest) await sleep(20);
    t.regex(latest, /high/);

    for (const [files, expected] of [
      [{ "src/band.js": APP["src/band.js"].replace("high", "lofty") }, "lofty"],
      [{ "penstock.json": '{ "console": "misspelt" }' }, "misspelt"],
      [{ "penstock.json": JSON.stringify({ ...POLICY, lattice: ["public < inner < secret"] }) }, "inner"],
    ]) {
      // A watcher gives no sign that it is ready, so the change is saved until it is noticed.
      for (let turn = 0; !latest.includes(expected); turn++) {
        if (turn % 25 === 0) writeFiles(".", files);
        await sleep(20);
      }
    }
    t.regex(latest, /lofty/);
  });
}

test.serial("vite's development server gives a monitored file its aliases, and a package's own files", async (t) => {
  const folder = enter(t, ALIASED);
  const config = { resolve: { alias: { "@": `${folder}/src` } }, optimizeDeps: { include: ["where"] } };
  const { map } = await (await viteServer(t, config)).transformRequest("/src/meter.js");
  t.true(["band.js", "where/browser.mjs"].every((name) => map.sources.some((source) => source.endsWith(name))));
});

test.serial("vite's development server refuses a monitored package that it has pre-bundled", async (t) => {
  enter(t, {
    "main.js": 'export * from "rules";',
    "node_modules/rules/package.json": '{ "name": "rules", "type": "module", "main": "index.js" }',
    "node_modules/rules/index.js": "/** @label secret */\nconst pin = 1;\nexport function check() { return pin > 0; }",
  });
  async function load(optimizeDeps) {
    const client = await viteServer(t, { optimizeDeps });
    const { code } = await client.transformRequest("/main.js");
    return client.transformRequest(/"(\/node_modules\/[^"]+)"/.exec(code)[1]);
  }
  await t.throwsAsync(load({ include: ["rules"] }), { message: /index\.js is meant to be monitored.*optimizeDeps/ });
  t.regex((await load({ exclude: ["rules"] })).code, /FlowError/);
});
