// Tests the package as users get it: installed outside the checkout, from `npm pack`. With `--git` it packs what a git URL
// of the working tree installs. It is apart from `npm test` because it needs the npm registry.

import assert from "node:assert/strict";
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { execute, ROOT, start, writeFiles } from "../test/support/cli.js";

const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const tool = (name) => join(ROOT, "node_modules/.bin", name);

const CONSUMER = {
  "package.json": JSON.stringify({ private: true, type: "module" }),
  "penstock.json": JSON.stringify({ inputs: { pin: "secret" }, exports: { twice: {} } }),
  "program.js": `
    import { input, output } from "penstock";
    output("secret", input("pin") + 1);
    export function twice(n) { return 2 * n; }`,
  "host.ts": `
    import { cast, input } from "penstock";
    import { compile } from "penstock/compiler";
    import { start } from "./program.out.js";

    export const typed = (): number => cast(input<number>("pin"), "secret");
    // @ts-expect-error: a label is a string
    export const mistyped = () => cast(1, 2);
    // @ts-expect-error: there is no such target
    export const misused = () => compile("", { target: "wasm" });
    // @ts-expect-error: the program has no such export
    export const missing = () => start().thrice(1);

    const line: number = compile("\\nlet = ;").diagnostics[0].line;
    console.log(line, start({ inputs: { pin: 1 } }).twice(21));`,
};

async function succeed(cwd, command, ...args) {
  const { status, stdout, stderr } = await execute(command, args, { cwd });
  assert.equal(status, 0, `${command} ${args.join(" ")}\n${stdout}${stderr}`);
  return stdout;
}

/** A git repository that holds the working tree as it is now. */
async function snapshot(folder) {
  const listed = await succeed(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  const files = listed.split("\0").filter((file) => file && existsSync(join(ROOT, file)));
  for (const file of files) cpSync(join(ROOT, file), join(folder, file));
  await succeed(folder, "git", "init", "--quiet");
  await succeed(folder, "git", "add", ".");
  const identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
  await succeed(folder, "git", ...identity, "commit", "--quiet", "--message", "Snapshot");
}

/** Gives the folder of the package, which installing has built from a clean checkout. */
async function installFromGit(folder) {
  const [repository, consumer] = [join(folder, "repository"), join(folder, "from-git")];
  await snapshot(repository);
  await install(consumer, `git+${pathToFileURL(repository)}`);
  return join(consumer, "node_modules", manifest.name);
}

/** Works on a copy with no scripts, since `npm pack` would build again beside the tests. */
async function pack(built, folder) {
  const release = join(folder, "release");
  for (const file of [...manifest.files, "README.md", "LICENSE"])
    cpSync(join(built, file), join(release, file), { recursive: true });
  writeFiles(release, { "package.json": JSON.stringify({ ...manifest, scripts: {} }) });
  await succeed(release, "npm", "pack", "--ignore-scripts");
  const tarball = join(release, `${manifest.name}-${manifest.version}.tgz`);
  await succeed(release, tool("publint"), "run", tarball, "--strict");
  await succeed(release, tool("attw"), tarball, "--profile", "esm-only");
  console.log("publint and @arethetypeswrong/cli accept the tarball");
  return tarball;
}

/** Gives the launcher, once it has run a program. */
async function install(folder, source) {
  writeFiles(folder, CONSUMER);
  await succeed(folder, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", source);
  const launcher = join(folder, "node_modules/.bin/penstock");
  assert.equal(await succeed(folder, launcher, "run", "program.js", "--input", "pin=41"), "[secret] 42\n");
  return launcher;
}

async function tryInstalled(folder, source) {
  const launcher = await install(folder, source);
  const penstock = (...args) => succeed(folder, launcher, ...args);
  const node = (...args) => succeed(folder, process.execPath, ...args);

  assert.equal(await penstock("--version"), `${manifest.version}\n`);
  await penstock("build", "program.js", "-o", "script.out.js");
  assert.equal(await node("script.out.js", "--input", "pin=41"), "[secret] 42\n");

  await penstock("build", "program.js", "-o", "program.out.js", "--target", "module");
  await succeed(folder, tool("tsc"), "host.ts", "--strict", "--module", "nodenext", "--skipDefaultLibCheck");
  assert.equal(await node("host.js"), "2 42\n");

  // Every entry point must load with none of the development dependencies.
  const entries = Object.keys(manifest.exports).filter((entry) => !entry.endsWith(".json"));
  await node("--input-type=module", "--eval", entries.map((entry) => `import "penstock${entry.slice(1)}";`).join(""));
  assert.ok(existsSync(join(folder, "node_modules/penstock/penstock.schema.json")));

  await tryPlayground(folder, launcher);
  console.log("From the tarball: it runs, builds, serves and has its types");
}

async function tryPlayground(cwd, launcher) {
  const server = start(launcher, ["playground", "--port", "0"], { cwd });
  try {
    const url = await announcedUrl(server);
    const page = await (await fetch(url)).text();
    const assets = Array.from(page.matchAll(/<(?:script|link)\b[^>]*(?:src|href)="([^":]+)"/g), (match) => match[1]);
    assert.ok(assets.some((asset) => asset.endsWith(".js")));
    for (const asset of assets) assert.equal((await fetch(new URL(asset, url))).status, 200, asset);
  } finally {
    server.kill();
  }
}

async function announcedUrl(server) {
  server.stderr.pipe(process.stderr);
  for await (const line of createInterface(server.stdout)) {
    const url = /http:\/\/(?:127\.0\.0\.1|localhost):\d+\/?/.exec(line)?.[0];
    if (url) return url;
  }
  assert.fail("The playground ended without saying where it is served.");
}

const folder = mkdtempSync(join(tmpdir(), "penstock-package-"));
try {
  const tarball = await pack(process.argv.includes("--git") ? await installFromGit(folder) : ROOT, folder);
  await tryInstalled(join(folder, "from-tarball"), tarball);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
