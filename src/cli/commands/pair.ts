import type { CommandModule } from "yargs";
import type { PairArguments } from "../arguments.ts";
import { steppingOptions } from "./stepping.ts";

export const pairCommand: CommandModule<object, PairArguments> = {
  command: "pair <file>",
  describe: "Run a .while program on two secrets at once, and show what an observer sees of each",
  builder: (yargs) =>
    steppingOptions(yargs, "name=first,second: a value for each run; name=value: one for both")
      .option("observer", {
        describe: "The observer's label",
        defaultDescription: "the bottom label",
        type: "string",
        requiresArg: true,
      })
      .example("$0 pair listing-5.while --input x=true,false --observer L", "Two runs that L cannot tell apart"),
  handler: async (args) => (await import("../reference/pair.ts")).pair(args),
};
