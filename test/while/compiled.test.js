import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { compile } from "../../src/compile.ts";
import { node, penstock, ROOT, scratch } from "../support/cli.js";
import { agreement, build, runCompiled } from "../support/while/compiled.js";
import { loadText, outcomeOf, single, storeOf } from "../support/while/reference.js";
import { parameters } from "../support/parameters.js";
import { search } from "../support/while/search.js";
import { MAX_WHILE_DEPTH, MAX_WHILE_NESTING } from "../../src/syntax/while/limits.ts";

const readFixture = (name) => readFileSync(join(ROOT, "fixtures/paper", name), "utf8");

// Each program has its expected runs beside it. Only the reference can show a run's final `store`.
for (const filename of readdirSync(join(ROOT, "fixtures/paper")).filter((name) => /\.(while|js)$/.test(name))) {
  test(`${filename} compiles to the outcome that the paper gives`, (t) => {
    const policy = filename.endsWith(".js") ? readFixture("penstock.json") : undefined;
    for (const mode of [{}, { optimize: false }, { selfCheck: true }]) {
      const compiled = build(readFixture(filename), { filename, policy, ...mode });
      for (const expected of JSON.parse(readFixture(`${filename}.json`))) {
        const { inputs, store } = expected;
        const actual = { inputs, store, ...runCompiled(compiled, inputs) };
        t.like(actual, expected);
        t.deepEqual(actual.outputs, expected.outputs);
      }
    }
  });
}

test("compiled code agrees with the reference on random programs", (t) => {
  const { failure, met, numRuns } = search(agreement, parameters(150));
  if (failure) t.fail(failure);
  t.true(met >= Math.floor(numRuns / 2));
});

/** Runs a program both ways, and returns the outcome on which they agree. */
function run(text, inputs = {}, labels = {}) {
  const { loaded } = loadText(text);
  const machine = single(loaded, storeOf(loaded, inputs, labels)).finish();
  agreement({ text, loaded, runs: [machine], inputs: [inputs], labels });
  return outcomeOf(machine);
}

const printed = (...args) => run(...args).outputs.map(({ value }) => value);

test("operators have the usual precedence, division truncates, and there is no negative zero", (t) => {
  const cases = {
    "1 + 2 * 3 - 4 - 5": -2,
    "-7 / 2": -3,
    "-7 % 2": -1,
    "7 % -2": 1,
    "-4 % 2": 0,
    "-1 / 2": 0,
    "0 * -1": 0,
    "-0": 0,
    "- -3": 3,
    "007": 7,
    "9007199254740991 / 3": 3002399751580330,
    "true || false && false": true,
    "1 < 2 == 2 <= 2 != !true": true,
  };
  const text = Object.keys(cases)
    .map((expression) => `output(L, ${expression})`)
    .join("\n");
  t.deepEqual(printed(text), Object.values(cases));
  t.deepEqual(printed("var n : int = -0; var m : int; output(L, n); output(L, m)", { m: -0 }), [0, 0]);
});

test("overflow and division by zero fail at the start of the expression, and && evaluates both sides", (t) => {
  const failing = ["9007199254740991 + 1 - 1", "-9007199254740991 - 1", "94906267 * 94906267", "1 / 0", "(1) % 0"];
  for (const expression of failing) {
    t.like(run(`output(L, false &&\n  ${expression} > 0)`), { status: "error", line: 2, column: 3 }, expression);
  }
});

test("an initial value and an input both raise the declared interval, and stop above it", (t) => {
  const program = (declaration) => `lattice L < M < H\n${declaration}\noutput(L, x)`;
  const atDeclaration = { status: "abort", line: 2, column: 1 };
  const atOutput = { status: "abort", line: 3, column: 1 };
  t.deepEqual(printed(program("var x : int = 1"), { x: 2 }), [2]);
  t.like(run(program("var x : int = 1^M"), { x: 2 }), atOutput);
  t.like(run(program("var x : int^? [L, M] = 1"), { x: 2 }, { x: "M" }), atOutput);
  t.like(run(program("var x : int^? [L, M] = 1"), { x: 2 }, { x: "H" }), atDeclaration);
  t.like(run(program("var x : int^? [L, M] = 1^H")), atDeclaration);
  t.like(run(program("var x : int^L"), { x: 2 }, { x: "M" }), atDeclaration);
  t.like(build(program("var x : int^L = 1^M")).errors, [{ kind: "flow", line: 2 }]);
});

test("inputs meet their static labels in the order given, before any meets its interval", (t) => {
  const text = "var a : int^? [L, L]\nvar b : int^L\nvar c : int^L";
  t.like(run(text, { a: 0, c: 0, b: 0 }, { a: "H", b: "H", c: "H" }), { status: "abort", line: 3 });
});

test("a missing or mistyped input is an error at its declaration", (t) => {
  const compiled = build("var b : bool = true\nvar n : int\noutput(L, n)");
  t.like(runCompiled(compiled, { n: 1, b: 1 }), { status: "error", line: 1 });
  for (const inputs of [{}, ...[true, "1", 1.5, 2 ** 53, null, [1]].map((n) => ({ n }))]) {
    t.like(runCompiled(compiled, inputs), { status: "error", line: 2 });
  }
});

test("a variable may have a name that means something in JavaScript", (t) => {
  const names = `class class_ let undefined NaN arguments eval await Math Object __proto__ constructor toString
    boundary exact pc load runtime manifest Penstock int bool größe 変数 𐐀 $`.split(/\s+/);
  const declarations = names.map((name, index) => `var ${name} : int = ${index}`);
  const commands = names.map((name) => `if ${name} >= 0 then ${name} := ${name} + 1; output(L, ${name})`);
  const inputs = Object.fromEntries([
    ["__proto__", 100],
    ["class", 200],
  ]);
  const expected = names.map((name, index) => (Object.hasOwn(inputs, name) ? inputs[name] : index) + 1);
  t.deepEqual(printed([...declarations, ...commands].join("\n"), inputs), expected);
});

test("programs as deep as the limits allow compile and run", async (t) => {
  const links = MAX_WHILE_DEPTH - 5;
  const levels = MAX_WHILE_NESTING - 1;
  const arms = Array.from({ length: links }, (_, index) => `if n == ${index} then m := ${index}`);
  const cases = [
    [`m := n${" + n".repeat(links)}`, 1000 * (links + 1)],
    [`m := n${" / 1".repeat(links)}`, 1000],
    [`m := n${" :: int^L :: int".repeat(links >> 1)}`, 1000],
    [arms.join("\nelse "), 1000],
    [`m := ${"(1 + ".repeat(levels)}0${")".repeat(levels)}`, levels],
    [`${"while m < 1 do ".repeat(levels)}m := 1`, 1],
  ];
  for (const [command, expected] of cases) {
    const text = `var n : int = 1000; var m : int = 0\n${command}\noutput(L, m)`;
    t.deepEqual(printed(text), [expected]);
    // A fresh process has larger frames, since the engine has not optimised the compiler yet.
    const result = await penstock(["run", "deep.while"], { cwd: scratch(t, { "deep.while": text }) });
    t.like(result, { status: 0, stdout: `[L] ${expected}\n` });
  }
});

test("a very long program compiles and runs", (t) => {
  t.deepEqual(printed(`var n : int = 0\n${"n := n + 1\n".repeat(10_000)}output(L, n)`), [10_000]);
});

test("a loop of 10^8 iterations runs under a heap of 16 MB", async (t) => {
  const text = `var n : int = 0; var odd : bool = false; var limit : int
    while n < limit do { n := n + 1; if n % 2 == 1 then odd := true else odd := false }
    output(H, n); output(H, odd); output(L, n)`;
  const { code } = compile(text, { filename: "loop.while", target: "node", optimize: false });
  const args = ["--max-old-space-size=16", "loop.cjs", "--input", "limit=100000000", "--label", "limit=H"];
  const result = await node(args, { cwd: scratch(t, { "loop.cjs": code }) });
  t.like(result, { status: 3, stdout: "[H] 100000000\n[H] false\n" });
});
