import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { browserTests, originOf, serve } from "../support/browser.js";
import { LAUNCHER, penstock, ROOT, scratch, start } from "../support/cli.js";

const inBrowser = browserTests();

let server;
let origin;
test.before(async () => {
  server = start(process.execPath, [LAUNCHER, "playground"]);
  origin = await originOf(server);
});
test.after.always(() => server?.kill());

const settled = (page) => page.waitForSelector("#results[aria-busy=false]");
const texts = (page, selector) => page.locator(selector).allTextContents();
const flows = async (page) => [await texts(page, "#run-a .flow li"), await texts(page, "#run-b .flow li")];

/**
 * Runs in the page. A busy machine could reach the time limit with any task, so here the limit is reached only when a
 * program outputs the word "endless".
 */
function holdTimeLimit(limit) {
  const { setTimeout, Worker } = globalThis;
  let reachLimit;
  globalThis.setTimeout = (action, delay, ...args) =>
    delay === limit ? void (reachLimit = action) : setTimeout(action, delay, ...args);
  globalThis.Worker = function (...args) {
    const worker = new Worker(...args);
    worker.addEventListener("message", ({ data }) => /endless/.test(JSON.stringify(data.output)) && reachLimit());
    return worker;
  };
}

async function open(page, url = origin) {
  await page.addInitScript(holdTimeLimit, 3000);
  await page.goto(url);
  await settled(page);
}

async function choose(page, selector, option) {
  await page.selectOption(selector, { label: option });
  await settled(page);
}

/** Replaces the text of each editor named, then runs from the keyboard. */
async function edit(page, editors) {
  for (const [name, text] of Object.entries(editors)) {
    await page.getByRole("textbox", { name }).press("ControlOrMeta+a");
    await page.keyboard.insertText(text);
  }
  await page.keyboard.press("Control+Enter");
  await settled(page);
}

inBrowser("it opens on a leak that is stopped in both runs, and explains it", async (t, page) => {
  await open(page);
  const hidden = " (hidden from the observer)";
  t.deepEqual(await flows(page), [
    ["public Payslip for Ada", `secret { band: 'senior' }${hidden}`, "Stopped at line 12"],
    ["public Payslip for Ada", `secret { band: 'standard' }${hidden}`, "Stopped at line 12"],
  ]);
  t.regex(await page.textContent("#verdict"), /^Monitored/);
  t.regex(await page.textContent(".line-stop"), /is in the/);
  t.is(await page.textContent("#comparison"), "sees the same outputs in both runs.");
  await choose(page, "#observer", "secret");
  t.is(await page.textContent("#comparison"), "can tell the runs apart.");

  await page.locator("#failures").getByRole("button", { name: "line 9" }).first().press("Enter");
  t.regex(await page.evaluate(() => getSelection().anchorNode.parentElement.closest(".cm-line").textContent), /^if \(/);

  await page.getByRole("tab", { name: "Generated code" }).click();
  t.true((await page.textContent("#generated .cm-content")).length > 100);
});

inBrowser("every example ends as it should", async (t, page) => {
  await open(page);
  async function outcome(title) {
    await choose(page, "#example", title);
    const statuses = await page.$$eval(".run .ending", (items) => items.map(({ dataset }) => dataset.status));
    return statuses.map((status) => (status === "idle" ? "reject" : status));
  }

  const tour = await texts(page, "#example optgroup:first-child option");
  const outcomes = {};
  for (const title of tour) outcomes[title] = (await outcome(title)).join();
  t.deepEqual(outcomes, {
    "A leak through a branch": "abort,abort",
    "Proved safe": "done,done",
    "Rejected before it runs": "reject,reject",
    "Objects and aliases": "abort,abort",
    "A leak through an exception": "abort,abort",
    "A leak through a race": "abort,abort",
    "Declassifying on purpose": "done,done",
    "Two principals": "abort,abort",
    "A lattice that is not a chain": "abort,abort",
  });
  await outcome("Proved safe");
  t.is(await page.textContent("#verdict"), "Proved safe");

  for (const listing of [1, 2, 3, 4, 5]) {
    for (const [extension, suffix] of Object.entries({ while: "", js: " in JavaScript" })) {
      const cases = JSON.parse(readFileSync(join(ROOT, `fixtures/paper/listing-${listing}.${extension}.json`), "utf8"));
      t.deepEqual(await outcome(`Listing ${listing}${suffix}`), [cases[0].status, cases.at(-1).status]);
    }
  }
});

inBrowser("mistakes in the program, the policy and the inputs are shown where they are", async (t, page) => {
  await open(page);
  // Typing alone is enough.
  await page.getByRole("textbox", { name: "Program" }).press("ControlOrMeta+a");
  await page.keyboard.insertText("const a = 1;\neval(a);");
  await settled(page);
  t.is(await page.textContent("#verdict"), "Rejected: 1 error");
  t.deepEqual(await texts(page, "#program .cm-lintRange-error"), ["eval"]);
  t.deepEqual(await flows(page), [["Not run"], ["Not run"]]);

  await edit(page, { Program: "console.log(1);", Policy: '{ "console": "pubic" }' });
  t.is(await page.locator("#program .cm-lintRange-error").count(), 0);
  t.is(await page.locator("#policy .cm-lintRange-error").count(), 1);
  t.regex(await page.textContent("#errors"), /Error in penstock\.json.*pubic/);

  await edit(page, { Policy: "{}", "Inputs of run B": "[1" });
  t.deepEqual(await flows(page), [["public console.log 1", "Finished"], ["Unusable inputs"]]);
});

inBrowser("an endless run is cut off, and the next one works", async (t, page) => {
  await open(page);
  await edit(page, {
    Program: `import { input, output } from "penstock";
const salary = input("salary");
for (let i = 0; i < 205; i++) {
  console.log(i);
  if (i === 1 && salary > 50000) output("secret", "endless");
}
while (salary > 50000) {}`,
  });
  const [a, b] = await flows(page);
  t.deepEqual([a[0], a.at(-1)], ["public console.log 0", "Cut off after 3 seconds"]);
  t.deepEqual(b.slice(-3), ["public console.log 199", "and 5 more outputs", "Finished"]);
});

inBrowser("a trace narrows each interval, step by step, from the keyboard", async (t, page) => {
  await open(page);
  await choose(page, "#example", "Listing 4");
  await page.getByRole("tab", { name: "Two runs" }).press("ArrowRight");
  await settled(page);
  const drawings = () => page.$$eval("#variables svg", (all) => all.map(({ ariaLabel }) => ariaLabel));
  t.deepEqual(await drawings(), ["x may be H", "y may be ⊥, L, H, ⊤", "z may be ⊥, L, H, ⊤"]);

  while ((await page.textContent("#step-summary strong")) !== "M-If-Refine") await page.press("#step", "ArrowRight");
  t.is((await drawings())[1], "y may be H, ⊤");
  t.deepEqual(await texts(page, "#variables .lost text"), ["⊥", "L"]);
  t.regex(await page.textContent(".line-step"), /^if x/);

  await page.press("#step", "End");
  t.deepEqual(await texts(page, "#trace-outputs li"), ["Stopped at line 9"]);
  await choose(page, "#monitor", "naive");
  await page.press("#step", "End");
  t.deepEqual(await texts(page, "#trace-outputs li"), ["L true", "Finished"]);

  await edit(page, { Program: "var x : bool^H; var n : int = 0; while n < 5000 do n := n + 1" });
  t.is(await page.textContent("#trace-notice"), "Only the first 2000 steps are shown.");
});

inBrowser("Tab reaches every control, and no editor traps it", async (t, page) => {
  await open(page);
  const stops = [];
  while (stops.at(-1) !== "Licences" && stops.length < 40) {
    await page.keyboard.press("Tab");
    stops.push(
      await page.evaluate(() =>
        (({ ariaLabel, id, textContent }) => ariaLabel || id || textContent)(document.activeElement),
      ),
    );
  }
  const controls = ["example", "language", "run", "Dark theme", "Program", "Policy", "runs-tab"];
  controls.push("Inputs of run A", "Inputs of run B", "observer", "Licences");
  t.deepEqual(
    stops.filter((stop) => controls.includes(stop)),
    controls,
  );

  const ground = () => page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor);
  const light = await ground();
  await page.press("#theme", "Space");
  t.not(await ground(), light);

  await page.setViewportSize({ width: 340, height: 700 });
  t.is(await page.evaluate(() => document.documentElement.scrollWidth), 340);
});

inBrowser("the static files work under any path, and show users' text as text", async (t, page) => {
  const folder = scratch(t);
  t.is((await penstock(["playground", "--out", folder])).status, 0);
  const files = Object.fromEntries(
    readdirSync(folder).map((name) => [`/some/path/${name}`, readFileSync(join(folder, name), "utf8")]),
  );
  t.regex(files["/some/path/licenses.txt"], /@codemirror\/view [^]*acorn /);
  const site = await serve(t, files);
  await open(page, `${site.origin}/some/path/index.html`);

  const markup = "<img src=/injected><b>bold</b>";
  await edit(page, { Program: `console.log("${markup}");\nthrow new Error("${markup}");` });
  t.deepEqual((await flows(page))[0], [`public console.log ${markup}`, "Failed at line 2"]);
  t.true((await page.textContent("#failures .message")).includes(markup));
  await edit(page, { Policy: JSON.stringify({ [markup]: 1 }) });
  t.true((await page.textContent("#errors .message")).includes(markup));
  t.is(await page.locator("main b, main img[src]").count(), 0);
  t.deepEqual(site.received, []);
});

test("the server offers only the playground's files, and reports a port that it cannot have", async (t) => {
  t.regex(await (await fetch(origin)).text(), /<title>Penstock playground/);
  t.is((await fetch(`${origin}/..%2f..%2fpackage.json`)).status, 404);
  t.is((await fetch(origin, { method: "POST" })).status, 405);
  const taken = await penstock(["playground", "--port", new URL(origin).port]);
  t.is(taken.status, 2);
  t.regex(taken.stderr, /Cannot listen on port \d+: address already in use/);
});
