// Source maps, size and declarations of whole compilations.

import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { gzipSync } from "node:zlib";
import test from "ava";
import { transformSync } from "esbuild";
import fc from "fast-check";
import { SourceMapConsumer } from "source-map";
import { unpack } from "../../runtime/packed.ts";
import { compile } from "../../src/compile.ts";
import { pack } from "../../src/core/pack.ts";
import { FIXED, GONE, LASTING, RAISED, READ, reduce } from "../../src/generate/reduce.ts";
import { node, ROOT, scratch } from "../support/cli.js";
import { importCode } from "../support/unit.js";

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

test("packed rows unpack to themselves, and repeats take little room", (t) => {
  const number = fc.oneof(fc.integer({ min: -3, max: 3 }), fc.integer());
  const rows = fc.array(fc.array(number, { maxLength: 30 }));
  const isKept = (table, stride) =>
    isDeepStrictEqual(unpack(pack([...table, ...table], stride), stride), [...table, ...table]);
  t.notThrows(() => fc.assert(fc.property(rows, fc.constantFrom(1, 2), isKept), { seed: 1 }));
  t.true(pack(Array(1000).fill([5000, 70, 900_000])).length < 40);
});

test("a reduced graph of cells shows every read what the whole one would, across restarts", (t) => {
  /** What each read cell holds after one raise, and again after a restart. */
  const seen = (next, roles, raised, cellOf) => {
    const from = (starts) => {
      const reached = new Set(starts);
      for (const cell of reached) for (const to of next[cell] ?? []) reached.add(to);
      return reached;
    };
    const now = from([raised]);
    const later = from([...now].filter((cell) => roles[cell] & LASTING));
    return cellOf.map((cell) => [now, later].map((holding) => cell !== GONE && holding.has(cell)));
  };
  const role = fc.constantFrom(0, 0, RAISED, READ, RAISED | READ, READ | LASTING, LASTING, RAISED | READ | FIXED);
  const graphs = fc.array(fc.tuple(role, fc.array(fc.nat(13), { maxLength: 3 })), { minLength: 14, maxLength: 14 });
  let [before, after] = [0, 0];
  const agrees = (graph) => {
    const roles = Uint8Array.from(graph, ([given]) => given);
    const edges = graph.map(([, targets]) => targets);
    const having = (wanted) => [...roles.keys()].filter((cell) => roles[cell] & wanted);
    const reduced = reduce(structuredClone(edges), roles);
    const reads = having(READ).map((cell) => reduced.standIns[cell]);
    before += edges.flat().length;
    after += reduced.next.flat().length;
    return having(RAISED).every((cell) =>
      isDeepStrictEqual(
        seen(reduced.next, reduced.roles, reduced.standIns[cell], reads),
        seen(edges, roles, cell, having(READ)),
      ),
    );
  };
  t.notThrows(() => fc.assert(fc.property(graphs, agrees), { seed: 1, numRuns: 400 }));
  t.true(after < before / 2);
});

test("a large program's packed tables give the stops and places that its plain ones do", async (t) => {
  const part = (i) => `function f${i}(row, flags) {
    const box = { items: [] };
    try { box.name = row.k${i}.name.trim(0) + row.format${i}(0); } catch { box.name = "none"; }
    if (flags[${i}]) box.items.push(${i});
    return box.items.slice();
  }`;
  const each = (text) => Array.from({ length: 40 }, (_, i) => text(i)).join("\n");
  const source = `import { input, output } from "penstock";
    import { fail } from "./lib/fail.js";
    ${each(part)}
    const a = input("a"), b = input("b"), flags = input("flags");
    ${each((i) => `output("public", f${i}(a, flags)); output("secret", f${i}(b, []));`)}
    fail(a.missing);`;
  const readFile = (path) => (path.endsWith("fail.js") ? "export const fail = (x) =>\n  [1,\n x.y];" : undefined);
  const [packed, plain] = [true, false].map(
    (optimize) => compile(source, { filename: "main.js", readFile, optimize }).code,
  );
  for (const form of [/next: unpack/, /unpackRisks\(/, /packed: /])
    t.deepEqual([form.test(packed), form.test(plain)], [true, false], `${form}`);
  const endings = async (code) => {
    const { start, labelled } = await importCode(code);
    return [[], Array(40).fill(1).with(7, labelled(1, "secret"))].map((flags) => {
      const outputs = [];
      const { code, message, file, line, column, notes } = t.throws(() =>
        start({ inputs: { a: {}, b: {}, flags }, onOutput: (...output) => outputs.push(output) }),
      );
      return { outputs, code, message, file, line, column, notes };
    });
  };
  const found = await endings(packed);
  t.deepEqual(found, await endings(plain));
  t.deepEqual(
    found.map(({ code, outputs }) => [code, outputs.length]),
    [
      ["engine-error", 80],
      ["stopped-output", 14],
    ],
  );
  t.like(found[0], { line: 3 });
  t.regex(found[0].file, /fail\.js$/);
});
