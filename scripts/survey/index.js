// Measures how much third-party code compiles unchanged and gives plain JavaScript's results.
// Usage: npm run survey -- FOLDER [PATTERN]. The corpus is installed in FOLDER; PATTERN picks files by path.

import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { inspect, isDeepStrictEqual } from "node:util";
import { buildSync } from "esbuild";
import { compile } from "../../src/compile.ts";
import { callsOf, trialsOf } from "./trials.js";

/** So that no large package outweighs the rest. */
const FILES_PER_PACKAGE = 50;

const [folderName, pattern = ""] = process.argv.slice(2);
if (!folderName) throw new Error("Name a folder in which to install the corpus.");
const folder = resolve(folderName);
const modules = join(folder, "node_modules");
const corpus = JSON.parse(readFileSync(new URL("corpus.json", import.meta.url), "utf8"));
const nameOf = (spec) => spec.slice(0, spec.lastIndexOf("@"));

function install() {
  if (Object.keys(corpus).every((spec) => existsSync(join(modules, nameOf(spec))))) return;
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), "{}");
  execFileSync("npm", ["install", "--ignore-scripts", ...Object.keys(corpus)], { cwd: folder, stdio: "inherit" });
}

/** The listed files, and those directly in the listed folders, thinned out evenly. */
function filesOf(spec) {
  const files = corpus[spec].flatMap((part) => {
    const path = join(modules, nameOf(spec), part);
    if (!statSync(path).isDirectory()) return [path];
    const names = readdirSync(path).sort();
    // Where a file comes in both forms, the `.js` one is CommonJS.
    const isModule = (name) =>
      name.endsWith(".mjs") || (name.endsWith(".js") && !names.includes(name.replace(/js$/, "mjs")));
    const isCollected = (name) => /^(index|cdn|fp|locale)\./.test(name);
    return names.filter((name) => isModule(name) && !isCollected(name)).map((name) => join(path, name));
  });
  const count = Math.min(files.length, FILES_PER_PACKAGE);
  return Array.from({ length: count }, (_, index) => files[Math.floor((index * files.length) / count)]);
}

const load = (code) => import(`data:text/javascript,${encodeURIComponent(code)}`);

/** Some packages are written for bundlers, and leave out the extensions that Node needs. */
const loadPlain = (file) =>
  import(pathToFileURL(file)).catch(() =>
    load(buildSync({ entryPoints: [file], bundle: true, format: "esm", write: false }).outputFiles[0].text),
  );

/** Every export is called on unknown data, which makes all of it reachable, and in each trial. */
const driverOf = (file, calls, trials) =>
  [
    `import * as subject from ${JSON.stringify(pathToFileURL(file).pathname)};`,
    ...calls.map((call, index) => `export function open${index}(...args) { return ${call("...args")}; }`),
    ...trials.map(({ text }, index) => `export function trial${index}() { return ${text}; }`),
  ].join("\n");

/** Every NaN reaches the host with the same bits, and float arrays are compared by their bytes. */
const withOneNaN = (value) =>
  value instanceof Float32Array || value instanceof Float64Array
    ? value.map((x) => (Number.isNaN(x) ? NaN : x))
    : value;

function mismatchOf(start, { text, expected }, index) {
  try {
    const actual = start({ reveal: true })[`trial${index}`]();
    return isDeepStrictEqual(actual, withOneNaN(expected))
      ? []
      : [`${text} gave ${inspect(actual)}, not ${inspect(expected)}`];
  } catch (error) {
    return [`${text} ended with ${error.code}: ${error.message}`];
  }
}

async function survey(file) {
  const subject = await loadPlain(file);
  const calls = callsOf(subject);
  if (calls.length === 0) return undefined;
  const trials = calls.flatMap((call) => trialsOf(subject, call));
  const { code, diagnostics } = compile(driverOf(file, calls, trials), {
    filename: join(folder, "driver.js"),
    readFile: (path) => readFileSync(path, "utf8"),
  });
  if (!code) {
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    const causes = new Map(errors.map((error) => [error.message, `${relative(modules, error.file)}:${error.line}`]));
    return { verdict: "refused", trials: 0, causes: [...causes].map(([message, place]) => `${message} (${place})`) };
  }
  const { start } = await load(code);
  const causes = trials.flatMap((trial, index) => mismatchOf(start, trial, index));
  return {
    verdict: causes.length > 0 ? "differs" : trials.length > 0 ? "agrees" : "untried",
    trials: trials.length,
    causes,
  };
}

// An asynchronous function may fail after its trial has been given up.
process.on("unhandledRejection", () => {});
install();
const totals = { agrees: 0, untried: 0, differs: 0, refused: 0 };
let calls = 0;
for (const file of Object.keys(corpus).flatMap(filesOf)) {
  if (!new RegExp(pattern).test(file)) continue;
  const result = await survey(file).catch((error) => ({ verdict: "differs", trials: 0, causes: [error.stack] }));
  if (!result) continue;
  totals[result.verdict]++;
  calls += result.trials;
  if (result.causes.length === 0) continue;
  console.log(`${result.verdict} ${relative(modules, file)}`);
  for (const cause of result.causes.slice(0, 5)) console.log(`    ${cause.replace(/\s+/g, " ").slice(0, 240)}`);
}
const files = Object.values(totals).reduce((sum, count) => sum + count);
console.log(`${files} files, of which ${files - totals.refused} compile; ${calls} calls compared.`, totals);
// A trial may have left a timer running.
process.exit();
