// What `trace` and `pair` have in common.

import type { Argv } from "yargs";
import type { SteppingArguments } from "../arguments.ts";

const repeated = { type: "string", array: true, nargs: 1 } as const;

export function steppingOptions(yargs: Argv<object>, input: string): Argv<SteppingArguments> {
  return yargs
    .positional("file", { describe: "A .while program", type: "string", demandOption: true })
    .option("input", { ...repeated, describe: input })
    .option("label", { ...repeated, describe: "name=label: labels a given input" })
    .option("steps", {
      describe: "The most steps to show; a longer run loses its middle",
      type: "number",
      default: 120,
      requiresArg: true,
    })
    .option("json", { describe: "Print the outcome and the steps as one JSON object", type: "boolean" })
    .check(({ steps }) => (Number.isSafeInteger(steps) && steps > 0) || "--steps takes a whole number above zero.");
}
