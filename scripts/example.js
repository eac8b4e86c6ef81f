// Runs both versions of examples/payroll. It succeeds when the secure one finishes and the leaky one is stopped.

import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const launcher = fileURLToPath(new URL("../bin/penstock.js", import.meta.url));
const cwd = new URL("../examples/payroll/", import.meta.url);

for (const [file, expected] of Object.entries({ "secure.js": 0, "leaky.js": 3 })) {
  const args = ["run", file, "--inputs", "staff.json"];
  console.log(`\nexamples/payroll$ penstock ${args.join(" ")}`);
  const { status } = spawnSync(process.execPath, [launcher, ...args], { cwd, stdio: "inherit" });
  console.log(`Exit status ${status}.`);
  if (status !== expected) process.exitCode = 1;
}
