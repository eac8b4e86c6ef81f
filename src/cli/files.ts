import { readFileSync } from "node:fs";
import { isAbsolute, relative, resolve, sep } from "node:path";
import { UsageError } from "./status.ts";

/** A file's text, however it was saved. Throws a `UsageError` that names the file and the cause. */
export function readText(path: string): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(readFileSync(path));
  } catch (error) {
    throw new UsageError(`Cannot read ${path}: ${(error as Error).message}`);
  }
}

export const withSlashes = (path: string): string => path.split(sep).join("/");

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

/** What messages call a file: its path from the working directory, or its full path if it lies outside. */
export const displayName = (path: string): string =>
  withSlashes(isInside(".", path) ? relative(".", path) : resolve(path));
