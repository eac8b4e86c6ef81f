// Packages from npm, compiled as they are published.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { compile } from "../src/compile.ts";
import { ROOT } from "./support/cli.js";
import { load } from "./support/load.js";

const drain = (queue) => Array.from({ length: queue.length }, () => queue.pop());

/** A package, a use of it on one argument, and two arguments that give different results. */
const USES = [
  ["camelcase", (pkg, text) => pkg.default(text), "foo-bar_baz 2x", "XMLHttp request"],
  ["change-case", (pkg, text) => [pkg.snakeCase(text), pkg.capitalCase(text)], "fooBar 12", "TestV2"],
  ["crc/calculators/crc32", (pkg, text) => pkg.default(new TextEncoder().encode(text)), "hunter2", "naïve"],
  ["d3-format", (pkg, amount) => [pkg.format("$,.2f")(amount), pkg.format(".3s")(amount)], 61_000.5, -0.004],
  ["double-metaphone", (pkg, name) => pkg.doubleMetaphone(name), "Schmidt", "Xavier"],
  ["escape-goat", (pkg, text) => pkg.htmlUnescape(pkg.htmlEscape(text) + "&amp;"), "<a href='x'>", "plain"],
  [
    "flatqueue",
    (pkg, priorities) => {
      const queue = new pkg.default();
      priorities.forEach((priority, id) => queue.push(id, priority));
      return drain(queue);
    },
    [5, 1, 4],
    [1, 2, 3, 0],
  ],
  ["ibantools", (pkg, iban) => pkg.validateIBAN(iban), "NL91ABNA0417164300", "NL91ABNA0417164301"],
  ["indent-string", (pkg, text) => pkg.default(text, 2), "a\n\nb", "c"],
  ["leven", (pkg, word) => pkg.default(word, "sitting"), "kitten", "sitting"],
  ["markdown-table", (pkg, rows) => pkg.markdownTable(rows, { align: "r" }), [["pay"], ["61000"]], [["a", "b"]]],
  ["pretty-bytes", (pkg, size) => pkg.default(size), 1337, 5e12],
  ["pretty-ms", (pkg, time) => pkg.default(time, { verbose: true }), 1_337_000_000, 95],
  ["stemmer", (pkg, word) => pkg.stemmer(word), "considerations", "detestable"],
  ["tinyqueue", (pkg, items) => drain(new pkg.default([...items], (a, b) => b - a)), [3, 9, 1], [2, 8]],
];

function build(name, use, selfCheck) {
  const source = `
    import { output } from "penstock";
    import * as pkg from "${name}";
    const drain = ${drain};
    const use = ${use};
    export function compute(argument) { return use(pkg, argument); }
    export function publish(argument) { output("public", use(pkg, argument)); }`;
  const { code, diagnostics } = compile(source, {
    filename: join(ROOT, "program.js"),
    policy: { exports: { compute: { returns: "?" }, publish: {} } },
    selfCheck,
    readFile: (path) => readFileSync(path, "utf8"),
  });
  if (!code) throw new Error(diagnostics.map(({ file, line, message }) => `${file}:${line} ${message}`).join("\n"));
  return import(`data:text/javascript,${encodeURIComponent(code)}`);
}

for (const [name, use, ...args] of USES) {
  test(`${name} gives its own results, which are as secret as its argument`, async (t) => {
    const [pkg, { start, labelled }] = await Promise.all([import(name), build(name, use)]);
    const expected = args.map((argument) => use(pkg, argument));
    t.notDeepEqual(expected[0], expected[1]);
    args.forEach((argument, index) => {
      const { value, label } = start().compute(labelled(argument, "secret"));
      t.deepEqual({ value, label }, { value: expected[index], label: "secret" });

      const outputs = [];
      const app = start({ onOutput: (_label, output) => outputs.push(output) });
      app.publish(argument);
      t.throws(() => app.publish(labelled(argument, "secret")), { name: "FlowError" });
      t.deepEqual(outputs, [expected[index]]);
    });
    const checking = (await build(name, use, true)).start();
    t.deepEqual(
      args.map((argument) => checking.compute(argument).value),
      expected,
    );
  });
}

test("the examples: a real package is proved to keep a secret, and one that tries to send it away is stopped", (t) => {
  const readFile = (path) => readFileSync(path, "utf8");
  const inputs = { iban: "NL91ABNA0417164300" };
  const [honest, thief] = ["validate.js", "format.js"].map((name) => {
    const [filename, policy] = [name, "penstock.json"].map((file) => join(ROOT, "examples/packages", file));
    return compile(readFile(filename), { filename, policy: readFile(policy), target: "script", readFile });
  });
  const outputs = [];
  const onOutput = (label, value) => outputs.push(`${label} ${value.event ?? value}`);
  t.is(honest.checks, 0);
  load(honest.code).start({ inputs, onOutput });
  t.throws(() => load(thief.code).start({ inputs, onOutput }), { name: "FlowError" });
  t.deepEqual(outputs, ["secret NL91 ABNA 0417 1643 00", "public One account was checked.", "public loaded"]);
});
