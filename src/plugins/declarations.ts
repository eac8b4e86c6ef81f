import { sep } from "node:path";
import { displayName, readText, statOf } from "../system/files.ts";
import { UsageError } from "../system/usage.ts";
import { declarationsPath, writeAll } from "../system/write.ts";
import { TYPED_ENDING } from "./selection.ts";

const HEADER = "// Written by Penstock's bundler plugin: the types of the compiled module.\n";

/** Puts a module's types where an editor looks for them. Returns what kept it from doing so. */
export function writeDeclarations(source: string, declarations: string): string | undefined {
  if (source.split(sep).includes("node_modules")) return undefined;
  const path = declarationsPath(source.replace(/\.[cm]?ts$/, TYPED_ENDING));
  const text = `${HEADER}\n${declarations}`;
  try {
    const old = statOf(path) && readText(path);
    if (old && !old.startsWith(HEADER.trimEnd())) {
      return `${displayName(path)} was left alone, since Penstock did not write it.`;
    }
    // Writing the same text again would wake whatever watches the folder.
    if (old !== text) writeAll([{ path, text }], [source]);
    return undefined;
  } catch (error) {
    if (error instanceof UsageError) return error.message;
    throw error;
  }
}
