import type { CommandModule } from "yargs";
import type { CheckArguments } from "../arguments.ts";
import { policyOption } from "./options.ts";

export const checkCommand: CommandModule<object, CheckArguments> = {
  command: "check <files..>",
  describe: "Say of each program: rejected, proved safe, or monitored",
  builder: (yargs) =>
    yargs
      .positional("files", {
        describe: "Programs, or folders to search",
        type: "string",
        array: true,
        demandOption: true,
      })
      .option("policy", policyOption)
      .option("strict", { describe: "Fail unless every program is proved safe", type: "boolean" })
      .option("format", { describe: "How to report", choices: ["text", "json", "sarif"] as const, requiresArg: true })
      .option("json", { describe: "Short for --format json", type: "boolean", conflicts: "format" })
      .example("$0 check payroll.js", "A verdict, and where secrets may leak")
      .example("$0 check --strict rules", "Require a proof of each program in a folder")
      .example("$0 check rules --format sarif > penstock.sarif", "A report for code scanning"),
  handler: async (args) => (await import("../check.ts")).check(args),
};
