// A package's `sideEffects` field says which of its modules may be left out when nothing of theirs is used.

import type { FileAccess } from "../../api.ts";
import type { SourceFile } from "../../diagnostics/source.ts";

/** Those of the files that their packages declare free of effects. The nearest `package.json` with the field counts. */
export function optionalFiles(files: SourceFile[], readFile: FileAccess["readFile"]): Set<SourceFile> {
  const fields = new Map<string, unknown>();
  const fieldIn = (folder: string): unknown => {
    if (!fields.has(folder)) fields.set(folder, readField(readFile, `${folder}package.json`));
    return fields.get(folder);
  };
  const isOptional = ({ name }: SourceFile): boolean => {
    for (let folder = parentOf(name); !/(?:^|node_modules[\\/])$/.test(folder); folder = parentOf(folder)) {
      const field = fieldIn(folder);
      if (field === undefined) continue;
      const path = name.slice(folder.length).replaceAll("\\", "/");
      return Array.isArray(field)
        ? !field.some((glob) => typeof glob !== "string" || mayMatch(glob, path))
        : field === false;
    }
    return false;
  };
  return new Set(files.filter((file) => file.dependency && isOptional(file)));
}

const parentOf = (path: string): string => path.replace(/[^\\/]*[\\/]?$/, "");

function readField(readFile: FileAccess["readFile"], path: string): unknown {
  try {
    return JSON.parse(readFile!(path)!).sideEffects;
  } catch {
    return undefined;
  }
}

/** Errs towards a match, which keeps the module: only the text before the first wildcard is compared. */
function mayMatch(glob: string, path: string): boolean {
  const [, start, rest] = /^(?:\.?\/)?([^*?[{(!]*)(.*)$/s.exec(glob)!;
  const extension = /\.\w+$/.exec(rest)?.[0] ?? "";
  return path.includes(start) && path.endsWith(extension);
}
