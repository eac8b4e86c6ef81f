// Paths as text, of any platform, absolute or relative. `node:path` is not there in a browser.

const ROOT = /^(?:[a-z]:\/|\/\/(?=[^/])|\/)/i;
const WINDOWS = /^(?:[a-z]:|\.{0,2}\\)|^[^/]*\\/i;

export const isAbsolute = (path: string): boolean => ROOT.test(path.replaceAll("\\", "/"));

export const hasBackslashes = (path: string): boolean => WINDOWS.test(path) && path.includes("\\");

/** Removes `.` and `..` segments, and writes separators as `/`. */
export function normalize(path: string): string {
  const slashed = path.replaceAll("\\", "/");
  const root = ROOT.exec(slashed)?.[0] ?? "";
  const segments: string[] = [];
  for (const segment of slashed.slice(root.length).split("/")) {
    if (segment === "" || segment === ".") continue;
    if (segment !== "..") segments.push(segment);
    else if (segments.length > 0 && segments.at(-1) !== "..") segments.pop();
    else if (!root) segments.push(segment);
  }
  return root + segments.join("/");
}

export const join = (folder: string, path: string): string =>
  normalize(`${folder.replace(/\/$/, "/.") || "."}/${path}`);

/** A relative path does not say how deep it lies, so the search above it goes this far. */
const LEVELS_ABOVE_RELATIVE = 16;

export function* ancestors(start: string): Generator<string> {
  for (let folder = start, above = 0; above <= LEVELS_ABOVE_RELATIVE;) {
    yield folder;
    const parent = join(folder, "..");
    if (parent === folder) return;
    if (parent.startsWith("..")) above++;
    folder = parent;
  }
}
