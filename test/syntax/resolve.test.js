// The resolver against Node's own answers, over a tree on disk.

import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, realpathSync, symlinkSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import test from "ava";
import { Resolver } from "../../src/syntax/javascript/resolve.ts";
import { scratch } from "../support/cli.js";
import { front } from "../support/front.js";

const FILES =
  `a.js a.json b.json lib.js lib/index.js lib/deep/x.js data/index.json v1.2/index.js x.y.js a%20b.js sp ace.js
  sub/start.js`.split(/(?<!sp)\s+/);
const PARTS = "index.js a.js b.js c.js d/a.js d/b.js d/e/a.js d/index.js".split(" ");

const PACKAGES = {
  plain: {},
  string: { exports: "./a.js" },
  "@scope/name": { exports: { ".": "./a.js", "./b": "./b.js", "./*": "./d/*.js" } },
  order: {
    exports: { "./x/*": "./d/*.js", "./*/e/a": "./b.js", "./*": "./c.js", "./x/*.js": "./*.js", "./x/b": null },
  },
  nested: {
    exports: { import: { worker: "./a.js" }, require: { types: "./a.js", default: "./b.js" }, default: "./c.js" },
  },
  hidden: { exports: { ".": { import: null, default: "./a.js" }, "./*": "./*.js", "./d/*": null } },
  lists: { exports: { ".": ["a.js", { worker: "./a.js" }, "./b.js"], "./a": [], "./b": [null, "./c.js"] } },
  invalid: { exports: { ".": "../plain/a.js", "./a": "a.js", "./b": "./d/../a.js", "./x/*": "./d/*.js" } },
  mixed: { exports: { ".": "./a.js", import: "./b.js" } },
  node: { exports: { browser: "./a.js", node: { import: "./b.js", require: "./c.js" } } },
  gone: { main: "gone.js", module: "lost.js" },
  lost: { main: "./a", module: "lost.js" },
  folder: { main: "d/" },
  dot: { main: ".", exports: null },
};

const SUBPATHS = [
  "",
  "/a",
  "/b",
  "/a.js",
  "/d/a",
  "/x/a",
  "/x/b",
  "/x/a.js",
  "/x/e/a",
  "/x/../a",
  "/x/%2e%2e/a.js",
  "/d/",
];

const SPECIFIERS = [
  ...["./a", "./a.js", "./b", "./lib", "./lib/", "./lib/.", "./lib/deep/..", "./lib/deep/x", "./data", "./v1.2"],
  ...["./x.y", "./sp%20ace.js", "./a%2520b.js", "./a.js?q", "./a.js#h", "./a.js/", "./sub", "./none", "./alias.js"],
  ...["app", "app/deep/x", "app/lib.js", "#a", "#deep/x", "#package", "#kind", "#none", "#", "linked", "none"],
  ...Object.keys(PACKAGES).flatMap((name) => SUBPATHS.map((subpath) => name + subpath)),
];

const STORE = "node_modules/.pnpm";

const TREE = {
  ...Object.fromEntries(FILES.map((name) => [name, ""])),
  "package.json": JSON.stringify({
    name: "app",
    exports: { ".": "./a.js", "./deep/*": "./lib/deep/*.js" },
    imports: {
      "#a": "./a.js",
      "#deep/*": "./lib/deep/*.js",
      "#package": "@scope/name/b",
      "#kind": { import: "./a.js", require: "./lib.js" },
    },
  }),
  "sub/package.json": '{ "main": "start" }',
  ...Object.fromEntries(
    Object.entries(PACKAGES).flatMap(([name, manifest]) => [
      [`node_modules/${name}/package.json`, JSON.stringify(manifest)],
      ...PARTS.map((part) => [`node_modules/${name}/${part}`, ""]),
    ]),
  ),
  [`${STORE}/linked/node_modules/linked/index.js`]: "",
  [`${STORE}/inner/node_modules/inner/index.js`]: "",
};

const LINKS = {
  "alias.js": "a.js",
  "node_modules/linked": `${STORE}/linked/node_modules/linked`,
  [`${STORE}/linked/node_modules/inner`]: `${STORE}/inner/node_modules/inner`,
};

/** Prints the path that each request leads to, or `null`. */
const ASK_NODE = `
import { statSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
const answers = JSON.parse(process.argv[1]).map(([specifier, from, kind]) => {
  try {
    if (kind === "require") return createRequire(from).resolve(specifier);
    const url = new URL(import.meta.resolve(specifier, pathToFileURL(from)));
    return statSync(url).isFile() ? fileURLToPath(url) + url.search + url.hash : null;
  } catch {
    return null;
  }
});
console.log(JSON.stringify(answers));`;

test("every file that Node finds is found, and no other where Node has the last word", (t) => {
  const folder = scratch(t, TREE);
  for (const [link, target] of Object.entries(LINKS)) {
    mkdirSync(dirname(join(folder, link)), { recursive: true });
    symlinkSync(join(folder, target), join(folder, link));
  }
  const main = join(folder, "main.js");
  const requests = [
    ...SPECIFIERS.map((specifier) => [specifier, main]),
    ...["inner", "plain", "#a", "app"].map((name) => [name, join(folder, LINKS["node_modules/linked"], "index.js")]),
  ].flatMap((request) => ["import", "require"].map((kind) => [...request, kind]));
  const flags = ["--experimental-import-meta-resolve", "--no-warnings", "--input-type=module"];
  const answers = JSON.parse(execFileSync(process.execPath, [...flags, "-e", ASK_NODE, JSON.stringify(requests)]));

  const resolver = new Resolver(main, { readFile: (path) => readFileSync(path, "utf8"), realPath: realpathSync });
  const differences = requests.flatMap(([specifier, from, kind], index) => {
    const { path = null } = resolver.resolve(specifier, from, kind);
    // An import may leave out what `require` may, as it may for a bundler.
    const expected = answers[index] ?? (kind === "import" && !specifier.startsWith("hidden") && answers[index + 1]);
    return path === (expected || null) ? [] : [`${kind} ${specifier}: ${path && relative(folder, path)}`];
  });
  t.deepEqual(differences, []);
  t.true(answers.filter(Boolean).length > 100);
});

/** What a request leads to among empty files and these others. */
function resolved(specifier, names, { from = "main.js", kind = "import", files = {}, ...access } = {}) {
  const readFile = (path) => files[path] ?? (names.split(" ").includes(path) ? "" : undefined);
  const found = new Resolver(from, { readFile, ...access }).resolve(specifier, from, kind);
  return found.path ? `${found.path} ${found.format}` : found;
}

test("conditions and fields favour the file that means the same everywhere", (t) => {
  const names = "node_modules/p/a.js node_modules/p/b.js";
  for (const [manifest, kind, expected] of [
    [{ exports: { node: "./a.js", browser: "./a.js", default: "./b.js" } }, "import", "b.js ambiguous"],
    [{ exports: { browser: "./a.js" }, type: "module" }, "import", "a.js module"],
    [{ module: "a.js", main: "b.js", type: "commonjs" }, "import", "a.js ambiguous"],
    [{ module: "a.js", main: "b.js" }, "require", "b.js ambiguous"],
  ]) {
    const files = { "node_modules/p/package.json": JSON.stringify(manifest) };
    t.is(resolved("p", names, { kind, files }), `node_modules/p/${expected}`);
  }
});

test("a TypeScript file stands for its output, and comes first for another", (t) => {
  t.is(resolved("./a.js", "a.ts"), "a.ts ambiguous");
  t.is(resolved("./a.mjs", "a.ts a.mts"), "a.mts module");
  t.is(resolved("./a", "a/index.ts"), "a/index.ts ambiguous");
  t.is(resolved("./a.js", "a.js a.ts"), "a.js ambiguous");
  t.is(resolved("./a.js", "a.js a.ts", { from: "main.ts" }), "a.ts ambiguous");
  t.is(resolved("./.env", ".env", { kind: "require" }), "missing");
});

test("a package that hides a file, or whose manifest is broken, is not guessed at", (t) => {
  for (const [manifest, message] of [
    ['{ "exports": { "./a": "./a.js" } }', 'does not export "." for `import`'],
    ['{ "main": "a.js", }', "is not valid JSON"],
  ]) {
    const files = { "node_modules/p/package.json": manifest, "node_modules/p/index.js": "" };
    const [{ code, notes }] = front('import "p";', { files }).diagnostics;
    t.deepEqual([code, notes], ["module-not-found", [{ message: `node_modules/p/package.json ${message}.` }]]);
  }
});

test("the host's resolver is asked first", (t) => {
  const resolve = (specifier) => ({ a: "b.cjs", "./b.cjs": false, made: { path: "made", text: "" } })[specifier];
  const answers = ["a", "./b.cjs", "made", "./b"].map((specifier) => resolved(specifier, "b.cjs", { resolve }));
  t.deepEqual(answers, ["b.cjs commonjs", "unsupported", "made module", "b.cjs commonjs"]);
});
