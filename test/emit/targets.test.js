// What each target's file is like, and how it behaves under plain Node.

import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { runInNewContext } from "node:vm";
import test from "ava";
import { transformSync } from "esbuild";
import { decode } from "../../runtime/node/decode.ts";
import { parseValue } from "../../runtime/node/json.ts";
import { assemble } from "../../src/emit/assemble.ts";
import { node, scratch, start } from "../support/cli.js";
import { importCode, SECRET, unitOf } from "../support/unit.js";

const ECHO = `boundary.open();
  boundary.log("log", ["%s!", "start", { a: 1 }]);
  boundary.output(${SECRET}, boundary.receive(0, 2));
  if (boundary.receive(0, 2) === "leak") throw new Stop(3, ${SECRET}, 0);
  if (boundary.receive(0, 2) === "fail") null.hunter2;
  if (boundary.receive(0, 2) === "host") boundary.output(0, boundary.host(1, [20], 5));
  for (let line = 0; line < boundary.receive(0, 2); line++) boundary.output(0, line);`;

const check = {
  code: "leak",
  sink: "the output",
  advice: "Do less.",
  paths: [{ port: -1, steps: [[2, "It enters."]] }],
};
const echo = (options) =>
  unitOf(ECHO, { helpers: ["Stop"], ports: [{ name: "x" }], places: { 3: { check } }, ...options });

/** Builds the `node` target into a folder with no packages. */
function script(t, options, files) {
  const unit = echo(options);
  const cwd = scratch(t, {
    "out.js": assemble(unit, { target: "node" }).code,
    "unit.js": unit.program.files[0].text,
    ...files,
  });
  return Object.assign((args, more) => node(["out.js", ...args], { cwd, ...more }), { cwd });
}

test("output is deterministic", (t) => {
  const unit = echo();
  for (const target of ["module", "script", "node"])
    t.deepEqual(assemble(unit, { target }), assemble(unit, { target }));
});

test("the runtime's names capture none of the program's", async (t) => {
  const names = [
    "start",
    "labelled",
    "lattice",
    "load",
    "loader",
    "manifest",
    "runtime",
    "link",
    "admit",
    "Fault",
    "copy",
  ];
  const unit = unitOf(`boundary.output(0, alias([${names.map((name) => `typeof ${name}`)}], 0));`);
  unit.helpers.set("copy", "alias");
  (await importCode(assemble(unit).code)).start({
    onOutput: (_, types) => t.deepEqual(new Set(types), new Set(["undefined"])),
  });
});

test("a script is strict, defines one global, needs neither eval nor Node, and can be inlined", (t) => {
  const hazard = "</script><!--<script>\u2028";
  const body = `boundary.open(); boundary.output(0, [(function () { return this; })(), ${JSON.stringify(hazard)}, boundary.receive(0, 1)]); null.x;`;
  const { code } = assemble(unitOf(body, { name: `${hazard}.js`, ports: [{ name: hazard }] }), {
    target: "script",
    globalName: "Méter",
  });
  t.notRegex(code, /<\/?script|<!--|\u2028/i);
  const page = {};
  runInNewContext(code, page, { contextCodeGeneration: { strings: false } });
  t.deepEqual(Object.keys(page), ["Méter"]);
  let seen;
  const run = () => page.Méter.start({ inputs: { [hazard]: new Set([1]) }, onOutput: (_, value) => (seen = value) });
  t.like(t.throws(run, { any: true }), { name: "ProgramError", file: `${hazard}.js` });
  t.deepEqual([seen[0], seen[1], seen[2].size], [undefined, hazard, 1]);
  for (const globalName of ["", "a.b", "my-app", "class", "Map", "x;alert(1)"]) {
    t.throws(() => assemble(echo(), { target: "script", globalName }), { message: /global name/ });
  }
});

test("an engine error is placed through prepended text, and never misplaced after reprinting", async (t) => {
  const { code } = assemble(echo());
  const placeIn = async (text) => {
    const { start } = await importCode(text);
    const { line, column } = t.throws(() => start({ inputs: { x: "fail" }, console: { log() {} } }), {
      code: "engine-error",
    });
    return [line, column];
  };
  const hook = Error.prepareStackTrace;
  t.deepEqual(await placeIn(code), [5, 3]);
  t.deepEqual(await placeIn(`// A\n// banner\n${code}`), [5, 3]);
  t.deepEqual(await placeIn(code.replace("boundary.open();", "$&\n")), [1, 1]);
  for (const minify of [false, true]) t.deepEqual(await placeIn(transformSync(code, { minify }).code), [1, 1]);
  t.is(Error.prepareStackTrace, hook);
});

test("a node script runs under any extension and package type", async (t) => {
  const { code } = assemble(echo(), { target: "node" });
  const files = ["a.js", "a.mjs", "a.cjs", "module/a.js"];
  const cwd = scratch(t, {
    ...Object.fromEntries(files.map((file) => [file, code])),
    "module/package.json": '{"type":"module"}',
  });
  for (const file of files) {
    const expected = { status: 0, stdout: "start! { a: 1 }\n[secret] { b: [ 1 ] }\n", stderr: "" };
    t.deepEqual(await node([file, "--input", 'x={"b":[1]}'], { cwd }), expected);
  }
});

test("a stop shows its path, with frames while the source is unchanged", async (t) => {
  const run = script(t);
  const { status, stderr } = await run(["--input=x=leak"]);
  t.is(status, 3);
  t.regex(
    stderr,
    /^unit\.js:4:1: error\[leak\]: .*secret.*the output.*public\.\n> 4 \| .*Stop.*\n {4}\| \^\nunit\.js:3:1: note: It enters\.\n> 3 .*\n.*\nhelp: Do less\.\n$/,
  );
  writeFileSync(join(run.cwd, "unit.js"), "edited\n".repeat(9));
  const held = await run(["--input=x=leak", "--hold"], { env: { FORCE_COLOR: "1" } });
  t.is(held.stdout, "");
  t.true(held.stderr.includes("\x1b[") && !held.stderr.includes("edited"));
});

test("--json prints one object", async (t) => {
  const run = script(t);
  const outputs = [
    { label: "public", value: "start! { a: 1 }" },
    { label: "secret", value: "leak" },
  ];
  t.like(JSON.parse((await run(["--json", "--input", "x=leak"])).stdout), {
    status: "abort",
    outputs,
    error: { code: "leak", file: "unit.js", line: 4, column: 1 },
  });
  t.like(JSON.parse((await run(["--json", "--nope"])).stdout), {
    status: "error",
    outputs: [],
    error: { code: "usage" },
  });
});

test("an observer sees neither higher outputs nor quotes", async (t) => {
  const flags = ["--input", "x=fail", "--label", "x=secret", "--reveal"];
  t.regex((await script(t)(flags)).stderr, /reading 'hunter2'/);
  const low = await script(t)([...flags, "--observer", "public"]);
  t.like(low, { status: 4, stdout: "start! { a: 1 }\n" });
  const blind = await script(t, { console: SECRET })([...flags, "--observer", "internal"]);
  t.is(blind.stdout, "");
  t.notRegex(low.stderr + blind.stderr, /reading/);
});

test("inputs and host functions come from files", async (t) => {
  const ports = [{ name: "x" }, { kind: "host", name: "twice" }];
  const run = script(
    t,
    { ports },
    {
      "my inputs.json": Buffer.from('\ufeff{"x": "host"}', "utf16le"),
      "a#host.mjs": "export const twice = (n) => n * 2;",
      "host.cjs": "module.exports = { factor: 2, twice(n) { return n * this.factor; } };",
    },
  );
  t.regex((await run(["--inputs", "my inputs.json", "--host", "a#host.mjs"])).stdout, /\[public\] 40\n$/);
  t.regex((await run(["--inputs", "-", "--host", "host.cjs"], { input: '{"x": "host"}' })).stdout, /\[public\] 40\n$/);
  t.like(await run(["--input", "x=1"]), { status: 2, stdout: "" });
});

test("wrong usage exits with 2, and quotes no value", async (t) => {
  const run = script(t);
  const cases = [
    [[], /unit\.js:3:1: error\[missing-input\]/],
    [["--input", "hunter2"], /name=value/],
    [["--input", "x=1", "--label", "y=secret"], /no such input/],
    [["--input", "x=1", "--label", "x=secert"], /Did you mean "secret"/],
    [["--inputs", "none.json"], /^none\.json: .*no such file/],
    [["--inputs", "-"], /not valid JSON/, '{"x": hunter2}'],
    [["--inputs", "-"], /:2: .*lose digits/, '{"x":\n9007199254740993}'],
    [["--inputs", "-"], /:2: .*same key/, '{"x": {"x": "x:"},\n"\\u0078": 2}'],
  ];
  for (const [flags, message, input] of cases) {
    const { status, stderr } = await run(flags, { input });
    t.is(status, 2);
    t.regex(stderr, message);
    t.notRegex(stderr, /hunter2|\n +at /);
  }
});

test("long output is whole, and a closed pipe ends an endless run quietly", async (t) => {
  const run = script(t);
  t.true((await run(["--input", "x=30000"])).stdout.endsWith("[public] 29999\n"));
  const child = start(process.execPath, ["out.js", "--input", "x=1e15"], { cwd: run.cwd });
  child.stdout.once("data", () => child.stdout.destroy());
  t.deepEqual(await Promise.all([text(child.stderr), once(child, "close")]), ["", [0, null]]);
});

test("an input is JSON only where no digit is lost", (t) => {
  for (const json of ["1", "-0.10", "1e21", "true", '"9007199254740993"', '{"a":["\\"",0.1]}'])
    t.deepEqual(parseValue(json), JSON.parse(json));
  for (const other of ["007", "9007199254740993", "[0.12345678901234567890]", "1e400", "1e-400", "north", ""])
    t.is(parseValue(other), other);
});

test("files decode as saved, or name the cause", (t) => {
  const sample = "a = 'é😀'\r\nb\n";
  for (const marked of [sample, `\ufeff${sample}`]) {
    const utf16 = () => Buffer.from(marked, "utf16le");
    for (const bytes of [Buffer.from(marked), utf16(), utf16().swap16()]) t.is(decode(bytes), sample);
  }
  t.is(decode(new Uint8Array()), "");
  t.is(t.throws(() => decode(Buffer.from("a\nb\r\ncafé\n", "latin1")), { message: /legacy code page/ }).line, 3);
  t.throws(() => decode(Buffer.from("\ufeffa\ud800b", "utf16le")), { message: /UTF-16/ });
  t.throws(() => decode(Buffer.from("中 = 1\n", "utf16le")), { message: /UTF-16/ });
  for (const bytes of [
    [255, 254, 0, 0],
    [0, 0, 254, 255],
    [97, 0, 0, 0],
    [0, 0, 0, 97],
  ])
    t.throws(() => decode(Uint8Array.from(bytes)), { message: /UTF-32/ });
});
