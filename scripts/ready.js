// Brings a checkout to a built state, so that `npm start` and `npm test` each work alone on a fresh clone.

import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { isBuilt } from "./built.js";

const run = (command) => (process.exitCode = spawnSync(command, { shell: true, stdio: "inherit" }).status ?? 1);

// Installing runs `prepare`, which builds. npm writes this file once every package is in place.
if (!existsSync("node_modules/.package-lock.json") || !existsSync("node_modules/typescript"))
  run("npm ci --include=dev --no-audit --no-fund");
else if (!isBuilt()) run("npm run --silent build");
