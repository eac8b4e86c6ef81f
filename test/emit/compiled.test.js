// Source maps, size and declarations of whole compilations.

import { join } from "node:path";
import { gzipSync } from "node:zlib";
import test from "ava";
import { transformSync } from "esbuild";
import { SourceMapConsumer } from "source-map";
import { compile } from "../../src/compile.ts";
import { node, ROOT, scratch } from "../support/cli.js";

const MAIN = `import { input, output } from "penstock";
import { bandOf } from "./bands.js";

const text = \`two
lines \u2028\`;
  const band = bandOf(input("salary"));
    output("public", band + text);
`;

const BANDS = `export function bandOf(salary) {
  let band = "low";
  if (salary.amount > 50_000) band = "high";
  return band.toUpperCase();
}
`;

const WHILE = `var x : bool = true;
var y : bool = true;
if x then
   y := false;
  output(L, y)
`;

const compileMain = (options) =>
  compile(MAIN, {
    filename: "main.js",
    readFile: (path) => (path.endsWith("bands.js") ? BANDS : undefined),
    ...options,
  });

/** The places, as `file:line:column`, that the map gives each match of `pattern`. */
const originsOf = ({ code, map }, pattern) =>
  SourceMapConsumer.with(map, null, (consumer) =>
    code.split("\n").flatMap((text, index) =>
      [...text.matchAll(pattern)].flatMap((match) => {
        const { source, line, column } = consumer.originalPositionFor({ line: index + 1, column: match.index });
        return source ? [`${source}:${line}:${column + 1}`] : [];
      }),
    ),
  );

test("statements, calls and checks map to their sources, in every target", async (t) => {
  for (const target of ["module", "script", "node"]) {
    for (const optimize of [true, false]) {
      const result = compileMain({ target, optimize });
      const origins = async (pattern) => [...new Set(await originsOf(result, pattern))];
      t.deepEqual(await origins(/\blet band\b(?= = "low")/g), ["bands.js:2:7"]);
      t.deepEqual(await origins(/\bband = "high"/g), ["bands.js:3:31"]);
      t.deepEqual(await origins(/\bband\.toUpperCase\(/g), ["bands.js:4:10"]);
      t.deepEqual(await origins(/(?<!function )\bbandOf\w*\(/g), ["main.js:7:16"]);
      t.deepEqual(await origins(/\bcheck\w*\(/g), ["main.js:8:5"]);
      t.deepEqual(await origins(/function admit/g), []);
      const { sources, sourcesContent } = result.map;
      t.deepEqual(Object.fromEntries(sources.map((name, index) => [name, sourcesContent[index]])), {
        "main.js": MAIN,
        "bands.js": BANDS,
      });
    }
  }
});

test("the paper's notation is mapped too", async (t) => {
  const result = compile(WHILE, { filename: "flow.while", optimize: false });
  t.deepEqual(await originsOf(result, /\bif \(/g), ["flow.while:3:1"]);
  t.deepEqual(await originsOf(result, /\by = false/g), ["flow.while:4:4"]);
  t.true((await originsOf(result, /\bcheck\w*\(/g)).includes("flow.while:5:3"));
});

test("under --enable-source-maps, uncaught errors and the host's own stacks show the program's lines", async (t) => {
  const files = { "main.js": MAIN, "bands.js": BANDS, "flow.while": WHILE };
  for (const [name, { code, map }] of [
    ["main", compileMain()],
    ["flow", compile(WHILE, { filename: "flow.while" })],
  ]) {
    files[`${name}.mjs`] = `${code}//# sourceMappingURL=${name}.map\n`;
    files[`${name}.map`] = JSON.stringify(map);
  }
  const cwd = scratch(t, files);
  const stderrOf = async (name, options) => {
    const host = `import { start, labelled } from "./${name}.mjs"; start(${options});`;
    return (await node(["--enable-source-maps", "--input-type=module", "--eval", host], { cwd })).stderr;
  };
  t.regex(await stderrOf("main", "{ inputs: { salary: labelled({}, 'secret') } }"), /FlowError.*\n +at main\.js:8:5/);
  t.regex(await stderrOf("main", "{ inputs: { salary: null } }"), /ProgramError.*\n +at bands\.js:3:/);
  t.regex(await stderrOf("flow", "{ inputs: { x: labelled(true, 'H') } }"), /FlowError.*\n +at flow\.while:5:3/);
  t.regex(await stderrOf("flow", "{ onOutput: () => console.trace() }"), /flow\.while:5:3/);
});

test("the runtime of a small program is at most 3,300 bytes, minified and gzipped", (t) => {
  const prelude = 'import { input, output } from "penstock"; const salary = input("salary");';
  const branch = 'let band = "low"; if (salary > 50_000) band = "high";';
  const programs = [
    [`${branch} output("secret", band); output("public", band);`],
    [`${branch} console.log(band);`],
    ['output("public", salary);'],
    ['output("secret", salary * 12);', { inputs: { salary: "secret" } }],
  ];
  for (const [source, policy] of programs) {
    const { code } = compile(prelude + source, { policy });
    const runtime = `export ${code.slice(code.indexOf("function runtime("), code.lastIndexOf("\n}\n") + 2)}`;
    const size = (text) => gzipSync(transformSync(text, { minify: true, format: "esm" }).code).length;
    t.log(`runtime ${size(runtime)} B, whole module ${size(code)} B: ${source}`);
    t.true(size(runtime) <= 3300);
  }
});

test("the declarations know the inputs, host functions, exports and labels", async (t) => {
  const source = `import { input, host } from "penstock";
    host.track(input("user name"));
    export function strength(password, { min } = {}) { return password.length > min; }
    export default (rest) => rest;`;
  const policy = { host: { track: {} }, exports: { strength: { returns: "?" }, default: {} } };
  const cwd = scratch(t, {
    "meter.d.mts": compile(source, { policy }).declarations,
    "host.mts": `import { labelled, start, type FlowError } from "./meter.mjs";
      const app = start({ inputs: { "user name": labelled(1, "secret") }, host: { track(event: string) {} } });
      const label: "public" | "secret" = app.strength("a").label;
      app.default(label, (null as unknown as FlowError).notes[0].line);
      // @ts-expect-error
      start({ inputs: { user: 1 } });
      // @ts-expect-error
      start({ host: {} });
      // @ts-expect-error
      app.strenght("a");
      // @ts-expect-error
      labelled(1, "secert");`,
  });
  const flags = ["--noEmit", "--strict", "--module", "nodenext", "--lib", "es5", "--skipDefaultLibCheck", "host.mts"];
  t.like(await node([join(ROOT, "node_modules/typescript/bin/tsc"), ...flags], { cwd }), { status: 0, stdout: "" });
});
