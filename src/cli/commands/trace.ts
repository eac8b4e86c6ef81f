import type { CommandModule } from "yargs";
import { MONITOR_NAMES, type MonitorName } from "../../reference/monitors/names.ts";
import type { TraceArguments } from "../arguments.ts";
import { steppingOptions } from "./stepping.ts";

export const traceCommand: CommandModule<object, TraceArguments> = {
  command: "trace <file>",
  describe: "Show a .while program with its evidence, then each step of the paper's monitor",
  builder: (yargs) =>
    steppingOptions(yargs, "name=value: a variable's initial value")
      .option("monitor", {
        describe: "The paper's monitor, or one that it is compared with",
        choices: MONITOR_NAMES,
        default: "gradual" as MonitorName,
        requiresArg: true,
      })
      .example("$0 trace listing-4.while --input x=false", "Watch the intervals narrow")
      .example("$0 trace listing-4.while --input x=false --monitor naive", "The leak without write sets"),
  handler: async (args) => (await import("../reference/trace.ts")).trace(args),
};
