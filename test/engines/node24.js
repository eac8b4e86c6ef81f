// Finds Node 24, or installs conda-forge's build of it on first use. Running this file does so ahead of the tests.

import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

const FOLDER = fileURLToPath(new URL("../../.tools/node24", import.meta.url));
const INSTALLED = FOLDER + (process.platform === "win32" ? "/node.exe" : "/bin/node");

function find() {
  if (process.env.PENSTOCK_NODE_24) return process.env.PENSTOCK_NODE_24;
  if (process.versions.node.startsWith("24.")) return process.execPath;
  if (existsSync(INSTALLED)) return INSTALLED;
  const args = [
    "create",
    "--yes",
    "--quiet",
    "--prefix",
    FOLDER,
    "--override-channels",
    "-c",
    "conda-forge",
    "nodejs=24",
  ];
  const { error, status, stderr } = spawnSync("micromamba", args, { encoding: "utf8" });
  if (error?.code === "ENOENT") return undefined;
  if (status !== 0) throw new Error(`micromamba could not install Node 24:\n${error ?? stderr}`);
  return INSTALLED;
}

/** Absent on a machine that has neither it nor micromamba. */
export const NODE_24 = find();

export const NO_NODE_24 = "Node 24 is not in PENSTOCK_NODE_24, and there is no micromamba to install it";
