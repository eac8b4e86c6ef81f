import test from "ava";
import fc from "fast-check";
import { compile } from "../../src/compile.ts";
import { observe } from "../support/cases.js";
import { loadWarm } from "../support/load.js";
import { parameters } from "../support/parameters.js";
import { orderedPrograms } from "./order.js";

/** What a run prints, or nothing if it fails. */
function printed(run) {
  const { status, outputs } = observe((_, console) => run(console));
  return status === "done" ? outputs : undefined;
}

test("patterns and assignments evaluate their parts in JavaScript's order", (t) => {
  for (const [index, text] of fc.sample(orderedPrograms, parameters(100)).entries()) {
    const { start } = loadWarm(compile(text, { target: "script", optimize: index % 2 === 0 }).code);
    const expected = printed(new Function("console", `"use strict"; ${text}`));
    t.deepEqual(
      printed((console) => start({ console })),
      expected,
      text,
    );
  }
});

test("what is used before it is initialised ends the run", (t) => {
  for (const text of [
    "let look; for (let x of ((look = () => typeof x), [1])); look();",
    "let look; for (const x in { key: (look = () => x) }); look();",
    "const [a, b] = [1, a];",
    "const [] = [a], a = 1;",
    "class A { #a = this.#b; #b = 1; } new A();",
    "class A { a = this.set(); #b = 1; set() { this.#b = 2; } } new A();",
  ]) {
    t.throws(new Function(text), undefined, text);
    const { start } = loadWarm(compile(text, { target: "script" }).code);
    t.throws(() => start({ reveal: true }), { message: /ReferenceError|TypeError/ }, text);
  }
});

test("the top level has no `arguments`", (t) => {
  const { start } = loadWarm(
    compile("console.log(typeof arguments, (() => typeof arguments)());", { target: "script" }).code,
  );
  t.deepEqual(
    printed((console) => start({ console })),
    [["public", "undefined undefined"]],
  );
});
