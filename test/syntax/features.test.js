import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { format } from "node:util";
import test from "ava";
import { compile } from "../../src/compile.ts";
import { scratch } from "../support/cli.js";
import { observe } from "../support/judge.js";
import { load } from "../support/load.js";
import { scripts } from "./commonjs.js";
import { programs, projects } from "./programs.js";

/** What `run` prints through the console that it is given. */
function printed(run) {
  let text = "";
  const log = (...args) => void (text += `${format(...args)}\n`);
  run({ log, error: log });
  return text;
}

function assertPrints(t, expected, text, files = {}, filename = "main.js") {
  for (const optimize of [true, false]) {
    const selfCheck = !optimize && filename !== "main.js";
    const options = { filename, target: "script", optimize, selfCheck, readFile: (path) => files[path] };
    const { code, diagnostics } = compile(text, options);
    t.deepEqual(diagnostics, []);
    const { start } = new Function(`${code}\nreturn Penstock;`)();
    t.is(
      printed((console) => start({ console, reveal: true })),
      expected,
    );
  }
}

for (const [name, text] of Object.entries(programs)) {
  test(name, (t) => assertPrints(t, printed(new Function("console", `"use strict"; ${text}`)), text));
}

for (const [name, files] of Object.entries(projects)) {
  test(name, (t) => {
    const folder = scratch(t, { "package.json": '{ "type": "module" }', ...files });
    const expected = execFileSync(process.execPath, [join(folder, "main.js")], { encoding: "utf8", stdio: "pipe" });
    assertPrints(t, expected, files["main.js"], files);
  });
}

for (const [name, files] of Object.entries(scripts)) {
  test(name, (t) => {
    const [main] = Object.keys(files);
    const expected = execFileSync(process.execPath, [join(scratch(t, files), main)], {
      encoding: "utf8",
      stdio: "pipe",
    });
    assertPrints(t, expected, files[main], files, main);
  });
}

/** Compiles the first of the files. */
function build(files) {
  const [filename] = Object.keys(files);
  return compile(files[filename], { filename, target: "script", readFile: (path) => files[path] });
}

test("require raises what a module may write, unless it is surely loaded", (t) => {
  const files = {
    "state.js": "exports.n = 0;",
    "effect.js": 'require("./state.js").n++; exports.list = [1];',
    "umd.js": 'typeof exports === "object" ? require("./effect.js") : window.effect;',
    "outer.js": 'require("./effect.js");',
    "fails.js": 'require("./state.js").n++; if (require("penstock").input("h")) throw 1;',
    "node_modules/labels/index.js": "module.exports = (h) => { /** @label public */ const unused = h; };",
    "sloppy.js": "exports.set = function (o) { o.n = 1; }; exports.mark = function () { this.n = 1; };",
  };
  const outcomes = (body) => {
    const text = `const { input, output } = require("penstock"), state = require("./state.js"), h = input("h"); ${body}`;
    const { start, labelled } = load(build({ "main.js": text, ...files }).code);
    const run = (h) => observe((onOutput) => start({ onOutput, inputs: { h: labelled(h, "secret") } })).status;
    return [true, false].map(run).join();
  };
  const show = 'output("public", state.n);';
  for (const leak of [
    `if (h) require("./effect.js"); ${show}`,
    `const f = () => h && require("./outer.js"); f(); ${show} require("./effect.js");`,
    `f(); ${show} require("./effect.js"); function f() { if (!h) require("./effect.js"); }`,
    `for (const i of [1, 2]) try { require("./fails.js"); } catch {} ${show}`,
    `if (h) Object.freeze(state); require("./sloppy.js").set(state); ${show}`,
    `if (h) Object.seal(state); delete state.n; ${show}`,
    `if (h) Object.seal(state); output("public", delete state.n);`,
    `const { mark } = require("./sloppy.js"); if (h) mark(); output("public", globalThis.n);`,
    `if (h) made = 1; output("public", typeof made);`,
    `(function (a) { if (h) a = 1; output("public", arguments[0]); })(0);`,
    `(function (/** @label secret */ a) { [].push.call(arguments, 1); state.n = [a][0]; })(0); ${show}`,
    `require("labels")(h);`,
    `if (h) { function f() {} } output("public", typeof f);`,
  ])
    t.is(outcomes(leak), "abort,abort", leak);
  for (const secure of [
    `require("./umd.js"); if (h) require("./effect.js"); ${show}`,
    `require("./outer.js"); if (h) require("./effect.js"); ${show}`,
    `require("./effect.js"); f(); ${show} function f() { return h ? require("./effect.js").list : 0; }`,
    `function P(n) { if (!(this instanceof P)) return new P(n); this.n = n; } P(h); output("public", P(1).n);`,
  ])
    t.is(outcomes(secure), "done,done", secure);
});

test("a CommonJS main file has markers and exports", (t) => {
  const text = `"use strict"; const p = require("penstock"), cast = require("penstock").cast;
    Object.defineProperty(exports, "__esModule", { value: true });
    function twice(n) { return cast(2 * n, "public"); }
    module.exports = { twice, say(text) { (0, p.output)("public", text + __filename); } };
    module.exports.n = () => require("umd").n;`;
  const { code, diagnostics } = build({
    "/home/ada/main.js": text,
    "/home/ada/node_modules/umd/index.js": `(function (define) { define(function (require, exports) {
      exports.n = require("./n.js"); }); })(function (factory) { factory(require, exports); });`,
    "/home/ada/node_modules/umd/n.js": "module.exports = __dirname;",
  });
  t.deepEqual(
    diagnostics.filter(({ severity }) => severity === "error"),
    [],
  );
  const { outputs } = observe((onOutput) => {
    const app = load(code).start({ onOutput });
    app.say(`${app.twice(2)} ${app.n()} `);
  });
  t.deepEqual(outputs, [["public", "4 /node_modules/umd /main.js"]]);
});

test("what CommonJS cannot do is refused where it is reached", (t) => {
  const files = {
    "bad.js": "let = = 1;",
    "waits.mjs": "await 1;",
    "node_modules/p/index.js": "import 'node:os'; export * from 'fs'; export * from './b.mjs'; export { a } from 'fs';",
    "node_modules/p/package.json": '{ "sideEffects": [{ "toString": 1 }] }',
    "node_modules/p/b.mjs": "export const b = 1;",
  };
  const codes = (text) => build({ "main.cjs": text, ...files }).diagnostics.map(({ code }) => code);
  t.deepEqual(codes('require("p").b.toFixed()'), []);
  for (const [text, code] of Object.entries({
    'require("fs")': "unsupported-import",
    'require("p").a': "unsupported-import",
    'require("./none")': "unloadable-module",
    'require("./bad.js")': "unloadable-module",
    'require("./waits.mjs")': "unloadable-module",
    "require(`${1}`)": "dynamic-require",
    '[require][0]("./bad.js")': "dynamic-require",
    'require.resolve("p")': "dynamic-require",
    "with ({}) a;": "sloppy-mode",
    "(function () { arguments.callee; })()": "sloppy-mode",
    "(function () { a: function f() {} })()": "sloppy-mode",
    "globalThis.parseInt = 1": "builtin-change",
    "delete Math": "sloppy-mode",
  })) {
    t.deepEqual(codes(text), [code], text);
    t.deepEqual(codes(`[function () { ${text} }];`), [], text);
  }
});
