// Every command's module is loaded to build the help, so each imports the compiler, and anything else that is heavy,
// inside its handler. A handler sets `process.exitCode` and never calls `process.exit`, which would cut output short.

import { createRequire } from "node:module";
import yargs from "yargs";
import { checkCommand } from "./commands/check.ts";
import { EXIT, UsageError } from "./status.ts";

export async function main(args: string[]): Promise<void> {
  const { version } = createRequire(import.meta.url)("penstock/package.json") as { version: string };
  try {
    await yargs(args)
      .scriptName("penstock")
      .command(checkCommand)
      .demandCommand(1, "Name a command.")
      .strict()
      .version(version)
      .exitProcess(false)
      .fail((message, error) => {
        throw error ?? new UsageError(message);
      })
      .parseAsync();
  } catch (error) {
    process.stderr.write(`penstock: ${(error as Error).message}\n`);
    process.exitCode = EXIT.usage;
  }
}
