// Leaks that need a policy, a host or an export. Those that do not are cases in fixtures/regressions.

import test from "ava";
import { compile } from "../src/compile.ts";
import { load } from "./support/load.js";

const IMPORTS = 'import { input, output, host } from "penstock";\n';
const STOPPED = { name: "FlowError" };

/** The program, compiled with optimisation and without. */
const builds = (body, policy) =>
  [true, false].map((optimize) => load(compile(IMPORTS + body, { target: "script", policy, optimize }).code));

for (const [name, body, make] of [
  ["a Map's value, by position", "const [[, value]] = data; console.log(value);", (mark) => new Map([["a", mark]])],
  ["a Map's value, by a spread", "console.log([...data][0][1]);", (mark) => new Map([["a", mark]])],
  ["a part of a Set's member", "const [first] = data; console.log(first.x);", (mark) => new Set([{ x: mark }])],
]) {
  test(`a mark is seen on ${name}`, (t) => {
    for (const { start, labelled } of builds(`const data = input("data"); ${body}`))
      t.throws(() => start({ inputs: { data: make(labelled(1, "secret")) } }), STOPPED);
  });
}

test("* covers a property of an array that is named like a built-in's", (t) => {
  for (const { start } of builds('const list = input("list"); output("public", list.size);', {
    inputs: { list: { "*": "secret" } },
  })) {
    t.throws(() => start({ inputs: { list: Object.assign([], { size: 1 }) } }), STOPPED);
    t.notThrows(() => start({ inputs: { list: [1] } }));
  }
});

test("the label of a result does not tell whether the host was called", (t) => {
  const body = "export function f(h) { const first = host.get(); if (h) host.get(); return first.a; }";
  const policy = { host: { get: { accepts: "secret", returns: "?" } }, exports: { f: { returns: "?" } } };
  for (const { start, labelled } of builds(body, policy)) {
    const labels = [true, false].map((h) => {
      const results = [{ a: 1 }, { a: labelled(2, "secret") }];
      return start({ host: { get: () => results.shift() } }).f(labelled(h, "secret")).label;
    });
    t.deepEqual(labels, ["secret", "secret"]);
  }
});

test("a function's text does not tell whether the code around it had settled", (t) => {
  const body = `
    const h = input("h");
    let x = 0, y = h, text;
    if (h) x = input("higher");
    for (let i = 0; i < 1; i++) {
      y = x;
      text = String(function () { void 0; });
    }
    output("public", text);
    if (input("never")) output("secret", y);`;
  for (const { start, labelled } of builds(body, { lattice: ["public < secret < top"] })) {
    const texts = [];
    for (const h of [true, false]) {
      const inputs = { h: labelled(h, "secret"), higher: labelled(1, "top"), never: false };
      start({ inputs, onOutput: (_, text) => texts.push(text) });
    }
    t.deepEqual(texts, [texts[0], texts[0]]);
  }
});

// How deep a program got would tell which functions a secret had made the engine optimise.
test("a stack overflow cannot be caught as a pattern's syntax error", (t) => {
  const body = `
    const pattern = "(?=".repeat(3000) + "a" + ")".repeat(3000);
    function probe(depth) {
      try { "a".match(pattern + depth); } catch { return depth; }
      return descend(50, depth);
    }
    const descend = (steps, depth) => (steps ? descend(steps - 1, depth + 1) : probe(depth));
    output("public", probe(0));`;
  for (const { start } of builds(body)) t.throws(() => start(), { code: "engine-error" });
});

for (const [holder, keep, read] of [
  ["a closure", "kept = () => secret;", "kept()"],
  ["a bound argument", "kept = ((x) => x).bind(null, secret);", "kept()"],
  ["an iterator", "kept = [secret].values();", "kept.next().value"],
  ["arguments", "kept = arguments;", "kept[0]"],
  ["a caught error", "try { JSON.parse(secret); } catch (error) { kept = error; }", "kept.message"],
  ["a prototype", "kept = Object.create({ secret });", "kept.secret"],
  ["a buffer", "kept = new Uint8Array([secret.length]).buffer;", "new Uint8Array(kept)[0]"],
]) {
  test(`a label in ${holder} lasts from one exported call to the next`, (t) => {
    const body = `let kept; export function keep(secret) { ${keep} } export function read() { return ${read}; }`;
    for (const { start, labelled } of builds(body, { exports: { keep: { returns: "secret" }, read: {} } })) {
      const app = start();
      app.keep(labelled("hunter2", "secret"));
      t.throws(() => app.read(), STOPPED);
    }
  });
}
