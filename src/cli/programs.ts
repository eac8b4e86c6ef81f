import { readdirSync } from "node:fs";
import { join } from "node:path";
import { causeOf, displayName, statOf } from "../system/files.ts";
import { isProgramName, PROGRAM_ENDINGS } from "../system/loader.ts";
import { UsageError } from "../system/usage.ts";

/** The files named, and the programs under the folders named, each once. */
export function findPrograms(paths: string[]): string[] {
  const programs = paths.flatMap((path) => {
    if (!statOf(path)?.isDirectory()) return [path];
    const found = programsUnder(path);
    if (found.length === 0) throw new UsageError(`There is no ${PROGRAM_ENDINGS} file under ${path}.`);
    return found;
  });
  return [...new Set(programs.map(displayName))];
}

/** Links to folders are not followed, so the search ends. */
function programsUnder(folder: string): string[] {
  let entries;
  try {
    entries = readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    throw new UsageError(`Cannot read ${folder}: ${causeOf(error)}.`);
  }
  return entries
    .filter(
      ({ name }) => name !== "node_modules" && !name.startsWith(".") && !/\.(?:out\.[cm]?js|d\.[cm]?ts)$/.test(name),
    )
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return programsUnder(path);
      return isProgramName(path) && statOf(path)?.isFile() ? [path] : [];
    });
}
