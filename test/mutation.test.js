// Whatever text it is given, `compile` answers with code or with placed errors. It never throws, and a hang would
// meet the test runner's time limit.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import fc from "fast-check";
import { parseInputs } from "../runtime/node/json.ts";
import { compile } from "../src/compile.ts";
import { Diagnostics } from "../src/diagnostics/diagnostic.ts";
import { readPolicy } from "../src/policy/read.ts";
import { traceWhile } from "../src/reference/index.ts";
import { ROOT } from "./support/cli.js";
import { parameters } from "./support/parameters.js";

const seed = (name) => readFileSync(join(ROOT, "fixtures/mutation", name), "utf8");
const [helpers, policy] = ["helpers.js", "penstock.json"].map(seed);
const readFile = (path) => (path.endsWith("helpers.js") ? helpers : undefined);

const ODDITIES = [
  ..."\0\r\ufeff\u2028\\`'\"@#😀",
  "\ud800",
  "/*",
  "*/",
  "${",
  "__proto__",
  "constructor",
  "1e999",
  "null",
];

const kindOf = (token) => (/^[\p{L}_]/u.test(token) ? "word" : /^\d/.test(token) ? "number" : "other");

/** Edits of whole tokens and lines, since they get past the parser far more often than edits of characters. */
const EDITS = [
  (tokens, at) => tokens.toSpliced(at, 1),
  (tokens, at, other) => tokens.toSpliced(at, 0, tokens[other]),
  (tokens, at, other) => tokens.toSpliced(at, 0, ODDITIES[other % ODDITIES.length]),
  (tokens, at, other) => tokens.toSpliced(at, other % 12),
  (tokens, at, other) =>
    tokens.toSpliced(
      at,
      0,
      tokens
        .slice(at, at + 1 + (other % 4))
        .join("")
        .repeat(other * 4),
    ),
  ...Array(4).fill((tokens, at, other) => {
    const alike = tokens.filter((token) => kindOf(token) === kindOf(tokens[at]));
    return tokens.with(at, alike[other % alike.length]);
  }),
  ...Array(3).fill((tokens, at, other) => {
    const lines = tokens.join("").split(/(?<=\n)/);
    return lines.toSpliced(at % lines.length, other % 2, lines[other % lines.length]);
  }),
];

function mutations(original) {
  const edit = (text, [kind, at, other]) => {
    const tokens = text.match(/[\p{L}\d_]+\s*|[^]\s*/gu) ?? [""];
    return EDITS[kind](tokens, at % tokens.length, other % tokens.length).join("");
  };
  const edits = fc.array(fc.tuple(fc.nat(EDITS.length - 1), fc.nat(9999), fc.nat(9999)), {
    minLength: 1,
    maxLength: 2,
  });
  return fc.noBias(edits).map((list) => list.reduce(edit, original));
}

/** Returns whether the text was accepted. */
function answered(accepted, { diagnostics, sources }) {
  assert.equal(
    accepted,
    diagnostics.every(({ severity }) => severity !== "error"),
  );
  for (const { file, line, column, message } of diagnostics) {
    const lines = sources.get(file).split(/\r\n?|[\n\u2028\u2029]/);
    assert.ok(column >= 1 && column <= lines[line - 1].length + 1, `${line}:${column} is outside ${file}`);
    assert.doesNotMatch(message, /\[object Object\]/);
  }
  return accepted;
}

function compiles(text, options) {
  const result = compile(text, { ...options, readFile, target: "script" });
  // Only parsed: a mutant need not end.
  if (result.code) new Function(result.code);
  return answered(result.code !== undefined, result);
}

const READERS = {
  "program.js": (text) => compiles(text, { filename: "program.js", policy }),
  "program.while"(text) {
    const traced = traceWhile(text, { inputs: { n: 0 } });
    answered(traced.execution !== undefined, traced);
    return compiles(text, { filename: "program.while" });
  },
  "penstock.json"(text) {
    const diagnostics = new Diagnostics();
    const read = readPolicy(text, "penstock.json", diagnostics);
    return answered(read !== undefined, { diagnostics: diagnostics.list, sources: diagnostics.sources });
  },
};

for (const [name, accepts] of Object.entries(READERS)) {
  const original = seed(name);

  test(`${name} cut short gets an answer`, (t) => {
    t.true(accepts(original));
    // About 250 cuts, evenly spread.
    const stride = Math.ceil(original.length / 250);
    for (let end = 0; end < original.length; end += stride)
      t.notThrows(() => accepts(original.slice(0, end)), `${end}`);
  });

  test(`${name} mutated gets an answer`, (t) => {
    const verdicts = new Set();
    fc.assert(
      fc.property(mutations(original), (text) => void verdicts.add(accepts(text))),
      parameters(120),
    );
    t.is(verdicts.size, 2, "some mutants are accepted, and some are not");
  });
}

test("a huge misspelt name gets an answer, with no search for what was meant", (t) => {
  const name = "x".repeat(200_000);
  const results = [
    compile(`var ${name} : int = 0\n${name}y := 1`, { filename: "program.while" }),
    compile(`/** @label ${name}y */ let a;`, { policy: { lattice: [name] } }),
    compile("", { policy: { lattice: [name], console: `${name}y` } }),
  ];
  for (const { diagnostics } of results) {
    t.is(diagnostics.length, 1);
    t.notRegex(JSON.stringify(diagnostics), /Did you mean/);
  }
});

test("inputs that are not JSON are refused with the line of the fault", (t) => {
  const faults = [
    ...["hunter2", "'a'", "NaN", "01", "1.", "tru", '"\\x"', '"open', "// note", "\u00a01", "\\"],
    ...["[1,]", "[1 2]", "[1}", '{"a"}', '{"a":1,}', "{a:1}", "{1:1}", "1}}", ",", ":"],
  ];
  const lineOf = (text) => t.throws(() => parseInputs(text), { message: "The inputs are not valid JSON." }).line;
  for (const fault of faults) t.is(lineOf(`{"a": ["]\\"", {}, [], -1e3],\r\n"b":\n${fault},\n"c": 1}`), 3, fault);
  t.deepEqual(["", '{\n"a":\n\n', '{\n\n"a', "{}\n{}"].map(lineOf), [1, 2, 3, 2]);
});
