import type { CommandModule } from "yargs";
import type { Target } from "../../api.ts";
import type { BuildArguments } from "../arguments.ts";
import { fileOption, optimizeOption, policyOption, selfCheckOption } from "./options.ts";

export const buildCommand: CommandModule<object, BuildArguments> = {
  command: "build <file>",
  describe: "Write a program as self-contained JavaScript, with a source map",
  builder: (yargs) =>
    yargs
      .positional("file", fileOption)
      .option("out", {
        alias: "o",
        describe: "The file to write",
        type: "string",
        requiresArg: true,
        demandOption: true,
      })
      .option("target", {
        describe: "A script that takes run's flags, an ES module with types, or a classic script",
        choices: ["node", "module", "script"] as const,
        default: "node" as Target,
        requiresArg: true,
      })
      .option("global-name", {
        describe: "The global that the script target defines",
        defaultDescription: "Penstock",
        type: "string",
        requiresArg: true,
      })
      .option("policy", policyOption)
      .option("optimize", optimizeOption)
      .option("self-check", selfCheckOption)
      .option("watch", { describe: "Build again when a source or the policy changes", type: "boolean" })
      .check(
        (args) =>
          args["global-name"] === undefined || args.target === "script" || "--global-name needs --target script.",
      )
      .example("$0 build payroll.js -o payroll.out.js", "A script for plain node")
      .example("$0 build meter.js -o meter.out.js --target module", "A module for a host to start"),
  handler: async (args) => (await import("../build.ts")).build(args),
};
