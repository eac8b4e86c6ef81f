import { closeSync, openSync, readSync, statSync, type BigIntStats } from "node:fs";
import { isAbsolute, relative, resolve, sep } from "node:path";
import { getSystemErrorMap } from "node:util";
import { decode } from "../../runtime/node/decode.ts";
import { UsageError } from "./usage.ts";

/** Far above the compiler's own limits, so that only a file too big to hold, or an endless one, meets it. */
const MAX_FILE_MEBIBYTES = 128;
const MEBIBYTE = 2 ** 20;

/** A file's text, however it was saved. Throws a `UsageError` that names the file and the cause. */
export function readText(path: string): string {
  let bytes: Uint8Array;
  try {
    bytes = readBytes(path);
  } catch (error) {
    throw new UsageError(`Cannot read ${path}: ${causeOf(error)}.`);
  }
  try {
    return decode(bytes);
  } catch (error) {
    throw new UsageError(`Cannot read ${path}. ${(error as Error).message}`);
  }
}

function readBytes(path: string): Uint8Array {
  const descriptor = openSync(path, "r");
  try {
    const buffer = Buffer.allocUnsafe(MEBIBYTE / 16);
    const chunks: Buffer[] = [];
    for (let total = 0; total <= MAX_FILE_MEBIBYTES * MEBIBYTE;) {
      const length = readSync(descriptor, buffer);
      if (length === 0) return Buffer.concat(chunks);
      chunks.push(Buffer.from(buffer.subarray(0, length)));
      total += length;
    }
    throw new RangeError(`it is over the limit of ${MAX_FILE_MEBIBYTES} MiB`);
  } finally {
    closeSync(descriptor);
  }
}

/** A system error in words, without the call and the path that Node adds. */
export function causeOf(error: unknown): string {
  const { code, errno, message } = error as NodeJS.ErrnoException;
  return code === "EISDIR" ? "it is a folder" : (getSystemErrorMap().get(errno ?? 0)?.[1] ?? message);
}

/** What is at a path, through links, or `undefined` if nothing can be found there. */
export function statOf(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true, throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export const withSlashes = (path: string): string => path.split(sep).join("/");

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

/** What messages call a file: its path from the working directory, or its full path if it lies outside. */
export const displayName = (path: string): string =>
  withSlashes(isInside(".", path) ? relative(".", path) || "." : resolve(path));
