// Judges cases, compiled here, on each engine. An engine takes a list of `{ kind, body, code, diagnostics }` and gives,
// in the same order, what is wrong with each, or null.

import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { launchChromium } from "../support/chromium.js";
import { execute } from "../support/cli.js";
import { NO_NODE_24, NODE_24 } from "./node24.js";

const pathOf = (file) => fileURLToPath(new URL(file, import.meta.url));

/** Calls an export of `file` on the Node at `executable`. What goes in and comes out is JSON. */
export async function callOn(executable, file, name, argument) {
  const script = `import { json } from "node:stream/consumers";
    import { ${name} } from ${JSON.stringify(file.href)};
    console.log(JSON.stringify(await ${name}(await json(process.stdin))));`;
  const input = JSON.stringify(argument);
  const { status, stdout, stderr } = await execute(executable, ["--input-type=module", "--eval", script], { input });
  if (status !== 0) throw new Error(`${executable} failed:\n${stderr}`);
  return JSON.parse(stdout);
}

const JUDGE = new URL("../support/judge.js", import.meta.url);

export async function judgeInPage(page, cases) {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(JUDGE)],
    bundle: true,
    globalName: "judging",
    alias: { "node:util": pathOf("util.js") },
    write: false,
  });
  await page.addScriptTag({ content: outputFiles[0].text });
  return page.evaluate((text) => globalThis.judging.judgeAll(JSON.parse(text)), JSON.stringify(cases));
}

export const ENGINES = {
  node: (cases) => callOn(process.execPath, JUDGE, "judgeAll", cases),
  node24(cases) {
    if (!NODE_24) throw new Error(NO_NODE_24);
    return callOn(NODE_24, JUDGE, "judgeAll", cases);
  },
  async chromium(cases) {
    const browser = await launchChromium();
    try {
      return await judgeInPage(await browser.newPage(), cases);
    } finally {
      await browser.close();
    }
  },
};
