// Output must be safe however a bundler reprints it, or refuse to start.

import test from "ava";
import { transformSync } from "esbuild";
import ts from "typescript";
import { compile } from "../../src/compile.ts";
import { compileCase, sourceOf } from "../support/cases.js";
import { node, scratch } from "../support/cli.js";
import { judge } from "../support/judge.js";
import { load } from "../support/load.js";
import { BUNDLERS, judgeBundled, withoutDirectives } from "./bundlers.js";
import { compileAll, failuresOf } from "./fixtures.js";

/** Each is secure only as strict, modern JavaScript. */
const BODIES = {
  arguments: 'function f(a) { a = pin; return arguments[0]; } output("public", f(1));',
  parameter: 'function f(a) { arguments[0] = pin; return a; } output("public", f(1));',
  receiver: 'function f() { return typeof this; } output("public", [f(), f.call(1)]);',
  "function in a block":
    'function f() { return 1; } function g() { if (h) { function f() {} } return f(); } output("public", g());',
  spread: `const parent = {}, copy = { ...{ ["__proto__"]: parent }, set a(value) { parent.b = pin; }, ...{ a: 1 } };
    parent.x = pin; output("public", [copy.x, parent.b]);`,
  "private field": `class Box { #value; constructor(value) { this.#value = value; } get() { return this.#value; } }
    const box = new Box(pin); output("secret", box.get()); output("public", Object.getOwnPropertyNames(box));`,
};

/** Each holds a guard or a check whose result nothing uses. */
const GUARDED = {
  "unused write": ["contained", '({})[["__pro", "to__"].join("")].reached = 1;'],
  "unused assign": ["contained", "Object.assign([Math][0], { reached: 1 });"],
  "unused cast": ["leak", 'cast(pin, "public"); output("public", pin);'],
  "untaken branch": ["leak", 'const box = { seen: false }; if (h) box.seen = true; output("public", box);'],
};

const CASES = compileAll([
  ...Object.entries(BODIES).map(([name, body]) => ({ name, kind: "secure", body })),
  ...Object.entries(GUARDED).map(([name, [kind, body]]) => ({ name, kind, body })),
]);
const ALIASING = CASES[0];

for (const [title, bundler] of Object.entries(BUNDLERS)) {
  test.serial(`${title} keeps every guarantee`, async (t) => {
    t.deepEqual(failuresOf(CASES, await judgeBundled(bundler, CASES)), []);
    const { code } = compileCase(ALIASING, { target: "module" });
    const program = await bundler({ "main.js": code });
    t.is(await judge(ALIASING, ALIASING, () => program), undefined);
  });
}

test("no target needs a directive", async (t) => {
  t.is(await judge(ALIASING, ALIASING, (code) => load(withoutDirectives(code))), undefined);
  const { code } = compile(sourceOf(ALIASING), { target: "node" });
  const cwd = scratch(t, { "out.cjs": withoutDirectives(transformSync(code, { format: "cjs", minify: true }).code) });
  const flags = ["--input=h=1", "--input=pin=7", "--input=word=a", "--label=pin=secret"];
  t.like(await node(["out.cjs", ...flags], { cwd }), { status: 0, stdout: "[public] 1\n" });
});

// Whether the function has settled hangs on `h`, since only one run reads data above it.
test("a name that a minifier gives does not tell which copy of a function ran", async (t) => {
  const source = `import { input, output } from "penstock";
    let x = 0, y = input("h"), name;
    if (y) x = input("higher");
    function mix() { let z = x; if (z) z = 2; for (let i = 0; i < 2; i++) y |= z; class Local {} name = Local.name; }
    mix();
    output("public", name);
    if (input("never")) output("secret", y);`;
  const { code } = compile(source, { target: "script", policy: { lattice: ["public < secret < top"] } });
  const { start, labelled } = load(transformSync(code, { minify: true }).code);
  const names = [];
  for (const h of [true, false]) {
    const inputs = { h: labelled(h, "secret"), higher: labelled(1, "top"), never: false };
    start({ inputs, onOutput: (_, name) => names.push(name) });
  }
  t.deepEqual(names, [names[0], names[0]]);
});

/** Rewritings that change what the code means, each with a case that it would make leak. */
const UNSAFE = {
  "the class is lowered, and the directive dropped": [
    "arguments",
    (code) => withoutDirectives(code.replace("class { static run()", "{ run()")),
  ],
  "arrows become functions": ["arguments", (code) => transformSync(code, { supported: { arrow: false } }).code],
  "a spread becomes Object.assign": ["spread", (code) => ts.transpile(code, { target: ts.ScriptTarget.ES2017 })],
  "private fields become properties": ["private field", (code) => code.replace(/#(?=\w)/g, "private_")],
};

for (const [title, [name, rewrite]] of Object.entries(UNSAFE)) {
  test(`it refuses to start once ${title}`, (t) => {
    const { start } = load(rewrite(CASES.find((example) => example.name === name).code));
    const run = () => start({ inputs: { h: 1, pin: 1, word: 1 }, onOutput: () => t.fail() });
    t.throws(run, { name: "ProgramError", code: "closed-world", message: /lowered/ });
  });
}
