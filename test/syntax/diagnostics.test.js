import test from "ava";
import { limits } from "../../src/core/limits.ts";
import { front, MARKERS, placeOf, unmark } from "../support/front.js";

const policy = {
  inputs: { pin: "secret" },
  host: { track: {} },
  exports: { f: {} },
  declassify: [{ from: "secret", to: "public" }],
};

const files = {
  "lib.js": "export let x = 1; export function f() {}",
  "twin.js": "export let x = 2;",
  "both.js": 'export * from "./lib.js"; export * from "./twin.js";',
  "old.js": "module.exports = 1;",
  "data.json": "{}",
};

/** For each code, programs that have that error at every `§`, and no other. */
const REFUSED = {
  "syntax-error": ["let a = §;", "let a; let §a;", "§with (a) {}", "§return;"],
  "misplaced-pause": [
    // An iterator that can be closed has patterns spelt out.
    "let a = { return() {} }; String(([a = §await 1] = a));",
    "function* g(a) { ({ return() {} }); return ([a = §yield] = a); }",
    "function f() { return async () => §new.target; }",
  ],
  "dynamic-code": ['§eval("1"); §new Function(""); const e = §eval;'],
  reflection: ["new §Proxy({}, {});"],
  "dynamic-import": ['§import("./lib.js");'],
  "import-meta": ["§import.meta.url;"],
  using: ["{ §using a = null; }"],
  commonjs: ['import "penstock"; §require("a"); §module.exports = 1; §exports.a = 1; §__dirname;'],
  "undeclared-assignment": ["§a = 1; §b++; [§c] = []; for (§d of []); §undefined = 1;"],
  "constant-assignment": [
    "const a = 1; §a = 2; §a++; ({ §a } = {}); for (const b of []) §b += 1;",
    "(function f() { §f = 1; }); class A { m() { §A = 1; } }",
    'import { x } from "./lib.js"; import * as ns from "./lib.js"; §x = 2; §ns = 1;',
  ],
  "computed-member": ["class A { [§A.name]() {} } class B { #b; [§() => this.#b] = 1; }"],
  "computed-class-name": ['({ ["a"]: §class { static a = 1; } });'],
  "super-assignment": ["({ m() { §super.x = 1; §super.x++; [§super.x] = []; } });"],
  "super-call-in-arrow": ["class A extends Object { constructor() { (() => §super())(); } }"],
  "console-misuse": ["§console.time(); §console.trace(); §console.log = 1;"],
  "module-not-found": ['import §"./none.js"; import { a } from §"none"; a();'],
  "unsupported-import": [
    'import §"node:fs"; import §"fs/promises"; import §"./a.css"; import §"./data.json"; import §"./lib.js" with { type: "json" };',
  ],
  "missing-export": [
    'import §a, { §b } from "./lib.js"; import { §x } from "./both.js"; import { §labelled } from "penstock";',
    'export { §f } from "./twin.js";',
  ],
  "marker-misuse": [
    "const i = §input; §input(i); §input(); §output(i, 1); §output(...[]); §cast(1); §cast(...[], '?'); §input`pin`;",
    "§host(); const h = §host, track = §host.track; §host[h]();",
    'import * as p from "penstock"; [§p];',
  ],
  "unknown-label": ['output(§"secrte", 1); output(§"?", 1); cast(1, §"top"); /** §@label Secret */ let a;'],
  "unlisted-input": ['§input("pni"); §input("constructor");'],
  "unlisted-host-function": ["§host.send(1);"],
  "unlisted-export": ["export function f() {} export function §g() {}"],
  "unlisted-declassify": ['§declassify(1, "secret");'],
  "misspelt-tag": ["lable", "Label", "labels", "LABEL", "lael", "labelsecret", "abel", " label"].map(
    (word) => `/** §@${word} secret */ let a;`,
  ),
  "malformed-tag": ["", ": secret", "(secret)", " secret public", " secret - pay", "\n * secret"].map(
    (rest) => `/** §@label${rest} */ let a;`,
  ),
  "tag-in-plain-comment": ["// §@label secret\nlet a; /* §@label secret */ let b; //§@label secret"],
  "duplicate-tag": [
    "/** @label secret §@label public */ let a; /** @label ? */ /** §@label ? */ let b;",
    "/** §@label public */ export /** @label public */ function f() {}",
    "/** @label secret */ var a; /** §@label public */ var a;",
  ],
  "misplaced-tag": [
    "let a; /** §@label secret */ a = 1; /** §@label secret */ class A {} /** §@label secret */ if (a); /** §@label ? */",
    "let /** §@label secret */ a = /** §@label secret */ 1; ({ /** §@label secret */ b: 1 });",
    "class A { /** §@label secret */ constructor() {} /** §@label secret */ set x(v) {} }",
    "function f() {} /** §@label secret */ export { f };",
  ],
};

for (const [code, programs] of Object.entries(REFUSED)) {
  test(`reports ${code} at each place`, (t) => {
    for (const marked of programs) {
      const { text, places } = unmark(marked);
      const { diagnostics } = front(text + MARKERS, { policy, files });
      const found = diagnostics.map((diagnostic) => `${diagnostic.code} ${placeOf(diagnostic)}`);
      t.deepEqual(found.sort(), places.map((place) => `${code} ${place}`).sort(), marked);
    }
  });
}

test("ordinary comments, probes and shadowed names are legal", (t) => {
  for (const text of [
    "/** Made by @babel/core for a@label.example. @param {string} label @license MIT @see {@label X} */ let a;",
    "// Write `@label secret` here.\n/**\n * Pay.\n * @label secret\n * @type {number}\n */\n// more\nlet a;",
    "typeof require; typeof Proxy; typeof window; globalThis.window; process.env.HOME;",
    "function f(Proxy, Function, require, console) { return [Proxy, Function, require, console]; }",
    "\ufeff#!/usr/bin/env node\nlet a;",
  ]) {
    t.deepEqual(front(text).diagnostics, [], text);
  }
});

test("a package's comments fail no build, unless it uses Penstock", (t) => {
  const comments = `/** @label Title */ let a; /** @lable x */ /** @labels a b */ // @label: y
    // @label secret
    /** @label secret */ a = 1;`;
  const codes = (text) =>
    front('import "p";', { files: { "node_modules/p/index.js": text } }).diagnostics.map(({ code }) => code);
  t.deepEqual(codes(comments), ["ignored-tag", "ignored-tag"]);
  t.true(codes(comments + MARKERS).includes("misspelt-tag"));
  t.is(codes("/** @label secret */ const a = 1; /** @label public */ const b = a;").length, 1);
});

test("an unknown label suggests the nearest", (t) => {
  t.regex(front("/** @label secert */ let a;").diagnostics[0].message, /Did you mean "secret"/);
});

test("errors come from every file, each with its own name", (t) => {
  const files = { "a.js": "let = ;", "b.js": "export {};\neval(1);", "c.json": "{ a: 1 }" };
  const text = 'import { a } from "./a.js"; import "./b.js"; import c from "./c.json" with { type: "json" }; Proxy;';
  t.deepEqual(
    front(text, { files }).diagnostics.map(({ file, line, kind }) => `${file}:${line} ${kind}`),
    ["a.js:1 syntax", "c.json:1 syntax", "b.js:2 unsupported", "main.js:1 unsupported"],
  );
});

test("a byte-order mark shifts no column", (t) => {
  t.is(placeOf(front("\ufeffeval;").diagnostics[0]), "1:1");
});

test("deep nesting is a limit", (t) => {
  for (const depth of [limits.nesting + 10, 50_000]) {
    for (const text of [
      `1${" + 1".repeat(depth)}`,
      `""${".trim()".repeat(depth)}`,
      `""${"?.a".repeat(depth)}`,
      `\`${"${1}".repeat(depth)}\``,
      `${"if (1); else ".repeat(depth)};`,
      `${"[".repeat(depth)}${"]".repeat(depth)}`,
      `${"{".repeat(depth)}${"}".repeat(depth)}`,
      `${"() => ".repeat(depth)}1`,
      `let ${"[".repeat(depth)}a${"] = []".repeat(depth)}; f(${"!".repeat(depth)}a)`,
    ]) {
      t.deepEqual(
        front(text).diagnostics.map(({ code }) => code),
        ["nested-too-deeply"],
        text.slice(0, 20),
      );
    }
  }
});

test("the size and the number of files are limited", (t) => {
  t.like(front(" ".repeat(limits.fileSize + 1)).diagnostics, [{ code: "file-too-large", kind: "limit" }]);
  const chain = (length) =>
    Object.fromEntries(Array.from({ length }, (_, i) => [`${i}.js`, i + 1 < length ? `import "./${i + 1}.js";` : ""]));
  t.deepEqual(front('import "./0.js";', { files: chain(limits.modules - 1) }).diagnostics, []);
  t.like(front('import "./0.js";', { files: chain(limits.modules) }).diagnostics, [{ code: "too-many-modules" }]);
});

const namesUpTo = (length) => Array.from({ length }, (_, i) => `a${i}`).join();

test("a list that no engine would load is refused where it passes the limit", (t) => {
  const list = `${namesUpTo(limits.arguments)},\nlast`;
  for (const text of [
    `f(${list})`,
    `new F(${list})`,
    `function f(${list}) {}`,
    `(${list}) => 0`,
    `({ m(${list}) {} })`,
  ])
    t.like(front(text).diagnostics, [{ code: "too-many-arguments", line: 2, column: 1 }]);
});

test("a scope of many names still has its clashes found", (t) => {
  const names = namesUpTo(300);
  for (const text of [`let ${names};\nlet a0;`, `let ${names};\nvar a299;`, `var ${names};\nlet a200;`])
    t.like(front(text).diagnostics, [{ code: "syntax-error", line: 2 }]);
  for (const text of [
    `var ${names}; var a0; const f = () => 0; export { f };`,
    `try {} catch (e) { let ${names}; var e; }`,
  ])
    t.deepEqual(front(text).diagnostics, []);
});
