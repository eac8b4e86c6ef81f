// One batch of a long run. It takes a task from the process that started it, and sends back the result.

import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { bundleCompiler, importBundled } from "../../test/properties/javascript/bundle.js";

const WHILE_SEARCH = fileURLToPath(new URL("../../test/support/while/search.js", import.meta.url));
const corners = () => import("../../test/sweep/search.js");
const blame = () => import("../../test/sweep/blame.js");

const TASKS = {
  js: async (settings) =>
    (await import("../../test/properties/javascript/search.js")).survey(await bundleCompiler(), settings),
  waiting: async (settings) =>
    (await import("../../test/properties/waiting/search.js")).survey(await bundleCompiler(), settings),
  while: async (settings) => (await importBundled(WHILE_SEARCH)).survey(settings),
  corners: async (settings) => (await corners()).fuzz(await bundleCompiler(), settings),
  sweep: async (settings) => (await corners()).sweep(await bundleCompiler(), settings),
  idleHoles: async () => (await blame()).idleHoles(),
  holes: async (settings) => (await blame()).findHoles(settings),
  report: async ({ findings, limit }) => ({
    text: await (await import("../../test/sweep/report.js")).report(findings, await bundleCompiler(), limit),
  }),
};

// Run as plain JavaScript for comparison, a program may leave a rejected promise behind.
process.on("unhandledRejection", () => {});

const [{ task, settings }] = await once(process, "message");
process.send(await TASKS[task](settings), () => process.exit());
