import test from "ava";
import { limits } from "../../src/core/limits.ts";
import { Diagnostics } from "../../src/diagnostics/diagnostic.ts";
import { SourceFile } from "../../src/diagnostics/source.ts";
import { lowerWhile } from "../../src/syntax/while/index.ts";
import { parseWhile } from "../../src/syntax/while/parse.ts";

function diagnose(text) {
  const diagnostics = new Diagnostics();
  lowerWhile(new SourceFile("program.while", text), diagnostics);
  return diagnostics.list;
}

const summary = (text) => diagnose(text).map(({ code, line, column }) => `${line}:${column} ${code}`);

function tree(text) {
  const program = parseWhile(new SourceFile("program.while", text), new Diagnostics());
  return JSON.parse(JSON.stringify(program, (key, value) => (key === "at" ? undefined : value)));
}

test("a line end separates commands as a semicolon does, and is otherwise space", (t) => {
  const expected = tree("var x : int^? [L, H] = 1; x := x + 1; if x > 1 then { skip } else { x := 0 }; skip");
  t.deepEqual(tree("var x : int\n[L, H]\n= 1\nx := x\n+ 1\nif x >\n1\nthen skip\nelse\nx := 0\nskip\n"), expected);
  t.deepEqual(tree("var x:int[L,H]=1;;{x:=x+1;}if x>1 then skip;else{x:=0}skip;"), expected);
});

test("an else belongs to the nearest if, and an arm is one command", (t) => {
  t.deepEqual(
    tree("if a then if b then skip else x := 1; x := 2"),
    tree("if a then { if b then skip else x := 1 }; x := 2"),
  );
});

test("a cast binds more loosely than any operator", (t) => {
  t.deepEqual(tree("x := a + b :: int :: int^H"), tree("x := (((a + b) :: int^?) :: int^H)"));
});

test("a byte-order mark, a shebang, comments and any line ending change nothing", (t) => {
  const lines = ["var größe : int = 1 // größer", "größe := 2", "output(L, größe)"];
  for (const end of ["\n", "\r\n", "\r", "\u2028"]) {
    for (const start of ["", "\ufeff", `#!/usr/bin/env penstock${end}`, `\ufeff#!penstock${end}`]) {
      t.deepEqual(tree(start + lines.join(end)), tree(lines.join("\n")));
    }
    t.deepEqual(summary([...lines, "  missing := 1"].join(end)), ["4:3 while-unknown-variable"]);
  }
});

test("an empty program, and very many comments, are fine", (t) => {
  for (const text of ["", "lattice A", "var x : int", "{}", "//\n".repeat(300_000)]) t.deepEqual(diagnose(text), []);
});

test("⊥ and ⊤ name the ends of a lattice, unless it declares them", (t) => {
  const channel = (text) =>
    lowerWhile(new SourceFile("p.while", text), new Diagnostics()).main.body[0].expression.label;
  t.is(channel("output(⊥, 1)"), 0);
  t.is(channel("output(⊤, 1)"), channel("output(H, 1)"));
  t.is(channel("lattice ⊤ < H; output(⊤, 1)"), 0);
});

test("a syntax error says what was expected, and where", (t) => {
  const cases = [
    ["x = 1", 1, 3, "Expected `:=`, but found `=`."],
    ["skip skip", 1, 6, "Expected `;` or a new line, but found `skip`."],
    ["if x skip", 1, 6, "Expected `then`, but found `skip`."],
    ["while x do {\n  skip\n\n", 2, 7, "Expected `}`, but the file ends."],
    ["skip }", 1, 6, "Expected a command, but found `}`."],
    ["output(?, 1)", 1, 8, "Expected the channel's static label, but found `?`."],
    ["x := 1^", 1, 8, "Expected a label or `?`, but the file ends."],
    ["var x : string", 1, 9, "Expected `bool` or `int`, but found `string`."],
    ["var x : int := 1", 1, 13, "Expected `=`, but found `:=`."],
    ["var x : int = y", 1, 15, "Expected `true`, `false` or an integer, but found `y`."],
    ["var if : int", 1, 5, "Expected a variable's name, but found `if`."],
    ["skip\nvar x : int", 2, 1, "A `var` declaration cannot come here."],
    ["x := 1.5", 1, 6, "`1.5` is not an integer that this language can hold."],
    ["x := 9007199254740992", 1, 6, "`9007199254740992` is not an integer that this language can hold."],
    ["x := a & b", 1, 8, "Unexpected character `&` (U+0026)."],
    ["x := 😀", 1, 6, "Unexpected character `😀` (U+1F600)."],
    ["skip\n#!late", 2, 1, "Unexpected character `#` (U+0023)."],
    ["\0", 1, 1, "Unexpected character U+0000."],
  ];
  for (const [text, line, column, message] of cases)
    t.like(diagnose(text), [{ kind: "syntax", line, column, message }]);
});

test("every error of names and base types is reported, once", (t) => {
  const text = `lattice low < high
var count : int = true
var count : int
var a : bool^hihg
var b : bool^? [high, low]
var c : bool^low [low, high]
cuont := a + 1
if 1 then b := !count else output(top, b == 1)
while -a do b := (count :: bool) && missing`;
  t.deepEqual(summary(text), [
    "2:19 while-type-mismatch",
    "3:5 while-duplicate-variable",
    "4:14 while-unknown-label",
    "5:16 while-empty-interval",
    "6:18 while-static-interval",
    "7:1 while-unknown-variable",
    "7:10 while-type-mismatch",
    "8:4 while-type-mismatch",
    "8:17 while-type-mismatch",
    "8:35 while-unknown-label",
    "8:45 while-type-mismatch",
    "9:8 while-type-mismatch",
    "9:7 while-type-mismatch",
    "9:19 while-type-mismatch",
    "9:37 while-unknown-variable",
  ]);
  const diagnostics = diagnose(text);
  t.true(diagnostics.every(({ kind }) => kind === "type"));
  t.is(diagnostics[2].notes.at(-1).message, "Did you mean `high`?");
  t.is(diagnostics[5].notes.at(-1).message, "Did you mean `count`?");
});

test("an order that is no lattice is refused, naming two labels", (t) => {
  t.like(diagnose("\nlattice L < A, L < B; output(A, 1)"), [{ code: "while-not-a-lattice", line: 2, column: 1 }]);
  t.regex(diagnose("lattice L < A, L < B")[0].message, /"A" and "B" have no join/);
  t.regex(diagnose("lattice A < B < A")[0].message, /cycle/);
});

test("past a limit comes a diagnostic, not a crash", (t) => {
  const many = 50_000;
  const texts = [
    `x := ${"(".repeat(many)}`,
    `x := ${"!".repeat(many)}x`,
    `x := 1${" + 1".repeat(many)}`,
    `x := 1${" :: int".repeat(many)}`,
    `x := ${"(".repeat(100)}1${`${" + 1".repeat(100)})`.repeat(100)}`,
    "{".repeat(many),
    "while x do ".repeat(many),
    "if x then ".repeat(many),
    "if x then skip else ".repeat(many),
    `lattice ${Array.from({ length: many }, (_, index) => `L${index}`).join(" < ")}`,
    " ".repeat(limits.fileSize + 1),
  ];
  for (const text of texts) t.like(diagnose(text), [{ kind: "limit" }], text.slice(0, 30));
});
