// Brings a checkout to a built state, so that `npm start` and `npm test` each work alone on a fresh clone.

import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

// Installing runs `prepare`, which builds. npm writes this file once every package is in place.
const installed = existsSync("node_modules/.package-lock.json") && existsSync("node_modules/typescript");
const command = installed ? "npm run --silent build" : "npm ci --include=dev --no-audit --no-fund";
process.exitCode = spawnSync(command, { shell: true, stdio: "inherit" }).status ?? 1;
