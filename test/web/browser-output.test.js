// Compiled code in a real page: under a strict Content-Security-Policy, and inlined in a script element.

import { createHash } from "node:crypto";
import { compile } from "../../src/compile.ts";
import { browserTests, serve } from "../support/browser.js";

const inBrowser = browserTests();

const HOSTILE = [
  "</script><img src=/injected>",
  "</ScRiPt\t>",
  "<!--<script>",
  "-->",
  "]]>",
  "\u2028\u2029\r\n\0",
  "\ud800 é 😀 ${`\\",
];
const quoted = HOSTILE.map((text) => JSON.stringify(text));

/** Markup in every place from which text reaches the output: literals, keys, names, operators and the file's name. */
const SOURCE = `import { input, output } from "penstock";
// </script>
${quoted.map((text) => `output("public", [${text}, Object.keys({ ${text}: 1 })[0]]);`).join("\n")}
const raw = (strings) => strings.raw[0];
let script = 2;
output("public", [\`</script><!--\`, raw\`</script><!--<script>\`, /<!--<script>|[</script>]/.test("<"), 0 < /script>/.test("script>"), 0 < !--script]);
const secret = input("</script>");
output("secret", secret);
output("public", secret > 0);
`;
const FILENAME = "</script><!--<script>.js";
const EXPECTED = {
  outputs: [
    ...HOSTILE.map((text) => ["public", [text, text]]),
    ["public", ["</script><!--", "</script><!--<script>", true, true, false]],
    ["secret", 7],
  ],
  error: { name: "FlowError", file: FILENAME, line: SOURCE.trimEnd().split(/[\n\u2028\u2029]/).length },
  evalIsBlocked: true,
};

/** The host, as text that follows the program. */
const host = (start) => `
const result = { outputs: [] };
try {
  ${start}({ inputs: { "\\x3c/script>": 7 }, onOutput: (...output) => result.outputs.push(output) });
} catch ({ name, file, line }) {
  result.error = { name, file, line };
}
try { eval("1"); } catch { result.evalIsBlocked = true; }
globalThis.result = JSON.stringify(result);`;

function compiled(t, target, optimize) {
  const policy = { inputs: { "</script>": "secret" } };
  const { code, diagnostics } = compile(SOURCE, { filename: FILENAME, policy, target, optimize });
  t.deepEqual(
    diagnostics.filter(({ severity }) => severity === "error"),
    [],
  );
  return code;
}

async function visit(t, page, { head, scriptSources, files }) {
  const policy = `default-src 'none'; img-src 'self'; script-src ${scriptSources}; require-trusted-types-for 'script'`;
  const { origin, received } = await serve(
    t,
    { "/page.html": `<!doctype html><head>${head}</head><body><p>after</p></body>`, ...files },
    { "content-security-policy": policy },
  );
  await page.goto(`${origin}/page.html`);
  t.deepEqual(JSON.parse(await page.evaluate(() => globalThis.result)), EXPECTED);
  t.is(await page.innerHTML("body"), "<p>after</p>");
  t.deepEqual(received, []);
}

const hash = (script) => `'sha256-${createHash("sha256").update(script).digest("base64")}'`;

inBrowser("a module runs from a file, with no eval and no global of Node's", async (t, page) => {
  const files = {
    "/program.js": compiled(t, "module", true),
    "/host.js": `import { start } from "./program.js";${host("start")}`,
  };
  await visit(t, page, { head: '<script type="module" src="host.js"></script>', scriptSources: "'self'", files });
});

// The policy admits a script only by its hash, so the parser must have kept every character of it.
inBrowser("each browser target can be inlined, whatever strings the program holds", async (t, page) => {
  for (const optimize of [true, false]) {
    const scripts = [compiled(t, "script", optimize), `{${host("Penstock.start")}}`];
    const head = scripts.map((script) => `<script>${script}</script>`).join("");
    await visit(t, page, { head, scriptSources: scripts.map(hash).join(" ") });

    const module = `${compiled(t, "module", optimize)}\n{${host("start")}}`;
    await visit(t, page, { head: `<script type="module">${module}</script>`, scriptSources: hash(module) });
  }
});
