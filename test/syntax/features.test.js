import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { format } from "node:util";
import test from "ava";
import { compile } from "../../src/compile.ts";
import { scratch } from "../support/cli.js";
import { programs, projects } from "./programs.js";

/** What `run` prints through the console that it is given. */
function printed(run) {
  let text = "";
  const log = (...args) => void (text += `${format(...args)}\n`);
  run({ log, error: log });
  return text;
}

function assertPrints(t, expected, text, files = {}) {
  for (const optimize of [true, false]) {
    const options = { filename: "main.js", target: "script", optimize, readFile: (path) => files[path] };
    const { code, diagnostics } = compile(text, options);
    t.deepEqual(diagnostics, []);
    const { start } = new Function(`${code}\nreturn Penstock;`)();
    t.is(
      printed((console) => start({ console, reveal: true })),
      expected,
    );
  }
}

for (const [name, text] of Object.entries(programs)) {
  test(name, (t) => assertPrints(t, printed(new Function("console", `"use strict"; ${text}`)), text));
}

for (const [name, files] of Object.entries(projects)) {
  test(name, (t) => {
    const folder = scratch(t, { "package.json": '{ "type": "module" }', ...files });
    const expected = execFileSync(process.execPath, [join(folder, "main.js")], { encoding: "utf8", stdio: "pipe" });
    assertPrints(t, expected, files["main.js"], files);
  });
}
