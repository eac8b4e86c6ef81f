// Lets tests import the TypeScript sources. While the build is current they get its files, which load in a third of the
// time that tsx takes, and run faster too.

import { readdirSync, statSync } from "node:fs";
import { register } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("../../", import.meta.url));

const changedAt = (...parts) => statSync(join(ROOT, ...parts), { throwIfNoEntry: false })?.mtimeMs ?? 0;
const builtAt = changedAt("dist/src/compile.js");
const isCurrent = ["src", "runtime"].every((folder) =>
  readdirSync(join(ROOT, folder), { recursive: true }).every((file) => changedAt(folder, file) < builtAt),
);

if (isCurrent) register("./built.js", import.meta.url);
else await import("tsx");
