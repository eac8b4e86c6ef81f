// The `exports` and `imports` of a package.json, by PACKAGE_IMPORTS_EXPORTS_RESOLVE in Node's manual.

/** Neither `node` nor `browser`, since a program should mean the same wherever it runs, unless nothing else is offered. */
const EXTRA_CONDITIONS = [[], ["node", "module-sync"], ["browser"]];

/** What a target gives that does not stay inside its package. A list of targets goes on to the next. */
const INVALID = Symbol("invalid");

/** `null` is a path that the package hides, and `undefined` one that no condition matched. */
type Outcome = string | null | undefined | typeof INVALID;

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** The file, as `./path`, that a package exports as `subpath`, which is `.` or starts with `./`. */
export function exportedAs(exports: unknown, subpath: string, condition: string): string | undefined {
  const keys = isRecord(exports) ? Object.keys(exports) : [];
  const subpaths = keys.filter((key) => key.startsWith(".")).length;
  if (subpaths > 0 && subpaths < keys.length) return undefined;
  const target = lookUp(subpaths > 0 ? exports : { ".": exports }, subpath, condition);
  return target?.startsWith("./") ? target : undefined;
}

/** The file, as `./path`, or the package that a key of the map leads to. */
export function lookUp(map: unknown, key: string, condition: string): string | undefined {
  const match = isRecord(map) ? bestMatch(map, key) : undefined;
  if (!match || escapes(match.part)) return undefined;
  for (const extra of EXTRA_CONDITIONS) {
    const target = choose(match.target, ["default", condition, ...extra], key.startsWith("#"));
    if (typeof target === "string") return match.fill(target);
  }
  return undefined;
}

interface Match {
  target: unknown;
  /** What the pattern's `*` stands for. */
  part: string;
  fill(target: string): string;
}

function bestMatch(map: Record<string, unknown>, key: string): Match | undefined {
  if (Object.hasOwn(map, key) && !key.includes("*")) return { target: map[key], part: "", fill: (target) => target };
  const patterns = Object.keys(map).sort((a, b) => b.indexOf("*") - a.indexOf("*") || b.length - a.length);
  for (const pattern of patterns) {
    const [before, after, ...more] = pattern.split("*");
    if (more.length > 0 || !key.startsWith(before)) continue;
    const target = map[pattern];
    if (after === undefined) {
      // Node has dropped these mappings of a folder, but bundlers have not.
      const part = key.slice(before.length);
      if (pattern.endsWith("/")) return { target, part, fill: (folder) => folder + part };
    } else if (key.endsWith(after) && key.length >= pattern.length) {
      const part = key.slice(before.length, key.length - after.length);
      return { target, part, fill: (target) => target.split("*").join(part) };
    }
  }
  return undefined;
}

function choose(target: unknown, conditions: string[], allowsPackages: boolean): Outcome {
  if (typeof target === "string") {
    const valid = target.startsWith("./") ? !escapes(target.slice(2)) : allowsPackages && !/^\.\.\/|^\/|:/.test(target);
    return valid ? target : INVALID;
  }
  if (Array.isArray(target)) {
    const outcomes = target.map((each) => choose(each, conditions, allowsPackages));
    if (outcomes.length > 0 && outcomes.every((outcome) => outcome === undefined)) return undefined;
    return outcomes.find((outcome) => typeof outcome === "string") ?? null;
  }
  if (!isRecord(target)) return target === null ? null : INVALID;
  for (const [name, nested] of Object.entries(target)) {
    const outcome = conditions.includes(name) ? choose(nested, conditions, allowsPackages) : undefined;
    if (outcome !== undefined) return outcome;
  }
  return undefined;
}

/** A target is a URL, so a character may be spelt with `%`. */
const escapes = (path: string): boolean =>
  path
    .replace(/%([\da-f]{2})/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
    .split(/[/\\]/)
    .some((segment) => /^(?:\.\.?|node_modules)$/i.test(segment));
