import { readdirSync } from "node:fs";
import { stripVTControlCharacters } from "node:util";
import test from "ava";
import { catalogue } from "../src/diagnostics/catalogue.ts";
import { Renderer } from "../src/diagnostics/render.ts";

function render(source, report, options) {
  const base = { severity: "error", code: "code", message: "Wrong.", file: "a.js", line: 1, column: 1, notes: [] };
  return new Renderer(new Map([["a.js", source]]), options).render({ ...base, ...report });
}

/** The character that the first caret is under. */
function marked(text) {
  const lines = text.split("\n");
  const row = lines.findIndex((line) => line.endsWith("^"));
  return lines[row - 1][lines[row].length - 1];
}

test("the error and each placed note get a frame, and advice comes last", (t) => {
  const notes = [{ message: "It enters here.", file: "a.js", line: 1, column: 9 }, { message: "Do this." }];
  t.deepEqual(render("let a = 1;\r\nlet b = a;\r\nuse(b);\r\n", { line: 3, column: 5, notes }).split("\n"), [
    "a.js:3:5: error[code]: Wrong.",
    "  2 | let b = a;",
    "> 3 | use(b);",
    "    |     ^",
    "a.js:1:9: note: It enters here.",
    "> 1 | let a = 1;",
    "    |         ^",
    "help: Do this.",
    "",
  ]);
});

test("a place with no text to show gets no frame", (t) => {
  t.is(render("", { file: "other.js" }), "other.js:1:1: error[code]: Wrong.\n");
  t.is(render("", { line: 9, severity: "warning" }), "a.js:9:1: warning[code]: Wrong.\n");
});

test("a long line is cut around the place, and a long message at its end", (t) => {
  for (const before of [0, 99, 100, 119, 500_000]) {
    const source = `${"y".repeat(9000)}\n${"x".repeat(before)}@${"x".repeat(500_000)}\nz`;
    const text = render(source, { line: 2, column: before + 1, message: "m".repeat(100_000) });
    t.is(marked(text), "@");
    t.true(text.length < 2000);
  }
});

test("nothing from a source, a file name or a message drives the terminal", (t) => {
  const codes = "\x1b[2J\x07\b\x9b\u202e\0";
  const notes = [{ message: `${codes}\r\nfake`, file: codes, line: 1, column: 1 }];
  const text = render(`"${codes}" @`, { column: codes.length + 4, message: codes, notes });
  t.notRegex(text.replaceAll("\n", ""), /[\p{Cc}\p{Bidi_Control}]/u);
  t.notRegex(text, /^fake/m);
  t.is(marked(text), "@");
});

test("colour adds nothing but colour", (t) => {
  const coloured = render("const a = `b`;", {}, { colour: true });
  t.not(coloured, stripVTControlCharacters(coloured));
  t.is(stripVTControlCharacters(coloured), render("const a = `b`;", {}));
});

test("no two files of the catalogue define the same code", async (t) => {
  const folder = new URL("../src/diagnostics/codes/", import.meta.url);
  const modules = await Promise.all(readdirSync(folder).map((name) => import(new URL(name, folder).href)));
  const tables = modules.flatMap(Object.entries).filter(([name]) => name.endsWith("Codes"));
  const codes = tables.flatMap(([, table]) => Object.keys(table)).filter((code) => code in catalogue);
  t.deepEqual(codes.sort(), Object.keys(catalogue).sort());
});
