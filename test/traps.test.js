// What happens when the table of built-ins is wrong, or the engine has more than the table knows.

import { runInNewContext } from "node:vm";
import test from "ava";
import { compile } from "../src/compile.ts";
import { bundleCompiler, patch } from "./properties/javascript/bundle.js";
import { sourceOf } from "./support/cases.js";
import { observe } from "./support/judge.js";
import { load } from "./support/load.js";

/** Each of these rows forgets something that its built-in does. */
const sources = new Map();
for (const [file, fragment, replacement] of [
  [
    "arrays",
    "at: onList((list, call) => flow(list.items.values, list.items.label, call.converted()))",
    "at: () => NO_FLOW",
  ],
  ["arrays", "(visit(call, list, false), NO_FLOW)", "NO_FLOW"],
  ["collections", "[values, keys, call.self]", "[values]"],
  [
    "objects",
    "  return target;\n};\n\nconst fromEntries",
    '  return only(call.op.allocate("object", "Object"));\n};\n\nconst fromEntries',
  ],
])
  patch(sources, "A test of traps", `analysis/builtins/${file}.ts`, fragment, replacement);
const holed = await bundleCompiler(sources);

function run(body, compiler, options, loadCode = load) {
  const { start, labelled } = loadCode(compiler(sourceOf({ body }), { target: "script", ...options }).code);
  const inputs = { h: true, pin: labelled(1234, "secret"), word: "" };
  return observe((onOutput) => start({ inputs, onOutput }));
}

const TRAPPED = {
  "a result": ['output("public", [pin].at(0));', /this value/],
  "a parameter": ['new Map([[pin, 1]]).forEach((value, key) => output("public", key));', /this value/],
  "a property": ['output("public", Object.freeze({ pin }).pin);', /this value/],
  "a callee": ['Object.freeze({ f: () => output("public", pin) }).f();', /this callee/],
  "a caller": ['[pin].forEach((item) => output("public", item));', /that this code would run/],
};

for (const [title, [body, message]] of Object.entries(TRAPPED)) {
  test(`${title} that was not predicted ends the run`, (t) => {
    for (const optimize of [true, false]) {
      const { outputs, error } = run(body, holed, { optimize });
      t.deepEqual(outputs, []);
      t.like(error, { name: "ProgramError", code: "analysis-fault", line: 2 });
      t.regex(error.message, message);
    }
    t.is(run(body, compile).status, "abort");
  });
}

/** Something else is predicted at the same place, so there is no trap. */
const MASKED = {
  "a kind": ['const list = [{ at: () => "" }, [pin]][Number("1")]; output("public", list.at(0));', /this type/],
  "an allocation site": [
    'const box = { x: 0 }, same = Object.freeze(box); output("public", same.x ?? 1);',
    /this object/,
  ],
  "a caller": ['const show = (item) => output("public", item); if (!h) show(1); [pin].forEach(show);', /this call/],
  "a number of arguments": [
    'function show() { output("public", arguments.length); } new Map([[pin, 1]]).forEach(show);',
    /number of arguments/,
  ],
};

for (const [title, [body, message]] of Object.entries(MASKED)) {
  test(`the self-check notices ${title} that hides behind a predicted one`, (t) => {
    const { outputs, error } = run(body, holed, { selfCheck: true });
    t.deepEqual(outputs, []);
    t.like(error, { code: "analysis-fault" });
    t.regex(error.message, message);
  });
}

test("a call of what is no function is the program's own error", (t) => {
  const { start } = load(compile("const list = [];\nlist.pusj(1);", { target: "script" }).code);
  t.throws(start, { code: "engine-error", message: /list\.pusj is not a function/ });
});

const ON_A_LATER_ENGINE = `Object.defineProperty(Array.prototype, "first", { value() { return this[0]; } });`;
const later = (code) => runInNewContext(`${ON_A_LATER_ENGINE}\n${code}\nPenstock`);

test("a member that a later engine has gained is hidden from a probe", (t) => {
  const { outputs } = run(
    'const list = [pin]; output("public", list.first ? list.first() : "none");',
    compile,
    {},
    later,
  );
  t.deepEqual(outputs, [["public", "none"]]);
});

test("a program that would read such a member with no guard does not start", (t) => {
  const body = 'output("public", 1); output("public", [[pin], { first: () => 0 }][Number("0")].first());';
  const { outputs, error } = run(body, compile, {}, later);
  t.deepEqual(outputs, []);
  t.like(error, { code: "analysis-fault" });
  t.regex(error.message, /built-in named first/);
});
