import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("../", import.meta.url));

const changedAt = (path) => statSync(join(ROOT, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Whether the last build began after every change to what it reads, and got to its last file. */
export function isBuilt() {
  const builtAt = changedAt("dist/src/compile.js");
  const sources = ["src", "runtime", "scripts", "fixtures/paper"].flatMap((folder) =>
    [".", ...readdirSync(join(ROOT, folder), { recursive: true })].map((file) => join(folder, file)),
  );
  return (
    changedAt("dist/playground/licenses.txt") >= builtAt &&
    [...sources, "package.json", "package-lock.json", "tsconfig.json"].every((file) => changedAt(file) < builtAt)
  );
}
