// Every command's module is loaded to build the help, so each imports the compiler, and anything else that is heavy,
// inside its handler. A handler sets `process.exitCode` and never calls `process.exit`, which would cut output short.

import yargs from "yargs";
import { printNotice, UsageError } from "../system/usage.ts";
import { buildCommand } from "./commands/build.ts";
import { checkCommand } from "./commands/check.ts";
import { pairCommand } from "./commands/pair.ts";
import { playgroundCommand } from "./commands/playground.ts";
import { runCommand } from "./commands/run.ts";
import { traceCommand } from "./commands/trace.ts";
import { checkFlags, type Declared } from "./flags.ts";
import { EXIT } from "./status.ts";
import { printJson } from "./terminal.ts";
import { version } from "./version.ts";

const EPILOGUE = `Exit status: 0 done, 1 rejected at compile time, 2 wrong usage, policy or file, \
3 stopped by the monitor, 4 the program's own error.`;

export async function main(args: string[]): Promise<void> {
  process.stdout.on("error", writeFailed);
  process.stderr.on("error", () => {});
  process.on("uncaughtException", (error) => {
    fail(error, false);
    process.exit();
  });
  try {
    await yargs(args)
      .scriptName("penstock")
      .usage("A compiler that makes JavaScript keep secrets.\n\nUsage: $0 <command> [options]")
      .command(runCommand)
      .command(buildCommand)
      .command(checkCommand)
      .command(traceCommand)
      .command(pairCommand)
      .command(playgroundCommand)
      .example("$0 run payroll.js --inputs staff.json", "Compile and run")
      .example("$0 check --strict rules", "Require a proof of each program in a folder")
      .example("$0 build meter.js -o meter.out.js --target module", "Compile for a host to embed")
      .example("$0 run --help", "A command's options")
      .epilogue(EPILOGUE)
      .demandCommand(1, "Name a command.")
      .recommendCommands()
      .strict()
      .check((parsed, declared) => checkFlags(args, parsed, declared as unknown as Declared))
      .parserConfiguration({ "dot-notation": false, "parse-positional-numbers": false })
      .locale("en")
      .wrap(Math.min(process.stdout.columns || 120, 120))
      .version(version)
      .alias("help", "h")
      .exitProcess(false)
      .fail((message: string | null, error) => {
        // Only complaints about flags come with a message, and one from a check comes by a second time.
        if (!message || error instanceof UsageError) throw error;
        throw new UsageError(`${message}\nRun with --help to see the usage.`);
      })
      .parseAsync();
  } catch (error) {
    fail(error, args.includes("--json"));
  }
}

function fail(error: unknown, json: boolean): void {
  const usage = error instanceof UsageError;
  const message = usage ? error.message : `Unexpected failure: ${String(error)}`;
  printNotice(message);
  if (json) printJson({ status: "error", outputs: [], error: { code: usage ? "usage" : "internal", message } });
  if (!usage && process.env.PENSTOCK_DEBUG) console.error(error);
  process.exitCode = usage ? EXIT.usage : EXIT.internal;
}

/** A reader that has gone wants no more output, and no complaint either. A full disk is another matter. */
function writeFailed(error: NodeJS.ErrnoException): void {
  if (error.code !== "EPIPE") fail(new UsageError(`The output could not be written: ${error.message}`), false);
}
