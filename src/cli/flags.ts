import type { Arguments } from "yargs";

/** What yargs knows of the running command's options. */
export interface Declared {
  array: string[];
  string: string[];
}

/** Refuses what yargs lets through: it turns a repeated flag into an array, and `--no-policy` into `false`. */
export function checkFlags(args: Arguments, declared: Declared): true | string {
  for (const [name, value] of Object.entries(args)) {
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
