// Other ways to confine or track JavaScript. They have a package.json of their own, so that `npm ci` leaves them out.

import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

export const PEERS = ["quickjs", "jalangi"];

export function installPeers() {
  const cwd = new URL(".", import.meta.url);
  // npm writes this file once every package is in place.
  if (existsSync(new URL("node_modules/.package-lock.json", cwd))) return;
  console.error("Installing the peers in bench/peers.");
  execSync("npm install --ignore-scripts --no-package-lock --no-audit --no-fund", { cwd, stdio: ["ignore", 2, 2] });
}

/** Gives `() => outputs`, or nothing if the peer cannot parse the kernel. */
export async function peerRunner(peer, kernel) {
  const { runner } = await import(`./${peer}.js`);
  return runner(kernel);
}
