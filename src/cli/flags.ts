import type { Arguments } from "yargs";

/** What yargs knows of the running command's options. */
export interface Declared {
  array: string[];
  boolean: string[];
  string: string[];
}

/**
 * Refuses what yargs would silently misread. It takes `--strict=yes` for false, `--no-policy` for a file named `false`
 * and a repeated flag for a list, and drops whatever follows `--`.
 */
export function checkFlags(typed: string[], parsed: Arguments, declared: Declared): true | string {
  if (typed.includes("--")) return 'There is no "--" separator. Write a name that starts with a dash as ./-name.';
  for (const argument of typed) {
    const name = /^--([^=]+)=(?!true$|false$)/.exec(argument)?.[1];
    if (name && declared.boolean.includes(name)) return `--${name} takes no value.`;
  }
  for (const [name, value] of Object.entries(parsed)) {
    if (name === "_") continue;
    const values: unknown[] = [value].flat();
    const flag = `${name.length === 1 ? "-" : "--"}${name}`;
    if (Array.isArray(value) && !declared.array.includes(name)) return `${flag} is given more than once.`;
    if (declared.string.includes(name) && values.some((item) => item === false || item === "")) {
      return `${flag} needs a value.`;
    }
  }
  return true;
}
