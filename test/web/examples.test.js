import { readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { build } from "vite";
import { browserTests, originOf, serve } from "../support/browser.js";
import { ROOT, start } from "../support/cli.js";

const inBrowser = browserTests();
const STRICT = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:";

let signupFiles;

/** Opens a page of the sign-up example, built with its own configuration and served under a strict policy. */
async function openSignup(t, page, name) {
  signupFiles ??= build({ root: join(ROOT, "examples/signup"), logLevel: "silent", build: { write: false } });
  const { output } = await signupFiles;
  const files = Object.fromEntries(output.map(({ fileName, code, source }) => [`/${fileName}`, code ?? source]));
  const { origin, received } = await serve(t, files, { "content-security-policy": STRICT });
  const sent = [];
  page.on("request", (request) => request.method() === "POST" && sent.push(request));
  await page.goto(`${origin}/${name}`);

  /** What the server has received, once every request that the page began has been answered. */
  return async function analytics() {
    await page.evaluate(() => fetch("/last").then(() => {}));
    await Promise.all(sent.map((request) => request.response()));
    return received.filter(({ url }) => url !== "/last");
  };
}

const USED = [{ method: "POST", url: "/analytics", body: '{"event":"meter-used"}' }];

inBrowser("the secure sign-up page rates the password, and reports only that the meter was used", async (t, page) => {
  const analytics = await openSignup(t, page, "index.html");
  for (const [password, verdict, score] of [
    ["password123", "Very weak", 0],
    ["Correct horse 9 battery", "Strong", 4],
  ]) {
    await page.getByLabel("Password", { exact: true }).fill(password);
    t.is(await page.textContent("#verdict"), verdict);
    t.is(await page.$eval("#strength", (meter) => meter.value), score);
  }
  t.is(await page.textContent("#stopped"), "");
  t.deepEqual(await analytics(), USED);
});

for (const password of ["has 1 digit", "has no digit"]) {
  inBrowser(`the leaky sign-up page is stopped before its request leaves: "${password}"`, async (t, page) => {
    const analytics = await openSignup(t, page, "leaky.html");
    await page.getByLabel("Password", { exact: true }).fill(password);
    const lines = readFileSync(join(ROOT, "examples/signup/meter-leaky.js"), "utf8").split("\n");
    const line = lines.findIndex((text) => text.includes('event: "theme"')) + 1;
    t.regex(await page.textContent("#stopped"), new RegExp(`^Meter stopped at .*meter-leaky\\.js:${line}\\.`));
    t.deepEqual(await analytics(), USED);
  });
}

test("the rules service answers each reader with what that reader may know", async (t) => {
  const service = start(process.execPath, [join(ROOT, "examples/rules-service/main.js")], { env: { PORT: "0" } });
  t.teardown(() => service.kill());
  const origin = await originOf(service);
  async function get(path) {
    const response = await fetch(origin + path);
    return [response.status, await response.json()];
  }

  const forbidden = [403, { error: "The rule's answer depends on records that you may not read." }];
  // Someone claimed more than Alice and nobody more than Bob, yet they are refused alike.
  t.deepEqual(await get("/leaky/alice"), forbidden);
  t.deepEqual(await get("/leaky/bob"), forbidden);
  t.deepEqual(await get("/leaky/auditor"), [200, { total: 0, note: "someone claimed more" }]);
  t.deepEqual(await get("/secure/alice"), [200, { total: 504, overLimit: ["Conference hotel"], teamClaims: 4 }]);
  t.deepEqual(await get("/secure/bob"), [200, { total: 638, overLimit: ["Client dinner"], teamClaims: 4 }]);
  t.is((await get("/secure/nobody"))[0], 404);
});
