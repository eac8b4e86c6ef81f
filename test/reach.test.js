// What counts of a program and its packages: the code that may run, in the fixed world, however coarsely analysed.

import test from "ava";
import { compile } from "../src/compile.ts";
import { load } from "./support/load.js";

const MARKERS = 'import { input, output } from "penstock";';

/** `files` are those of the package `lib`. */
function build(text, files = {}, options = {}) {
  const readFile = (path) => files[path.replace("/app/node_modules/lib/", "")];
  const built = compile(`${MARKERS}${text}`, { filename: "/app/main.js", target: "script", readFile, ...options });
  const found = built.diagnostics.map(({ severity, code, line }) => `${severity} ${code} ${line}`);
  const run = (inputs = () => ({})) => {
    const { start, labelled } = load(built.code);
    const outputs = [];
    start({ inputs: inputs((value) => labelled(value, "secret")), onOutput: (_label, value) => outputs.push(value) });
    return JSON.parse(JSON.stringify(outputs));
  };
  return { code: built.code, found, run };
}

test("unsupported code that cannot run is no error", (t) => {
  const { found, run } = build(`
    const table = { unused() { return eval("1") + new Proxy({}, {}) + nowhere; } };
    const inBrowser = typeof window !== "undefined" && window.document;
    if (inBrowser) document.write(1);
    if (process.env.NODE_ENV !== "production") process.exit(1);
    output("public", globalThis.Buffer ? Buffer.from("a") : Object.keys(table));`);
  t.deepEqual([found, run()], [[], [["unused"]]]);
});

test("errors of every stage come in one round", (t) => {
  const { found } = build(`
    import "./missing.js";
    eval("1");
    /** @label secret */ const pin = 1; output("public", pin);
    Math.floor = null;`);
  t.deepEqual(
    found.sort(),
    ["builtin-change 5", "dynamic-code 3", "explicit-flow 4", "module-not-found 2"].map((text) => `error ${text}`),
  );
});

test("the world is the same on every host, and its global object is the instance's own", (t) => {
  const { run } = build(`
    const root = Function("return this")();
    root.visits = (root.visits ?? 0) + 1;
    (root[Symbol.for("registry")] ??= { add: (item) => item }).add(typeof root.setTimeout);
    output("public", [typeof process, typeof Buffer, process.env.NODE_ENV, typeof process.env.PATH, typeof root.process]);
    output("public", [root === globalThis, root.Map === Map, typeof globalThis.crypto.randomUUID, globalThis.visits]);`);
  const expected = [
    ["undefined", "undefined", "production", "undefined", "undefined"],
    [true, true, "function", 1],
  ];
  t.deepEqual([run(), run(), globalThis.visits], [expected, expected, undefined]);
  const leak = build(`if (input("h")) globalThis.seen = 1; output("public", globalThis.seen);`);
  t.throws(() => leak.run((secret) => ({ h: secret(false) })), { name: "FlowError" });
});

test("what a dependency may reach is a warning, and a trap that it cannot catch", (t) => {
  const files = {
    "index.js": `export function run(how) {
      if (how === 1) return eval("1");
      try { if (how === 2) return structuredClone(new Error("a")); } catch { return "caught"; }
      try { return how === 3 ? new Function("") : how === 4 ? Buffer : "fine"; } catch (error) { return error.name; }
    }`,
  };
  const { found, run } = build(`import { run } from "lib"; output("public", run(input("how")));`, files);
  t.deepEqual(found, ["warning dynamic-code 2", "warning unsupported-member 3"]);
  t.deepEqual(
    [0, 3, 4].flatMap((how) => run(() => ({ how }))),
    ["fine", "EvalError", "ReferenceError"],
  );
  for (const [how, message] of [
    [1, /`eval`/],
    [2, /structuredClone/],
  ])
    t.like(
      t.throws(() => run(() => ({ how })), { message }),
      { code: "analysis-fault", line: how + 1 },
    );
});

test("a dependency's import() of one of Node's modules is rejected, as if it were missing", (t) => {
  const files = { "index.js": `export const ready = import("node:os").then(() => "found", (error) => error.code);` };
  const { code, found } = build(`import { ready } from "lib"; output("public", await ready);`, files);
  t.deepEqual(found, []);
  return load(code).start({ onOutput: (_label, value) => t.is(value, "ERR_MODULE_NOT_FOUND") });
});

test("a variable that may not be set yet keeps both arms", (t) => {
  const files = {
    "index.js": `export const early = read(); var on = true; export function read() { return on ? "on" : "off"; }`,
  };
  t.deepEqual(build(`import { early, read } from "lib"; output("public", [early, read()]);`, files).run(), [
    ["off", "on"],
  ]);
});

test("unused modules and declarations are left out, and effects are kept", (t) => {
  const files = {
    "package.json": '{ "sideEffects": ["./setup*.js"] }',
    "index.js": 'import "./setup.js"; export * from "./used.js"; export * from "./unused.js";',
    "setup.js": `${MARKERS} output("public", "set up");`,
    "used.js": 'export const used = [1]; used.push(2); export const table = /* @__PURE__ */ Array.of("DROPPED");',
    "unused.js": 'export const unused = []; unused.push("DROPPED");',
  };
  const { code, run } = build(
    `import { used } from "lib"; const helper = () => "DROPPED"; output("public", used);`,
    files,
  );
  t.deepEqual([code.includes("DROPPED"), run()], [false, ["set up", [1, 2]]]);
});

test("a label on a package's unused catch parameter is checked", (t) => {
  const files = { "index.js": "export function drop(v) { try { throw v; } catch (/** @label public */ error) {} }" };
  const { run } = build(`import { drop } from "lib"; drop(input("v")); output("public", "done");`, files);
  t.deepEqual(
    run(() => ({ v: 1 })),
    ["done"],
  );
  t.throws(() => run((secret) => ({ v: secret(1) })), { name: "FlowError" });
});

test("fields that a transpiler has lowered keep their labels apart", (t) => {
  const files = {
    "index.js": `const __publicField = (object, key, value) => (object[key + ""] = value);
      export class Card { constructor(pin) { __publicField(this, "pin", pin), __publicField(this, "brand", "a"); } }`,
  };
  const run = (key) =>
    build(`import { Card } from "lib"; output("public", new Card(input("pin")).${key});`, files).run((secret) => ({
      pin: secret(1),
    }));
  t.deepEqual(run("brand"), ["a"]);
  t.throws(() => run("pin"), { name: "FlowError" });
});

test("a labelled variable is checked though nothing uses it", (t) => {
  const { run } = build(`const pin = input("pin"); /** @label public */ const unused = pin;`);
  t.throws(() => run((secret) => ({ pin: secret(1) })), { name: "FlowError" });
});

test("a coarse analysis stops the keys that it did not follow", (t) => {
  const files = { "index.js": "export const read = (object, key) => object[key];" };
  const text = `import { read } from "lib";
    class Account { constructor() { this.own = { n: 1 }; } method() {} }
    const key = input("key");
    output("public", typeof read(key === "prototype" ? Account : new Account(), key));`;
  const [fine, coarse] = [false, true].map((coarse) => build(text, files, { coarse }));
  t.deepEqual(
    coarse.run(() => ({ key: "own" })),
    ["object"],
  );
  for (const key of ["constructor", "prototype", "method"]) {
    t.notThrows(() => fine.run(() => ({ key })));
    t.throws(() => coarse.run(() => ({ key })), { code: "closed-world" });
  }
});

test("an input that has not been read cannot have decided an engine error", (t) => {
  const probe = "const probe = (value) => { try { return value.a.b; } catch { return 0; } };";
  const inputs = (secret) => ({ pin: secret({ a: { b: 1 } }) });
  const run = (text) => build(probe + text, {}, { coarse: true }).run(inputs);
  t.deepEqual(run(`output("public", probe({})); probe(input("pin"));`), [0]);
  t.throws(() => run(`probe(input("pin")); output("public", probe({}));`), { code: "engine-error" });
});
