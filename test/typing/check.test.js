import test from "ava";
import { Diagnostics } from "../../src/diagnostics/diagnostic.ts";
import { SourceFile } from "../../src/diagnostics/source.ts";
import { lowerWhile } from "../../src/syntax/while/index.ts";
import { checkTypes } from "../../src/typing/check.ts";
import { front, MARKERS, placeOf, unmark } from "../support/front.js";

const policy = {
  lattice: ["L < M < H", "L < N < H"],
  inputs: { pin: "H", free: "?", user: { name: "L", home: { city: "L", "*": "M" }, "*": "H" }, list: { "*": "H" } },
  host: { track: {}, verify: { accepts: "H", returns: "M" } },
  exports: { f: { params: ["H"] } },
  declassify: [{ from: "M", to: "L" }],
};

/** `@H` is short for a tag. */
const expand = (text) => text.replace(/@([LMNH])\b/g, "/** @label $1 */");

const STORE = "@L let l; @M let m; @N let n; @H let h; let q;\n";

const check = (text) => front(text + MARKERS, { policy }).diagnostics;

/** Each `§` is the place of an error, and there are no others. */
const CASES = {
  assignments: "h = l; h = m; l = q; q = h; l = 1; §l = h; §m = n; §l += m; l++; §l = q = h;",
  declarations: "@L const §a = h, b = 1; if (h) { @L const c = 1; } @L var §d = m; @L const { §e } = h, [§g] = h;",
  "the consistent join": "l = q + m; §l = q + h; §m = m + n; §l = m + n + q; l = m + (n + q); §l = `${1}${-m}`;",
  "choices join their test": "§l = m ? 1 : 2; §l = 1 ? 2 : m; §l = m && 1; §l = 1 ?? m; l = (h, 1); l = void h;",
  branches: "if (h) §l = 1; else §l++; if (m) h = 1; if (h) q = 1; if (q) l = 1; if (m) if (n) §m = 1; l = 1;",
  "an unknown guard hides all but the top": "if (q) if (m) l = 1; if (q) if (h) §l = 1;",
  "branches in expressions": "h && (§l = 1); h ? §l++ : 0; h ||= §l = 1; h?.[§l++]; const { a = §l++ } = h;",
  loops: "while (m) §l++; do §l++; while (m); for (l = 0; §l++ < m; §l++); for (const x of m) §l++; for (q in m) §l++;",
  "loop variables": "for (@L const §x of h); for (@L const x of q);",
  switches:
    "switch (m) { case l++: §l++; case §l++: } switch (1) { case 1: l++; break; case m: §l++; break; default: §l++; }",
  "a break": "while (q) { §l++; if (h) break; } l++; for (;;) { §l++; if (m) break; §l++; } l++;",
  "a continue":
    "for (;; l++) { l++; if (m) continue; §l++; } a: for (;;) { l++; for (;;) { §l++; if (m) continue a; } §l++; }",
  "a labelled block": "a: { l++; if (m) break a; §l++; } l++;",
  "a break from a switch": "switch (1) { case 1: if (m) break; case 2: §l++; break; case 3: l++; } l++;",
  "a return": "function a() { l++; if (m) return; §l++; } function b() { while (m) return; §l++; } a(); l++;",
  "an exit under an unknown guard": "function a() { if (q) return; l++; if (m) §l++; }",
  "a throw and a finally":
    "function a() { if (h) throw 1; l++; try { if (h) return; } catch { l++; } finally { l++; } §l++; }",
  "a function starts at the bottom pc": "if (h) { q = () => l++; q(); }",
  casts: 'cast(l, "H"); cast(q, "L"); §cast(m, "L"); l = cast(h, "?"); §l = cast(1, "M"); if (h) cast(1, "L");',
  declassify:
    'l = declassify(m, "L"); declassify(q, "L"); §declassify(h, "L"); §declassify([n], "L"); if (m) §l = declassify(1, "L");',
  outputs:
    '§output("L", m); output("H", m); output("L", q); if (m) §output("L", 1); §console.log(1, m); §host.track(m);',
  "outputs look inside literals":
    '§output("L", { a: [m] }); §console.log([...h]); §output("L", { [m]: 1 }); l = [h]; l = { h }.l;',
  "a replaced property does not count":
    'output("L", { a: h, a: 1 }); output("L", { a: h, ...q }); output("L", { ...h, a: 1 });',
  inputs: `§l = input("pin"); l = input("free"); l = input("user").name; §l = input("user").pay; l = input("user").home.city;
    §l = input("user").home.street; §output("L", input("user")); l = input("user"); l = input("list").length;
    §l = input("list")[0]; @L const { name, §pay } = input("user"); output("L", { ...input("user"), pay: 0 });`,
  "host results": "m = host.verify(h); §l = host.verify(1);",
  "reads through a reference": "§l = h.a; l = m.a; §l = q[h]; §l = h.trim(); §l = h?.a; l = q.f(h); §l = new h();",
  Math: "§l = Math.max(1, m); §l = Math.PI * m; l = Math.abs(q);",
  results: `@L function a() { §return m; } @L function b() { if (m) §return 1; §return 2; } @M function c() { return l; }
    §l = c(); const d = @M () => 1; §l = d(); let e = @M () => 1; e = q; l = e(); @H const g = () => 1; §l = g();`,
  arguments: `function a(@L x, @M y = 1, z) {} a(§m, §n, h); a(...q, h); if (h) a(1); class A { constructor(@L x) {} } new A(§h);
    class B extends A { constructor() { super(§h); } }`,
  fields: `class A { @L §a = m; @M #b = 1; @L §static c = m; @M d; e = h;
    m(o) { §this.a = m; §l = this.#b; §o.#b = h; if (m) §this.a++; l = this.e; o.a = h; } }
    class B extends A { a; m() { this.a = h; §l = this.d; } } §A.c = h;`,
  exports: "@H export §function f(@L §x) {}",
};

for (const [name, marked] of Object.entries(CASES)) {
  test(name, (t) => {
    const { text, places } = unmark(expand(STORE + marked));
    const diagnostics = check(text);
    t.deepEqual(diagnostics.map(placeOf), places);
    t.true(diagnostics.every(({ kind }) => kind === "flow"));
  });
}

test("turning an annotation into ? adds no error", (t) => {
  for (const marked of Object.values(CASES)) {
    const { text, places } = unmark(expand(STORE + marked));
    for (const { index } of text.matchAll(/(?<=@label )\w/g)) {
      const added = check(`${text.slice(0, index)}?${text.slice(index + 1)}`).map(placeOf);
      t.deepEqual(
        added.filter((place) => !places.includes(place)),
        [],
        marked,
      );
    }
  }
});

test("an error names both labels, and shows the source, the branch and the sink", (t) => {
  const [explicit, implicit] = check(expand('@L let l;\nl = input("pin");\n@M let m;\nif (m)\n  l = 1;'));
  const notesOf = ({ notes }) => notes.filter(({ line }) => line).map(({ line, message }) => `${line} ${message}`);
  t.is(explicit.message, "A value labelled H cannot flow to the variable `l`, which is L.");
  t.deepEqual(notesOf(explicit), ['2 The input "pin" is H.', "1 The variable `l` is declared L here."]);
  t.is(implicit.message, "Whether this runs depends on M data, but the variable `l` is L.");
  t.deepEqual(notesOf(implicit), [
    "3 The variable `m` is M.",
    "4 This branch decides by it.",
    "1 The variable `l` is declared L here.",
  ]);
});

test("the same rules check the paper's notation", (t) => {
  const { text, places } = unmark(`lattice L < M < H;
    var h : bool^H = true; var m : bool^M = true; var l : bool^L = true; var y : bool^? [M, H] = true;
    l := y; l := y && m; §l := y && h; if m then §l := true; while h do §output(M, 1); output(L, h :: bool^?)`);
  const diagnostics = new Diagnostics();
  checkTypes(lowerWhile(new SourceFile("a.while", text), diagnostics), diagnostics);
  t.deepEqual(diagnostics.list.map(placeOf), places);
});
