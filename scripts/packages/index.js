// Compiles one use of each package in uses.json, and prints the table of docs/packages.md.
// Usage: npm run packages -- FOLDER [PATTERN]. The packages are installed in FOLDER.

import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { sizesOf } from "./sizes.js";
import { verdictOn } from "./verdict.js";

const LIMIT_MS = 20_000;
const LAUNCHER = fileURLToPath(new URL("../../bin/penstock.js", import.meta.url));

const [folderName, pattern = ""] = process.argv.slice(2);
if (!folderName) throw new Error("Name a folder in which to install the packages.");
const cwd = resolve(folderName);
const uses = Object.entries(JSON.parse(readFileSync(new URL("uses.json", import.meta.url), "utf8"))).filter(([spec]) =>
  new RegExp(pattern).test(spec),
);

mkdirSync(cwd, { recursive: true });
writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
const specs = uses.map(([spec]) => spec);
execFileSync("npm", ["install", "--ignore-scripts", "--no-audit", "--no-fund", "--silent", ...specs], { cwd });

function programOf(imports, use) {
  const [pause, kind] = use.includes("await") ? ["await ", "async "] : ["", ""];
  return `import { input, output } from "penstock";
${imports};
const use = ${kind}(x) => ${use};
output("public", ${pause}use(input("open")));
const hidden = ${pause}use(input("hidden"));
output("secret", hidden);
if (input("then") === "leak") output("public", hidden);
if (input("then") === "reuse") output("public", ${pause}use(input("open")));
`;
}

async function rowOf(spec, [imports, use]) {
  const name = spec.replace(/\W/g, "_");
  writeFileSync(join(cwd, `${name}.js`), programOf(imports, use));
  writeFileSync(join(cwd, `${name}.plain.js`), `${imports};\nexport default async (x) => ${use};\n`);
  const args = [LAUNCHER, "build", `${name}.js`, "--target", "module", "-o", `${name}.out.mjs`];
  const before = performance.now();
  const { status, signal, stderr } = spawnSync(process.execPath, args, { cwd, encoding: "utf8", timeout: LIMIT_MS });
  const seconds = ((performance.now() - before) / 1000).toFixed(1);
  if (signal) return [`not compiled in ${LIMIT_MS / 1000} s`];
  if (status !== 0) return [`refused: ${/error\[(.*?)\]/.exec(stderr)?.[1]}`];
  const load = (ending) => import(pathToFileURL(join(cwd, name + ending)));
  const [verdict, reuse] = await verdictOn(await load(".out.mjs"), (await load(".plain.js")).default);
  return [verdict, reuse, seconds, ...sizesOf(join(cwd, `${name}.js`), join(cwd, `${name}.out.mjs`))];
}

const HEAD = [
  "Package",
  "Result",
  "Public after secret",
  "Build, s",
  "Plain, kB",
  "Program, kB",
  "Runtime, kB",
  "Ratio",
];
const print = (cells) => console.log(`| ${HEAD.map((_, index) => cells[index] ?? "").join(" | ")} |`);
print(HEAD);
print(HEAD.map(() => "---"));
for (const [spec, use] of uses) print([spec, ...(await rowOf(spec, use))]);
