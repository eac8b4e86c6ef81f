// What a main file exports besides function declarations.

import test from "ava";
import { compile } from "../../src/compile.ts";
import { MARKERS } from "../support/front.js";
import { load } from "../support/load.js";

const FILES = {
  "lib.js": "export const twice = ((n) => (x) => n * x)(2);",
  "old.cjs": "exports.half = function (x) { return x / 2; }; exports.UNIT = 'm';",
};

function build(source, options) {
  const readFile = (path) => FILES[path];
  const { code, diagnostics } = compile(source, { target: "script", readFile, ...options });
  return { ...(code && load(code)), diagnostics };
}

const leftOut = ({ diagnostics }) =>
  diagnostics.filter(({ code }) => code === "export-left-out").map(({ message }) => /`(.*?)`/.exec(message)[1]);

test("data is read as a copy, any function is called, and the rest is left out", (t) => {
  const source = `
    export const LIMIT = 3, TABLE = { rows: [1, new Map([[1, new Date(0)]])] }, NONE = [][0];
    export let count = 0, step = () => ++count;
    export const swap = () => void (step = () => (count += 10));
    const wrap = (f) => (...args) => [f(...args)];
    export const wrapped = wrap(Math.max), bound = Math.min.bind(null, 1);
    export default wrap((x) => x);
    export { twice } from "./lib.js";
    export * from "./old.cjs";
    export * as lib from "./lib.js";
    export class Box { n = 1; }
    export const box = new Box(), Made = (() => Box)(), tools = { a: [{ wrap }] }, key = Symbol(), lazy = { get a() {} };`;
  for (const options of [{}, { optimize: false, selfCheck: true }]) {
    const built = build(source, options);
    t.deepEqual(leftOut(built).sort(), ["Box", "Made", "key", "lazy", "lib", "tools"]);
    const app = built.start();
    app.TABLE.rows.length = 0;
    const calls = [app.step(), app.swap(), app.step(), app.wrapped(1, 2), app.bound(2), app.default(1)];
    t.deepEqual([...calls, app.twice(2), app.half(2)], [1, undefined, 11, [2], 1, [1], 4, 1]);
    t.deepEqual(Object.fromEntries(Object.entries(app).filter(([, value]) => typeof value !== "function")), {
      LIMIT: 3,
      TABLE: { rows: [1, new Map([[1, new Date(0)]])] },
      NONE: undefined,
      count: 11,
      UNIT: "m",
      box: { n: 1 },
    });
  }
});

test("a CommonJS main file has the exports that Node finds in it", (t) => {
  const named = build("const f = (x) => x + 1, N = 2; module.exports = { f, N };", { filename: "main.cjs" });
  t.deepEqual([named.diagnostics, Object.keys(named.start()), named.start().f(1)], [[], ["f", "N"], 2]);
  t.is(build("export = (x: number) => -x;", { filename: "main.cts" }).start().default(1), -1);
});

test("no secret leaves through an export, whichever way a branch went", (t) => {
  const read = (app) => (typeof app.x === "function" ? app.x() : app.x);
  for (const source of [
    "export const x = { deep: [pin] };",
    "export let x = 0; if (pin) x = 1;",
    "export const x = []; if (pin) x.push(1);",
    "export const x = { a: 1 }; if (pin) delete x.a;",
    "export const x = pin ? () => 1 : () => 2;",
    "export let x = () => 1; if (pin) x = 2;",
    "export const x = {}; export function set() { if (pin) x.a = 1; }",
    "export let x = 0; export async function set() { await 0; if (pin) x = 1; }",
  ]) {
    for (const optimize of [true, false]) {
      const { start, labelled } = build(`const pin = input("pin"); ${source}${MARKERS}`, { optimize });
      for (const pin of [0, 1]) {
        const app = start({ inputs: { pin: labelled(pin, "secret") } });
        app.set?.();
        // Calling what is no function ends the run before the check does.
        const { name, code } = t.throws(() => read(app), undefined, source);
        t.true(name === "FlowError" || (pin === 1 && code === "engine-error"), source);
      }
    }
  }
});

test("the policy says who may read a constant, and an annotation takes none away", (t) => {
  const policy = { exports: { open: {}, closed: { returns: "secret" }, marked: { returns: "?" } } };
  const source = `export const open = 1, unlisted = 2; /** @label secret */ export const closed = [3], marked = 4;`;
  const [labelledApp, plainApp] = [source, source.replace("@label secret", "")].map((text) => {
    const built = build(text, { policy });
    t.deepEqual(leftOut(built), ["unlisted"]);
    return built.start();
  });
  t.like(labelledApp, { open: 1, closed: [3], marked: { value: 4, label: "secret" } });
  t.like(plainApp, { open: 1, closed: [3], marked: { value: 4, label: "public" } });
  t.is(build("export const f = [() => 1][0];", { policy }).diagnostics[0].code, "unlisted-export");
});

test("while a call is under way, a constant gives the copy that was last read", async (t) => {
  const source = "export const A = [1], B = 2, p = Promise.resolve(); export const f = async (x) => host.wait(x);";
  const built = build(source + MARKERS, { policy: { host: { wait: { async: true } } } });
  t.deepEqual(leftOut(built), ["p"]);
  const app = await built.start({ host: { wait: async (x) => x } });
  const calls = [app.f(app.A), app.f(app.A)];
  t.throws(() => app.B, { code: "reentry" });
  t.deepEqual([await Promise.all(calls), app.B], [[[1], [1]], 2]);
});
