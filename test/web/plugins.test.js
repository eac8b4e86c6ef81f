// Real builds with each bundler. They change the working directory, as users have it, so they run one at a time.

import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import test from "ava";
import * as esbuild from "esbuild";
import { rollup } from "rollup";
import { SourceMapConsumer } from "source-map";
import * as vite from "vite";
import forEsbuild from "../../src/plugins/esbuild.ts";
import { markIn } from "../../src/plugins/marks.ts";
import forRollup from "../../src/plugins/rollup.ts";
import forVite from "../../src/plugins/vite.ts";
import { writeFiles } from "../support/cli.js";
import { importCode } from "../support/unit.js";
import { ALIASED, APP, enter, LEAKY_BAND, STATIC_LEAK, UNMARKED, WAITING } from "./project.js";

const OUT = "out/main.js";

/** Each builds main.js, and gives its warnings and its first error in one shape, with columns counted from 0. */
const BUNDLERS = {
  rollup: {
    plugin: forRollup,
    async build(plugins, warnings) {
      const bundle = await rollup({ input: "main.js", plugins, onwarn: (log) => warnings.push(log.message) });
      await bundle.write({ file: OUT, sourcemap: true });
    },
    error: (error) => ({ ...error.loc, text: `${error.message}\n${error.frame}` }),
  },
  vite: {
    plugin: forVite,
    build: (plugins, warnings) =>
      vite.build({
        configFile: false,
        logLevel: "silent",
        plugins,
        build: {
          outDir: "out",
          sourcemap: true,
          lib: { entry: "main.js", formats: ["es"], fileName: () => "main.js" },
          rolldownOptions: { onwarn: (log) => warnings.push(log.message) },
        },
      }),
    error: (error) => ({ ...error.errors?.[0].loc, text: error.message }),
  },
  esbuild: {
    plugin: forEsbuild,
    async build(plugins, warnings) {
      const options = { entryPoints: ["main.js"], outfile: OUT, bundle: true, format: "esm", sourcemap: true };
      const result = await esbuild.build({ ...options, absWorkingDir: resolve("."), logLevel: "silent", plugins });
      warnings.push(...result.warnings.map(({ text }) => text));
    },
    error({ errors: [{ location, text, notes }] }) {
      return { ...location, text: [text, location?.lineText, ...notes.map((note) => note.text)].join("\n") };
    },
  },
};

const built = () => import(pathToFileURL(resolve(OUT)));

for (const [name, bundler] of Object.entries(BUNDLERS)) {
  const check = (title, body) => test.serial(`${name}: ${title}`, body);

  async function build(options) {
    const warnings = [];
    await bundler.build([bundler.plugin(options)], warnings);
    return warnings;
  }

  async function refused(t, pattern, plugins = [bundler.plugin()]) {
    const error = bundler.error(await t.throwsAsync(() => bundler.build(plugins, [])));
    t.regex(error.text, pattern);
    t.false(existsSync(OUT));
    return error;
  }

  check("the host gets a compiled module, with types and a map to each source", async (t) => {
    const folder = enter(t, APP);
    t.deepEqual(await build(), []);
    const { start } = await built();
    const events = [];
    t.is(start({ host: { track: (event) => events.push(event) } }).rate(61_000), "high");
    t.deepEqual(events, ["rated"]);
    t.regex(readFileSync("src/meter.d.ts", "utf8"), /rate: \(salary/);

    const code = readFileSync(OUT, "utf8");
    t.false(code.includes(folder));
    const map = await new SourceMapConsumer(JSON.parse(readFileSync(`${OUT}.map`, "utf8")));
    for (const [needle, file, line] of [
      [/["`]high["`]/, "src/band.js", 3],
      [/["`]rated["`]/, "src/meter.js", 5],
    ]) {
      const before = code.slice(0, code.search(needle)).split("\n");
      const found = map.originalPositionFor({ line: before.length, column: before.at(-1).length });
      t.deepEqual([resolve(dirname(OUT), found.source), found.line], [resolve(file), line]);
      t.is(map.sourceContentFor(found.source), APP[file]);
    }
  });

  check("a monitored file's imports are the bundler's to resolve", async (t) => {
    // Rollup alone knows no queries and no packages, and leaves those of a monitored file to the compiler.
    enter(t, { ...ALIASED, "main.js": `export * from "./src/meter.js${name === "rollup" ? "" : "?from=main"}";` });
    const target = (source) => ({ "@/band": resolve("src/band.js") })[source];
    const alias =
      name === "esbuild"
        ? { setup: (build) => build.onResolve({ filter: /^@\// }, ({ path }) => ({ path: target(path) })) }
        : { resolveId: target };
    await bundler.build([bundler.plugin(), { name: "alias", ...alias }], []);
    t.deepEqual((await built()).start().rate(1), ["low", name === "rollup" ? "default" : "browser", 1, 1]);
  });

  check("TypeScript is compiled, and its types have a name of their own", async (t) => {
    enter(t, {
      "penstock.json": "{}",
      "main.js": 'export { start } from "./rule.penstock.js"; export { start as marked } from "./marked.ts";',
      "rule.ts": 'import { Band } from "./band.js"; export const rate = (pay: number): Band => pay ? Band.High : 0;',
      "band.ts": "export enum Band { Low, High }",
      // Without the first parentheses, which the output drops, TypeScript reads a call of `a`.
      "marked.ts": 'import "penstock"; export const order = (a: 1, b: 2) => [(a < b), a > (b + 1) * 2];',
    });
    t.deepEqual(await build(), []);
    const { start, marked } = await built();
    t.deepEqual([start().rate(1), marked().order(1, 2)], [1, [true, false]]);
    t.regex(readFileSync("rule.penstock.d.ts", "utf8"), /type Band = 0 \| 1;[^]*rate: \(pay: number .*=> Band;/);
  });

  check("a leak in an imported file is a warning, and then a stop", async (t) => {
    enter(t, { ...APP, "src/band.js": LEAKY_BAND });
    t.is((await build()).length, 1);
    const { start } = await built();
    const events = [];
    const meter = start({ host: { track: (event) => events.push(event) } });
    t.like(
      t.throws(() => meter.rate(1)),
      { name: "FlowError", file: "src/band.js", line: 4 },
    );
    t.deepEqual(events, ["rated"]);
  });

  check("a program that waits runs and stops, minified too, and its types have promises", async (t) => {
    enter(t, { ...APP, ...WAITING });
    await build();
    const { code } = await esbuild.transform(readFileSync(OUT, "utf8"), { minify: true, target: "es2015" });
    const { start, labelled } = await importCode(code);
    const meter = await start({ host: { rateOf: async (name) => (name === "own" ? labelled(9, "secret") : 2) } });
    t.is(await meter.total(["a", "b"]), 4);
    t.like(await t.throwsAsync(meter.total(["own"])), { name: "FlowError", file: "src/meter.js" });

    const types = readFileSync("src/meter.d.ts", "utf8");
    t.regex(types, /rateOf: .* => PromiseLike<unknown>;[^]*total: .* => Promise<any>;[^]*rateOf\?: number;/);
    t.regex(types, /function start.*: Promise<Exports>;/);
  });

  check("an error has its place, in the program or in the policy", async (t) => {
    enter(t, { ...APP, "src/meter.js": STATIC_LEAK });
    const error = await refused(t, /const shown = pin/);
    t.deepEqual([resolve(error.file), error.line], [resolve("src/meter.js"), 4]);

    writeFiles(".", { ...APP, "penstock.json": '{\n  "console": "pubic"\n}' });
    const { file, line, column } = await refused(t, /pubic/);
    t.deepEqual([resolve(file), line, column], [resolve("penstock.json"), 2, 13]);
    await refused(t, /Cannot read .*absent\.json/, [bundler.plugin({ policy: "absent.json" })]);
  });

  check("a tag, the extension .while, the include option and the prefix each mark a file", async (t) => {
    const sources = ["./tagged.js", "./paper.while", "./linked/rule.js", "penstock:./rule.js"];
    enter(t, {
      "main.js": sources.map((source, index) => `export { labelled as m${index} } from "${source}";`).join("\n"),
      "tagged.js": "/** @label secret */\nconst pin = 1;",
      "paper.while": "output(L, 1)",
      "rules/rule.js": UNMARKED,
      "rule.js": UNMARKED,
    });
    symlinkSync("rules", "linked");
    const warnings = await build({ include: ["linked"], types: false });
    t.true(warnings.length > 0 && warnings.every((text) => text.includes("has no policy")));
    t.deepEqual(
      Object.values(await built()).map((labelled) => labelled(1, "x").label),
      ["x", "x", "x", "x"],
    );
    t.false(existsSync("tagged.d.ts"));
  });

  check("a marked file that cannot be compiled is refused", async (t) => {
    enter(t, {
      "main.js": 'export * from "./pin.jsx";',
      "pin.jsx": "/** @label secret */\nexport const pin = <p />;",
    });
    await refused(t, /Cannot tell the language of pin\.jsx/);
    writeFiles(".", { "main.js": 'export const late = () => import("penstock");' });
    await refused(t, /main\.js imports "penstock"/);
  });

  check("a monitored file cannot be reached another way", async (t) => {
    enter(t, { ...APP, "rule.js": UNMARKED, "main.js": 'export default new URL("./src/meter.js", import.meta.url);' });
    await refused(t, /meter\.js is meant to be monitored.*new URL/);
    writeFiles(".", { "penstock.json": "{}" });
    writeFiles(".", { "main.js": 'export { start } from "penstock:./rule.js"; export { labelled } from "./rule.js";' });
    await refused(t, /rule\.js is meant to be monitored.*also imported without/);

    writeFiles(".", APP);
    const stripped = "export const start = () => {};";
    const earlier = {
      name: "earlier",
      ...(name === "esbuild"
        ? { setup: (build) => build.onLoad({ filter: /meter/ }, () => ({ contents: stripped })) }
        : { enforce: "pre", load: { order: "pre", handler: (id) => (id.endsWith("meter.js") ? stripped : null) } }),
    };
    await refused(t, /another plugin loaded it first|must be esbuild's first plugin/, [earlier, bundler.plugin()]);
  });

  check("without the plugin, the build or its output fails", async (t) => {
    enter(t, APP);
    await refused(t, /start|penstock/, []);
    // A bundler may leave an import that it cannot resolve in its output.
    writeFiles(".", { "main.js": 'export { start } from "penstock:./rule.js";', "rule.js": UNMARKED });
    await t.throwsAsync(() => bundler.build([], []).then(built), { any: true, message: /penstock:/ });
  });

  check("another tool's tags can be excluded, and its declarations are left alone", async (t) => {
    enter(t, {
      ...APP,
      "main.js": `${APP["main.js"]}\nexport { title } from "./vendor/form.js"; import "./node_modules/form.js";`,
      "node_modules/form.js": "/** @label Title */ let a; // @label secret",
      "vendor/form.js": '/** @label Title */\nexport const title = "t";',
      "src/meter.d.ts": "// By hand.",
    });
    await refused(t, /vendor\/form\.js is monitored since it has a @label tag/);
    t.regex((await build({ exclude: ["vendor"] })).join(), /meter\.d\.ts was left alone/);
    t.is((await built()).title, "t");
    t.is(readFileSync("src/meter.d.ts", "utf8"), "// By hand.");
  });
}

test.serial("vite: a query cannot fetch the source, and a worker's imports are compiled", async (t) => {
  enter(t, { ...APP, "worker.js": 'import { start } from "./src/meter.js"; postMessage(start);' });
  for (const query of ["url", "raw", "worker"]) {
    writeFiles(".", { "main.js": `export { default } from "./src/meter.js?${query}";` });
    const message = new RegExp(`meter\\.js is meant to be monitored.*\\?${query}`);
    await t.throwsAsync(() => BUNDLERS.vite.build([forVite()], []), { message });
  }
  writeFiles(".", { "main.js": 'export { default } from "./worker.js?worker&inline";' });
  await BUNDLERS.vite.build([forVite()], []);
  t.regex(readFileSync(OUT, "utf8"), /FlowError/);
});

test.serial("vite: a monitored file may quote a file of the project, unless it is hidden", async (t) => {
  const meter = (name) => `import "penstock"; import text from "../${name}?raw"; export const rate = () => text;`;
  enter(t, { ...APP, "src/meter.js": meter("note.txt"), "note.txt": 'a "note"', ".env": "KEY=1" });
  await BUNDLERS.vite.build([forVite()], []);
  t.is((await built()).start().rate(), 'a "note"');
  writeFiles(".", { "src/meter.js": meter(".env") });
  await t.throwsAsync(() => BUNDLERS.vite.build([forVite()], []), { message: /\.env\?raw" cannot be imported/ });
});

test.serial("esbuild: marked text on standard input is refused", async (t) => {
  const stdin = { contents: "/** @label secret */ const pin = 1;" };
  await t.throwsAsync(() => esbuild.build({ stdin, write: false, logLevel: "silent", plugins: [forEsbuild()] }), {
    message: /is meant to be monitored/,
  });
});

test.serial("a wrong option is an error, and never an empty selection", (t) => {
  const folder = enter(t, {});
  t.throws(() => forVite({ includes: ["rules"] }), { message: /no option "includes"/ });
  t.throws(() => forRollup({ include: "rules" }), { message: /must be an array of paths/ });
  t.throws(() => forEsbuild({ include: [join(folder, "*.js")] }), { message: /does not exist/ });
});

test("marks are found in code and comments, and not in strings", (t) => {
  for (const text of [
    'import "penstock";',
    'const { input } = require("penstock");',
    "export { input } from /* markers */ 'penstock';",
    "/** @lable secret */ let a;",
    "// @label secret\nlet a;",
    'import { input } from "penstock"; const a: number = 1;',
    "const page = <p />; /** @label secret */ let a;",
  ]) {
    t.truthy(markIn(text), text);
  }
  for (const text of [
    'import penstock from "penstock/vite";',
    'const help = `import { input } from "penstock"; /** @label secret */`;',
    "/** {@label OVERLOAD} @license MIT @link x */ let a;",
  ]) {
    t.falsy(markIn(text), text);
  }
  t.falsy(markIn('import type { Inputs } from "penstock"; let inputs: Inputs;', "host.ts"));
});
