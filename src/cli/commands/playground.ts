import type { CommandModule } from "yargs";
import type { PlaygroundArguments } from "../arguments.ts";

export const playgroundCommand: CommandModule<object, PlaygroundArguments> = {
  command: "playground",
  describe: "Serve the playground on loopback",
  builder: (yargs) =>
    yargs
      .option("port", { describe: "The port; by default, any free one", type: "number", requiresArg: true })
      .option("out", {
        alias: "o",
        describe: "Write the playground to this folder as static files, and do not serve it",
        type: "string",
        requiresArg: true,
        conflicts: "port",
      })
      .example("$0 playground --port 4000", "Serve it at http://127.0.0.1:4000/")
      .example("$0 playground --out site", "Write files that any web server can serve"),
  handler: async (args) => (await import("../playground.ts")).playground(args),
};
