import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { format } from "node:util";
import test from "ava";
import { SourceMapConsumer } from "source-map";
import ts from "typescript";
import { compile } from "../../src/compile.ts";
import { ROOT } from "../support/cli.js";
import { front, MARKERS, placeOf, unmark } from "../support/front.js";
import { load } from "../support/load.js";

const FIXTURES = join(ROOT, "fixtures/typescript");
const readFile = (path) => readFileSync(path, "utf8");

/** Runs TypeScript's own output for a file and its imports. */
function runTranspiled(path, console, modules = new Map()) {
  if (modules.has(path)) return modules.get(path).exports;
  const module = { exports: {} };
  modules.set(path, module);
  const compilerOptions = { module: "commonjs", target: "es2022", esModuleInterop: true };
  const { outputText } = ts.transpileModule(readFile(path), { compilerOptions });
  const require = (specifier) => {
    const base = join(dirname(path), specifier);
    return runTranspiled([`${base}/index.ts`, base.replace(/js$/, "ts")].find(existsSync), console, modules);
  };
  new Function("module", "exports", "require", "console", `"use strict"; { ${outputText} }`)(
    module,
    module.exports,
    require,
    console,
  );
  return module.exports;
}

function printedBy(run) {
  const lines = [];
  run({ log: (...args) => lines.push(format(...args)) });
  return lines;
}

for (const name of readdirSync(FIXTURES).filter((name) => name.endsWith(".ts"))) {
  test(`${name} prints what TypeScript's output prints`, (t) => {
    const filename = join(FIXTURES, name);
    const { code, diagnostics } = compile(readFile(filename), { filename, readFile, target: "script" });
    t.deepEqual(diagnostics, []);
    t.deepEqual(
      printedBy((console) => load(code).start({ console })),
      printedBy((console) => runTranspiled(filename, console)),
    );
  });
}

const policy = { inputs: { pin: "secret" } };

/** For each code, programs that have that error at every `§`, and no other. */
const REFUSED = {
  "unsupported-typescript": [
    "§@sealed class A { §@bound m(§@inject a: 1) {} §accessor x = 1; }",
    "const page = §<p>Hello</p>;",
    "class A { b = §this.a + 1; c = () => this.a; constructor(private a: number) {} }",
    "export const a = () => {}; §export = a;",
  ],
  "syntax-error": [
    "let a: §= 1;",
    "export abstract {}§;",
    "const enum E { A } §E.A = 1;",
    'enum E { A = "a", §B }',
    "namespace N { const a = 1; §export default a; }",
    "const a = (b§: number);",
  ],
  "misplaced-tag": [
    "interface I { /** §@label secret */ a: 1 } /** §@label secret */ type T = 1; /** §@label secret */ declare const a: 1;",
    "class A { /** §@label secret */ declare a: 1; /** §@label secret */ m?(): void; n() {} }",
    "function f(/** §@label secret */ a: 1): void; function f(a) {}",
  ],
  "dynamic-code": ['function f<T>(a: T, b: Array<T>): T { return (§eval as any)("1"); }'],
  "unlisted-input": ['(§input<number>("pni" as const) satisfies number)!;'],
};

test("what is wrong is refused at its exact place", (t) => {
  for (const [code, programs] of Object.entries(REFUSED)) {
    for (const marked of programs) {
      const { text, places } = unmark(marked);
      const { diagnostics } = front(text + MARKERS, { policy, filename: "main.ts" });
      const found = diagnostics.map((diagnostic) => `${diagnostic.code} ${placeOf(diagnostic)}`);
      t.deepEqual(found.sort(), places.map((place) => `${code} ${place}`).sort(), marked);
    }
  }
});

test("a label holds wherever TypeScript lets it be written", (t) => {
  for (const text of [
    "/** @label secret */ const a: number = 1; console.log(a!);",
    "function f<T>(this: void, /** @label secret */ a?: T) { console.log(a); } f(1);",
    "/** @label secret */ export function f(): 1; export function f() { return 1; } console.log(f());",
    "const f = /** @label secret */ <T,>(a: T): T => a; console.log(f(1));",
    "class A { /** @label secret */ private readonly a: number = 1; } console.log(new A().a);",
    "class A { /** @label secret */ m(): 1; m() { return 1; } } console.log(new A().m());",
    "class A { constructor(/** @label secret */ private a = 1) { console.log(a); } } new A();",
    "class A { constructor(/** @label public */ public a: number) {} } new A(1).a = input('pin');",
    "namespace N { /** @label secret */ export const a = 1; } console.log(N.a);",
    "/** @label secret */ const a = 1; enum E { A = a, B } console.log(E.B);",
    "/** @label secret */ const enum E { A } enum F { B = E.A } console.log(F.B);",
    "enum E { A = input<number>('pin') } console.log(Object.keys(E));",
    "namespace N { export let a = 0; if (!input('pin')) a = 1; } console.log(N.a);",
    "(output as any)(<const>'public', (input satisfies unknown)(`pin` as string));",
  ]) {
    const { code, diagnostics } = compile(text + MARKERS, { policy, filename: "main.ts", target: "script" });
    if (code) t.throws(() => load(code).start({ inputs: { pin: 1 } }), { name: "FlowError" }, text);
    else t.deepEqual([...new Set(diagnostics.map(({ kind }) => kind))], ["flow"], text);
  }
});

test("types leave no trace in the code, and shift no place", async (t) => {
  const typed = `interface I { then(): Promise<I>; return: AbortSignal; get a(): Symbol }
const a: Array<I> = [input<I>("pin")!]; for (const b of a) console.log(b as I);${MARKERS}`;
  const blank = (text) => text.replace(/./g, " ");
  const plain = typed.replace(/^interface.*|: Array<I>|<I>|!| as I/g, blank);
  const [fromTyped, fromPlain] = [
    [typed, "a.ts"],
    [plain, "a.js"],
  ].map(([text, filename]) => compile(text, { filename }));
  t.is(fromTyped.code, fromPlain.code.replaceAll("a.js", "a.ts"));
  const map = await new SourceMapConsumer(fromTyped.map);
  t.deepEqual([map.sources, map.sourcesContent], [["a.ts"], [typed]]);
  t.is(fromTyped.map.mappings, fromPlain.map.mappings);
});

test("a file that tsc would make CommonJS imports CommonJS as tsc does", (t) => {
  const text = `import one, { two } from "./a.cjs"; import * as all from "./a.cjs"; all.bump(); console.log(one, two, all.two);`;
  const library = "Object.assign(exports, { __esModule: true, default: 1, two: 1, bump() { this.two++; } });";
  const options = { target: "script", readFile: (path) => (path === "a.cjs" ? library : undefined) };
  const { code } = compile(text, { ...options, filename: "main.ts" });
  t.deepEqual(
    printedBy((console) => load(code).start({ console })),
    ["1 2 2"],
  );
  t.is(compile(text, { ...options, filename: "main.mts" }).diagnostics[0].code, "missing-export");
});

test("a constant enum needs no object, and a string from another file has no reverse mapping", (t) => {
  const text = `import s from "./s.json"; const { S } = s; console.log(Late.A, Ambient.B); enum E { A = S } console.log(E);
    const enum Late { A = 1 } declare const enum Ambient { B = 2 }`;
  const files = { "s.json": '{ "S": "s" }' };
  const { code } = compile(text, { filename: "main.mts", readFile: (path) => files[path], target: "script" });
  t.deepEqual(
    printedBy((console) => load(code).start({ console })),
    ["1 2", "{ A: 's' }"],
  );
});

test("the host and the program are both checked against types that are stated once", (t) => {
  const [filename, host, generated] = ["program.ts", "host.ts", "program.out.d.ts"].map((name) =>
    join(FIXTURES, "typed", name),
  );
  const policy = { host: { track: {}, rate: { async: true } } };
  const { declarations } = compile(readFile(filename), { filename, readFile, policy });
  t.notRegex(declarations, /\bimport\b/);

  const paths = { penstock: [join(ROOT, "src/markers.ts")] };
  const json = { strict: true, module: "nodenext", lib: ["es2015"], types: [], skipDefaultLibCheck: true, paths };
  const { options } = ts.convertCompilerOptionsFromJson(json, ROOT);
  const files = ts.createCompilerHost(options);
  files.readFile = (path) => (join(path) === generated ? declarations : ts.sys.readFile(path));
  files.fileExists = (path) => join(path) === generated || existsSync(path);
  const problems = ts.getPreEmitDiagnostics(ts.createProgram([filename, host], options, files));
  t.is(ts.formatDiagnostics(problems, files), "");
});

test("an input has the type that its read gives it, and a package's type is imported", (t) => {
  const text = `import type { Id } from "ids"; import type { Lost } from "./lost.js";
    const a: Id = input("a"); input<string>("b"); input("c") as Lost<1>;`;
  const { declarations } = compile(text + MARKERS, { filename: "main.ts" });
  t.regex(declarations, /import type \{ Id as Id \} from "ids";/);
  t.regex(declarations, /a\?: Id \|[^]*b\?: string \|[^]*c\?: Unknown<1> \|/);
});
