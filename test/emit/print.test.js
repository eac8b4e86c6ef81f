import { readFileSync } from "node:fs";
import { runInThisContext } from "node:vm";
import { parse } from "acorn";
import test from "ava";
import fc from "fast-check";
import { SourceFile } from "../../src/diagnostics/source.ts";
import { print } from "../../src/emit/print.ts";
import { placed } from "../support/unit.js";

const read = (text) => parse(text, { ecmaVersion: "latest", sourceType: "module" });
const fresh = (hint) => `$${hint}`;
const printed = (tree) => {
  const { constants, code } = print(tree, fresh);
  return [...constants, code].join("\n");
};

/** A tree without what printing may change: positions, spellings, and braces around a lone first arm. */
const essence = (tree) =>
  JSON.stringify(tree, function (key, value) {
    if (["start", "end", "raw", "shorthand"].includes(key)) return undefined;
    if (key === "consequent" && value.type === "BlockStatement" && value.body.length === 1) return value.body[0];
    return typeof value === "bigint" ? `${value}n` : value;
  });

const BINARY = "+ - * / % ** < <= > >= == !== << >>> & | ^ && || ?? in instanceof".split(" ");

/** Each part is parenthesised, so that any of them may stand anywhere and the printer must find what is needed. */
const { statement } = fc.letrec((tie) => {
  const form = (...templates) =>
    fc.tuple(fc.constantFrom(...templates), fc.constantFrom(...BINARY)).chain(([template, operator]) => {
      const holes = [...template.matchAll(/[ES]/g)].map(([hole]) => tie(hole === "E" ? "expression" : "statement"));
      return fc
        .tuple(...holes)
        .map((parts) =>
          template
            .replace("@", operator)
            .replace(/[ES]/g, (hole) => (hole === "E" ? `(${parts.shift()})` : parts.shift())),
        );
    });
  const depth = { maxDepth: 5, depthSize: "large", depthIdentifier: "tree" };
  return {
    expression: fc.oneof(
      depth,
      fc.constantFrom(
        "a",
        "1",
        "1.5",
        "2n",
        '"s"',
        "/r/g",
        "null",
        "this",
        "{}",
        "[]",
        "class {}",
        "function () {}",
        "{ a }",
      ),
      form("E @ E"),
      form("-E", "+E", "!E", "typeof E", "--E.a", "E.a++", "delete E.a", "E ? E : E", "E, E", "a = E", "E.a ??= E"),
      form("E.a", "E[E]", "E(E)", "new E(...E)", "E?.a", "E?.a.b", "E?.(E)", "E?.[E]", "E`t${E}`", "`\\`$\\{${E}\\n`"),
      form("() => E", "(a = E) => { S }", "{ a } = E", "[a, , ...b] = E", "{ [E]: E, ...E }", "[, E, ,]"),
      form(
        "class extends E { static a = E; #p; m() { return #p in E; } }",
        "async () => (await E) @ E",
        "function* () { yield E; }",
      ),
    ),
    statement: fc.oneof(
      depth,
      fc.constantFrom(";", "{}", "a;"),
      form(
        "E;",
        "{ const a = E; S }",
        "throw E;",
        "try { S } catch { S } finally { S }",
        "switch (E) { case E: S default: S }",
      ),
      form(
        "if (E) S",
        "if (E) { S } else S",
        "while (E) S",
        "do S while (E);",
        "for (let i = E; E; E) S",
        "for (E;;) S",
      ),
      form("for (const x of E) S", "for (E.a in E) S"),
    ),
  };
});

test("parsing what was printed gives the same tree", (t) => {
  fc.assert(
    fc.property(statement, (text) => {
      const tree = read(text);
      return essence(read(printed(tree))) === essence(tree);
    }),
    { seed: 1, numRuns: 1200 },
  );
  const real = read(readFileSync(new URL(import.meta.resolve("acorn")), "utf8").replaceAll("<!--", "<--"));
  t.true(essence(read(printed(real))) === essence(real));
});

const literal = (value) => ({ type: "Literal", value });
const name = (text) => ({ type: "Identifier", name: text });
const binary = (operator, left, right) => ({ type: "BinaryExpression", operator, left, right });
const member = (object, key) => ({ type: "MemberExpression", object, property: name(key), computed: false });
const call = (callee, ...args) => ({ type: "CallExpression", callee, arguments: args });
const evaluate = (node) => {
  const { constants, code } = print(node, fresh);
  return runInThisContext(`{ ${constants.join("")} ((NaN, Infinity, undefined) => (${code}))(1, 2, 3) }`);
};

test("built literals keep their values in every position", (t) => {
  for (const value of [-1, -0, 0, NaN, Infinity, -Infinity, 1e21, -1e-7, 5n, -5n, undefined, null]) {
    const two = typeof value === "bigint" ? 2n : 2;
    const key = { type: "Property", kind: "init", key: literal(value), value: literal(1) };
    t.is(evaluate({ ...literal(value), raw: "7" }), value);
    t.is(evaluate({ type: "UnaryExpression", operator: "-", prefix: true, argument: literal(value) }), -value);
    t.is(evaluate(binary("**", literal(value), literal(two))), value ** two);
    t.is(evaluate(binary("/", literal(two), literal(value))), two / value);
    t.deepEqual(evaluate({ type: "ObjectExpression", properties: [key] }), { [value]: 1 });
    if (value !== null && value !== undefined) t.is(evaluate(call(member(literal(value), "valueOf"))), value);
  }
});

test("a stale shorthand, a dangling else and a bare string keep their meaning", (t) => {
  for (const key of ["a", "__proto__"]) {
    const property = { type: "Property", kind: "init", shorthand: true, key: name(key), value: literal(null) };
    t.deepEqual(Object.entries(evaluate({ type: "ObjectExpression", properties: [property] })), [[key, null]]);
  }
  const [outer] = read("if (a) { while (b) if (c) d; } else e;").body;
  outer.consequent = outer.consequent.body[0];
  t.truthy(read(printed(outer)).body[0].alternate);
  t.is(printed({ type: "ExpressionStatement", expression: literal("use strict") }), '("use strict");');
});

const UNSAFE = /<\/?script|<!--|[\0\r\u2028\u2029]|sourceMappingURL(?<=#\s*sourceMappingURL)/i;

test("no text can break out of a script element or shift a line", (t) => {
  const pieces = [
    "</script>",
    "</ScRiPt",
    "<!--",
    "<script>",
    "\u2028",
    "\u2029",
    "\0",
    "\r",
    "\n",
    "\\",
    "`",
    "${",
    '"',
    "<",
    "\ud800",
    "é",
    "//# sourceMappingURL=x",
  ];
  const text = fc.array(fc.constantFrom(...pieces)).map((parts) => parts.join(""));
  const roundTrips = (node, value) => {
    const { code } = print(node, fresh);
    return !UNSAFE.test(code) && !code.includes("\n") && code.isWellFormed() && evaluate(node) === value;
  };
  const template = (cooked) => ({ type: "TemplateLiteral", quasis: [{ value: { cooked } }], expressions: [] });
  fc.assert(
    fc.property(text, (value) => roundTrips(literal(value), value) && roundTrips(template(value), value)),
    { seed: 2, numRuns: 500 },
  );
  for (const source of [
    "/[</script>]<!--/gi.source",
    "((s, a) => [s, s.raw, a, Object.isFrozen(s)])`</script>\\n${1}<!--\\u`",
  ]) {
    const node = read(source).body[0].expression;
    t.notRegex(printed(node), UNSAFE);
    t.deepEqual(evaluate(node), runInThisContext(source));
  }
});

test("a tagged template that had to be rewritten still passes the same strings each time", (t) => {
  const [first, second] = evaluate(read("[1, 2].map(() => ((s) => s)`<!--`)").body[0].expression);
  t.is(first, second);
});

const listed = ({ code, marks: { offsets, spans, exact } }) => ({
  code,
  marks: spans.map((at, index) => ({ at, offset: offsets[index], exact: exact[index] })),
});

test("a tree of any depth prints, with its marks in the right places", (t) => {
  const file = new SourceFile("deep.js", "");
  let tree = name("x");
  for (let level = 0; level < 20_000; level++)
    tree = { ...call(name(`f${level}`), tree, literal(0)), at: file.span(level) };
  const { code, marks } = listed(print(tree, fresh));
  const exact = marks.filter((mark) => mark.exact);
  t.is(exact.length, 20_000);
  t.true(exact.every(({ offset, at }) => code.startsWith(`f${at.start}(`, offset)));
  t.true(code.endsWith(`f0(x${", 0)".repeat(20_000)}`));
});

test("deep blocks do not grow quadratically", (t) => {
  let tree = { type: "BlockStatement", body: [] };
  for (let level = 0; level < 3000; level++) tree = { type: "BlockStatement", body: [tree] };
  t.true(print(tree, fresh).code.length < 3000 * 200);
});

test("a shared node is marked wherever it appears", (t) => {
  const [statement] = placed(new SourceFile("shared.js", "  f(1);")).body;
  const { code, marks } = listed(print({ type: "Program", body: [statement, statement] }, fresh));
  const starts = marks.filter(({ at }) => at.start === 2).map(({ offset }) => offset);
  t.deepEqual(starts, [0, code.lastIndexOf("f")]);
});
