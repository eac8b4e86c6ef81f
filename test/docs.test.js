// Runs the examples in README.md and docs/*.md. Each page gets an empty folder in which Penstock is installed and
// `examples/` and `fixtures/` are at hand, and its fenced blocks are taken in order:
//
//   ```js file=band.js     Any block with `file=NAME` is written to that file, replacing an earlier one.
//   ```console             Each line that starts with "$ " is a shell command, and the lines after it are what it
//                          prints on both streams. A line that is only "…" stands for any number of lines, and a "…"
//                          inside a line for any text. `cd` and `$?` carry over to the block's next command.
//
// Every other block, `sh` included, is only shown. Blank lines and spaces at the end of a line are not compared.

import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import test from "ava";
import { diagnosticsPage, PAGE } from "../scripts/diagnostics-page.js";
import { execute, LAUNCHER, ROOT, scratch, writeFiles } from "./support/cli.js";

const PAGES = [...readdirSync(ROOT), ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith(".md"),
);

const read = (page) => readFileSync(join(ROOT, page), "utf8");

const blocksOf = (page) =>
  Array.from(read(page).matchAll(/^```(.*)\n([^]*?)^```$/gm), ([, info, body]) => ({
    file: /\bfile=(\S+)/.exec(info)?.[1],
    isConsole: info === "console",
    body,
  }));

const tidy = (text) => `${text}\n`.replace(/\s*\n/g, "\n").replace(/^\n/, "");

function patternOf(expected) {
  const escaped = expected.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  return new RegExp(`^${escaped.replace(/^…\n/gm, "(?:.*\\n)*?").replaceAll("…", ".*")}$`);
}

/** A script that echoes each command before it runs it, so that its output should be the block itself. */
function scriptOf(block) {
  const quoted = (line) => `'${line.replaceAll("'", "'\\''")}'`;
  const commands = block.split("\n").filter((line) => line.startsWith("$ "));
  const steps = commands.map((line) => `show ${quoted(line)}\n${line.slice(2)}`);
  const show = 'show() { previous=$?; printf "\\n%s\\n" "$1"; return $previous; }';
  return ["exec 2>&1", show, 'npx() { "$@"; }', ...steps].join("\n");
}

function project(t) {
  const cwd = scratch(t, { "package.json": '{ "type": "module" }' });
  const bin = join(cwd, "node_modules/.bin");
  mkdirSync(bin, { recursive: true });
  symlinkSync(ROOT, join(cwd, "node_modules/penstock"));
  symlinkSync(LAUNCHER, join(bin, "penstock"));
  return { cwd, env: { PATH: `${bin}${delimiter}${process.env.PATH}` } };
}

for (const page of PAGES.filter((name) => blocksOf(name).some(({ isConsole }) => isConsole))) {
  test(`the examples in ${page} print what it says`, async (t) => {
    const options = project(t);
    for (const folder of ["examples", "fixtures"].filter((name) => read(page).includes(`${name}/`))) {
      cpSync(join(ROOT, folder), join(options.cwd, folder), { recursive: true });
    }
    for (const { file, isConsole, body } of blocksOf(page)) {
      if (file) writeFiles(options.cwd, { [file]: body });
      if (!isConsole) continue;
      const printed = tidy((await execute("sh", ["-c", scriptOf(body)], options)).stdout);
      // Comparing the texts on a mismatch gives a diff to read.
      t.is(patternOf(tidy(body)).test(printed) ? tidy(body) : printed, tidy(body));
    }
  });
}

test("every link between pages leads to a file", (t) => {
  for (const page of PAGES) {
    const prose = read(page).replace(/^```[^]*?^```$|`[^`\n]*`/gm, "");
    for (const [, target] of prose.matchAll(/\]\((?!\w+:|#)([^)#]+)/g)) {
      t.true(existsSync(join(ROOT, page, "..", target)), `${page} links to ${target}`);
    }
  }
});

test("docs/diagnostics.md is current: run `npm run docs:diagnostics`", (t) => {
  t.is(readFileSync(PAGE, "utf8"), diagnosticsPage());
});
