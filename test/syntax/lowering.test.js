import test from "ava";
import fc from "fast-check";
import { walk } from "../../src/core/walk.ts";
import { front, MARKERS } from "../support/front.js";
import { programs, projects } from "./programs.js";

function nodesOf(fn) {
  const nodes = [];
  walk(fn.body, (node) => nodes.push(node));
  return nodes;
}

const shapeOf = ({ functions }) => functions.map((fn) => nodesOf(fn).map(({ type }) => type));

/** What later stages rely on, and the tree breaks. */
function faultsOf(program) {
  const faults = [];
  const seen = new Set();
  for (const [id, fn] of program.functions.entries()) {
    if (fn.id !== id) faults.push(`function ${id} has another id`);
    for (const node of nodesOf(fn)) {
      if (seen.has(node)) faults.push(`a ${node.type} appears twice`);
      seen.add(node);
      const { binding } = node;
      if (!binding) continue;
      if (binding.owner !== fn && (!binding.captured || binding.kind === "temp"))
        faults.push(`${binding.name} escapes`);
      if (/Assign|Update/.test(node.type) && !binding.reassigned) faults.push(`${binding.name} is reassigned`);
      if (/var|temp/.test(binding.kind) && !binding.owner.hoisted.includes(binding))
        faults.push(`${binding.name} is lost`);
    }
  }
  return faults;
}

test("every tree keeps the core's invariants", (t) => {
  for (const [name, text] of Object.entries(programs)) t.deepEqual(faultsOf(front(text).program), [], name);
  for (const [name, files] of Object.entries(projects)) {
    t.deepEqual(faultsOf(front(files["main.js"], { files }).program), [], name);
  }
});

test("mutated and truncated text gives a sound tree or diagnostics", (t) => {
  const texts = Object.values(programs).filter((text) => text.length < 1500);
  const pieces = [
    "",
    "/** @label secret */",
    "?.",
    "...",
    "[",
    "]",
    "=",
    "super",
    "this",
    "#n",
    "async ",
    "input",
    "export ",
  ];
  const edit = fc.tuple(fc.nat(), fc.nat(6), fc.constantFrom(...pieces));
  const property = fc.property(fc.constantFrom(...texts), edit, fc.boolean(), (text, [where, cut, piece], truncate) => {
    const start = where % text.length;
    const { program, diagnostics } = front(text.slice(0, start) + piece + (truncate ? "" : text.slice(start + cut)));
    return program ? faultsOf(program).length === 0 : diagnostics.length > 0;
  });
  t.notThrows(() => fc.assert(property, { seed: 1, numRuns: 2000 }));
});

const ANNOTATED = `
  § export const f = (§ a, § { b } = {}, § ...c) => 1;
  export § function g() { § var d; for (§ const e of []); return § function () {}; }
  § export default () => 1;
  class A { § h = 1; § #i; § static j; § m() {} § get n() {} }
  § let [k, { l }] = [1, { § o() {} }];`;

test("a tag labels what follows it", (t) => {
  const { functions } = front(ANNOTATED.replaceAll("§", "/** @label secret */")).program;
  const nodes = functions.flatMap(nodesOf);
  const bindings = [
    ...nodes.map(({ binding }) => binding),
    ...functions.flatMap((fn) => [...fn.params, fn.rest, ...fn.hoisted]),
  ];
  const fields = nodes.flatMap((node) => node.members ?? (node.field ? [{ ...node, ...node.field }] : []));
  const labelled = (things, name) => [...new Set(things.filter((thing) => thing?.label).map(name))].sort();
  t.deepEqual(
    labelled(bindings, ({ sourceName }) => sourceName),
    ["a", "arg", "b", "c", "d", "e", "f", "k", "l"],
  );
  t.deepEqual(
    labelled(functions, ({ name }) => name),
    ["", "default", "g", "get n", "m", "o"],
  );
  t.deepEqual(
    labelled(fields, ({ key }) => key.name),
    ["h", "i", "j"],
  );
});

test("annotations do not change the tree's shape", (t) => {
  const [bare, ...others] = ["", "/** @label ? */", "/** @label secret */"].map((tag) =>
    shapeOf(front(ANNOTATED.replaceAll("§", tag)).program),
  );
  t.deepEqual(others, [bare, bare]);
});

test("common forms need no temporary", (t) => {
  const text = "class A { m(a, i, d) { this.x += d; a[i] += 1; i++; return a?.b; } n({ p, q = 1 }) {} }";
  t.deepEqual(
    front(text).program.functions.map(({ hoisted }) => hoisted.length),
    [0, 0, 0, 1],
  );
});

test("a class's parent sees the private names around the class", (t) => {
  const text = "class A { #x; m() { this.#x; class B extends this.#x { #x; } } }";
  const reads = front(text)
    .program.functions.flatMap(nodesOf)
    .filter(({ type }) => type === "Get");
  t.is(reads.length, 2);
  t.is(reads[0].key.id, reads[1].key.id);
});

test("iteration is spelt out only where something may be named return", (t) => {
  const hidesProtocol = (other) =>
    shapeOf(front(`import "./a.js"; for (const x of []) (() => { return; })();`, { files: { "a.js": other } }).program)
      .flat()
      .includes("ForEach");
  t.true(hidesProtocol(""));
  for (const other of ["({ return() {} });", "[].return;", "'return';", "`return`;", "({ r\\u0065turn: 1 });"]) {
    t.false(hidesProtocol(other), other);
  }
});

test("an array pattern takes its items at once where nothing could tell", (t) => {
  const around = "const own = { [Symbol.iterator]() {}, get spy() {} }, pair = [], o = {}; let x, y;";
  const atOnce = (text) =>
    !shapeOf(front(around + text).program)
      .flat()
      .includes("Call");
  for (const text of [
    "const [a, b = 1] = pair; () => a;",
    "for (const [k, v] of pair) () => k;",
    "[x, o.y] = pair;",
    "[o.spy, x] = [x, o.spy];",
    "function f([a, ...b]) { function g() { a; } }",
  ]) {
    t.true(atOnce(text), text);
  }
  for (const text of ["[x, y] = pair; () => x;", "const [a, b] = pair; function f() { a; }", "[o.spy, x] = pair;"]) {
    t.false(atOnce(text), text);
  }
});

test("a class counts its private fields only where code could find one missing", (t) => {
  const counts = (text) => front(text).program.main.body[0].value.members[0].key.name === "ready";
  t.false(counts("class A { #a = f(); #b = this.#a.map(g); #c = () => this; #d = []; }"));
  t.false(counts("class A extends B { #a = new Map(); #b = 0; c = f(); }"));
  t.true(counts("class A { #a = this.#b; #b = 1; }"));
  t.true(counts("class A { a = this.f(); #b; }"));
  t.true(counts("class A extends B { #a = f(); }"));
});

test("markers may be renamed, reached through a namespace, or re-exported", (t) => {
  const files = { "a.js": 'import { input } from "penstock"; export * from "penstock"; input("a");' };
  const text = `import { input as read } from "./a.js"; import * as p from "penstock";
    p.output("public", read("a") + p.input(\`b\`)); p.host.f(); host["f"]();${MARKERS}`;
  const { ports } = front(text, { files, policy: { host: { f: {} } } }).program;
  t.deepEqual(
    ports.map(({ kind, name, at }) => `${kind} ${name} ${at.file.name}`),
    ["input a a.js", "input b main.js", "host f main.js"],
  );
});

test("each function that the main file exports is an entry", (t) => {
  const text = `export function a(x, y = 1, {}, {}) {} export const b = () => {}; export { a as c }; export default b;
    export * from "./lib.js";`;
  const { entries } = front(text, { files: { "lib.js": "export function d() {}" } }).program;
  t.deepEqual(
    entries.map(({ port }) => port.name),
    ["a", "b", "c", "default", "d"],
  );
  t.deepEqual(entries[0].params, ["x", "y", "arg", "arg1"]);
});

test("imports resolve from absolute, relative and Windows paths", (t) => {
  for (const [filename, local, root] of [
    ["/app/src/main.js", "/app/lib.js", "/node_modules/p/"],
    ["./main.js", "../lib.js", "../../node_modules/p/"],
    ["C:\\app\\src\\main.js", "C:\\app\\lib.js", "C:\\node_modules\\p\\"],
    ["\\\\server\\app\\src\\main.js", "\\\\server\\app\\lib.js", "\\\\server\\app\\node_modules\\p\\"],
  ]) {
    const manifest = '{ "main": "old.cjs", "module": "./new" }';
    const files = { [local]: "", [`${root}package.json`]: manifest, [`${root}new.js`]: "" };
    const { program } = front('import "../lib.js"; import "p";', { filename, files });
    t.deepEqual(
      program?.files.map(({ name }) => name),
      [local, `${root}new.js`, filename],
    );
  }
});
