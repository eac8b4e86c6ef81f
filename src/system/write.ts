import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, realpathSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { causeOf, displayName, statOf } from "./files.ts";
import { UsageError } from "./usage.ts";

export interface OutputFile {
  path: string;
  text: string;
  executable?: boolean;
}

/** Where TypeScript looks for the types of a JavaScript file. */
export const declarationsPath = (path: string): string => path.replace(/(?:\.([cm]?)js)?$/, ".d.$1ts");

/** A path with its links resolved, as far as it exists. */
export function realPath(path: string): string {
  const full = resolve(path);
  return existsSync(full) || dirname(full) === full
    ? realpathSync(full)
    : join(realPath(dirname(full)), basename(full));
}

/**
 * Writes every file beside its destination before renaming any into place, so that a failure leaves the previous
 * output whole and a reader never sees half a file. None of `sources` is replaced, under any name.
 */
export function writeAll(files: OutputFile[], sources: string[]): void {
  for (const { path } of files) refuseToReplace(path, sources);
  const staged: { path: string; temporary: string; destination: string }[] = [];
  try {
    for (const { path, text, executable } of files) {
      attempt(path, () => {
        const destination = realPath(path);
        const temporary = join(dirname(destination), `.penstock-${randomUUID()}`);
        mkdirSync(dirname(destination), { recursive: true });
        staged.push({ path, temporary, destination });
        writeFileSync(temporary, text, { flag: "wx", mode: executable ? 0o777 : 0o666 });
      });
    }
    for (const { path, temporary, destination } of staged) attempt(path, () => renameSync(temporary, destination));
  } finally {
    for (const { temporary } of staged) rmSync(temporary, { force: true });
  }
}

/** Files are compared by identity, which sees through symbolic links, hard links and a difference of case. */
function refuseToReplace(path: string, sources: string[]): void {
  const existing = statOf(resolve(path));
  if (!existing) return;
  if (!existing.isFile()) {
    throw new UsageError(`Cannot write ${path}: it is ${existing.isDirectory() ? "a folder" : "not a regular file"}.`);
  }
  for (const source of sources) {
    const stats = statOf(source);
    if (stats?.dev === existing.dev && stats.ino === existing.ino) {
      throw new UsageError(`Cannot write ${path}: that would overwrite ${displayName(source)}, which the build reads.`);
    }
  }
}

function attempt(path: string, action: () => void): void {
  try {
    action();
  } catch (error) {
    throw new UsageError(`Cannot write ${path}: ${causeOf(error)}.`);
  }
}
