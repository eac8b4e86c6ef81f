import type { CommandModule } from "yargs";
import type { RunArguments } from "../arguments.ts";
import { fileOption, optimizeOption, policyOption, selfCheckOption } from "./options.ts";

const text = { type: "string", requiresArg: true } as const;
const repeated = { type: "string", array: true, nargs: 1 } as const;

export const runCommand: CommandModule<object, RunArguments> = {
  command: "run <file>",
  describe: "Compile a program and run it under the monitor",
  builder: (yargs) =>
    yargs
      .positional("file", fileOption)
      .option("input", { ...repeated, describe: "name=value: JSON where it parses without losing digits, else text" })
      .option("label", { ...repeated, describe: "name=label: labels a given input" })
      .option("inputs", { ...text, describe: "A JSON file of inputs; - is standard input" })
      .option("host", { ...text, describe: "A module that exports the host functions" })
      .option("observer", { ...text, describe: "Print only what this label may see" })
      .option("hold", { type: "boolean", describe: "Print outputs only once the run has finished" })
      .option("reveal", { type: "boolean", describe: "Let errors quote values of any label, for debugging" })
      .option("json", { type: "boolean", describe: "Print the status, outputs and error as one JSON object" })
      .option("policy", policyOption)
      .option("optimize", optimizeOption)
      .option("self-check", selfCheckOption)
      .example("$0 run payroll.js --inputs staff.json", "Inputs from a file")
      .example("$0 run band.js --input salary=61000 --label salary=secret", "An input labelled at run time")
      .example("$0 run listing.while --input x=true --observer L", "What a low observer sees"),
  handler: async (args) => (await import("../run.ts")).run(args),
};
