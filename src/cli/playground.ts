import { once } from "node:events";
import { readdirSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import type { AddressInfo } from "node:net";
import { dirname, extname, join } from "node:path";
import { causeOf, readText, statOf } from "../system/files.ts";
import { UsageError } from "../system/usage.ts";
import { writeAll } from "../system/write.ts";
import type { PlaygroundArguments } from "./arguments.ts";
import { printLine } from "./terminal.ts";

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

/** The page carries its own policy. A worker's comes only from a header, and this one leaves it no network. */
const WORKER_POLICY = "default-src 'none'; script-src blob:";

export async function playground({ port = 0, out }: PlaygroundArguments): Promise<void> {
  const files = bundledFiles();
  if (out === undefined) return serve(files, port);
  writeAll(
    Array.from(files, ([name, text]) => ({ path: join(out, name), text })),
    [],
  );
  printLine(`Wrote the playground to ${out}. Serve that folder over HTTP.`);
}

function bundledFiles(): Map<string, string> {
  const folder = join(dirname(createRequire(import.meta.url).resolve("penstock/package.json")), "dist/playground");
  if (!statOf(folder)) throw new UsageError("The playground has not been built. Run npm run build.");
  return new Map(readdirSync(folder).map((name) => [name, readText(join(folder, name))]));
}

/** Answers from memory, so no request can name a path on disk. */
async function serve(files: Map<string, string>, port: number): Promise<void> {
  if (!Number.isInteger(port) || port < 0 || port > 65535) throw new UsageError("--port takes a number up to 65535.");
  const server = createServer(({ method, url = "/" }, response) => {
    const name = url.slice(1).replace(/\?.*/, "") || "index.html";
    const text = files.get(name);
    if (text === undefined) return void response.writeHead(404).end("Not found\n");
    if (method !== "GET" && method !== "HEAD") return void response.writeHead(405, { allow: "GET, HEAD" }).end();
    response.writeHead(200, {
      "content-type": `${TYPES[extname(name)] ?? "text/plain"}; charset=utf-8`,
      "cache-control": "no-cache",
      "x-content-type-options": "nosniff",
      ...(name === "worker.js" && { "content-security-policy": WORKER_POLICY }),
    });
    response.end(text);
  });
  try {
    await once(server.listen(port, "127.0.0.1"), "listening");
  } catch (error) {
    throw new UsageError(`Cannot listen on port ${port}: ${causeOf(error)}.`);
  }
  printLine(`The playground is at http://127.0.0.1:${(server.address() as AddressInfo).port}/ (Ctrl+C ends it)`);
}
