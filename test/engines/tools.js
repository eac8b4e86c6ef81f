// Node 24, and Node's formatting of values for a browser. They are installed on first use, or by running this file.

import { execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const FOLDER = fileURLToPath(new URL("tools/", import.meta.url));

export const TOOLS = join(FOLDER, "node_modules");
export const NODE_24 = join(TOOLS, "node/bin", process.platform === "win32" ? "node.exe" : "node");

// npm writes this file once every package is in place. The package `node` fetches its engine in an install script.
if (!existsSync(join(TOOLS, ".package-lock.json")) || !existsSync(NODE_24)) {
  // An npm script hands its own project's settings down in the environment.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_config_.*prefix$/.test(name)));
  execSync("npm ci --ignore-scripts=false --no-audit --no-fund", { cwd: FOLDER, env });
}
