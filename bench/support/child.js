// Each measurement runs in a process of its own, so that it inherits no heap and no type feedback from another.

import { fork } from "node:child_process";
import { fileURLToPath } from "node:url";

const SELF = fileURLToPath(import.meta.url);
const PATIENCE = 5 * 60_000;

/** Calls the function `name` of the module at `url` in a fresh process. The argument and the result are data. */
export function inChild(url, name, argument, flags = []) {
  return new Promise((resolve, reject) => {
    const child = fork(SELF, {
      execArgv: [...process.execArgv, ...flags],
      serialization: "advanced",
      timeout: PATIENCE,
    });
    let reply;
    child.on("message", (message) => (reply = message));
    child.on("error", reject);
    child.on("close", (status, signal) => {
      if (reply && "result" in reply) resolve(reply.result);
      else
        reject(
          new Error(
            child.killed ? "timed out" : (reply?.error ?? `the process ended with ${signal ?? `status ${status}`}`),
          ),
        );
    });
    child.send({ url: String(url), name, argument });
  });
}

if (process.argv[1] === SELF) {
  process.once("message", async ({ url, name, argument }) => {
    let reply;
    try {
      reply = { result: await (await import(url))[name](argument) };
    } catch (error) {
      reply = { error: error.message };
    }
    process.send(reply, () => process.disconnect());
  });
}
