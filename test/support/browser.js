// Real headless Chromium, and loopback servers for it to visit.

import { once } from "node:events";
import { createServer } from "node:http";
import { extname } from "node:path";
import { text } from "node:stream/consumers";
import test from "ava";
import { findChromium, launchChromium } from "./chromium.js";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };

/**
 * Returns a `test` whose body also gets a fresh page, in a browser that the file's tests share. A test fails if its
 * page has an uncaught error. Without Chromium the tests are skipped, or fail if PENSTOCK_REQUIRE_ENGINES is 1.
 */
export function browserTests() {
  if (!findChromium()) {
    const why = "Chromium is neither on PATH nor in PENSTOCK_CHROMIUM";
    if (process.env.PENSTOCK_REQUIRE_ENGINES === "1") return (title) => test(title, (t) => t.fail(why));
    return (title, body) => test.skip(`${title} (skipped: ${why})`, body);
  }

  let browser;
  test.before(async () => {
    browser = await launchChromium();
  });
  test.after.always(() => browser?.close());

  return (title, body) =>
    test.serial(title, async (t) => {
      const page = await browser.newPage({ colorScheme: "light" });
      t.teardown(() => page.close());
      const errors = [];
      page.on("pageerror", (error) => errors.push(error.message));
      await body(t, page);
      t.deepEqual(errors, []);
    });
}

/** Serves `files`, by path, until the test ends. `received` lists every request other than a GET of one of them. */
export async function serve(t, files, headers = {}) {
  const received = [];
  const server = createServer(async (request, response) => {
    const { method, url } = request;
    if (method === "GET" && Object.hasOwn(files, url)) {
      const type = `${TYPES[extname(url)] ?? "text/plain"}; charset=utf-8`;
      return response.writeHead(200, { "content-type": type, ...headers }).end(files[url]);
    }
    if (url !== "/favicon.ico") received.push({ method, url, body: await text(request) });
    response.writeHead(204).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.teardown(() => server.close().closeAllConnections());
  return { origin: `http://127.0.0.1:${server.address().port}`, received };
}

/** The first loopback address that a server started by `start` prints. */
export async function originOf(child) {
  let printed = "";
  for await (const chunk of child.stdout.iterator({ destroyOnReturn: false })) {
    printed += chunk;
    const [origin] = /http:\/\/127\.0\.0\.1:\d+(?=\/)/.exec(printed) ?? [];
    if (origin) return origin;
  }
  throw new Error(`The server ended without an address: ${printed}${await text(child.stderr)}`);
}
