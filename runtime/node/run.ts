// Runs a compiled program from command-line flags, for both `penstock run` and the `node` target.

import type { CompiledProgram, RunError } from "../api.ts";
import type { Label } from "../contract.ts";
import { nameLabel, parseLabel } from "../labels.ts";
import { gatherInputs, loadHost, requireLabel } from "./inputs.ts";
import { HELP, parseFlags, UsageError, type RunOptions } from "./options.ts";
import type { Failure, SourceReader } from "./render.ts";
import { jsonReporter, textReporter, type Reporter, type Status } from "./report.ts";
import { loadSystem, type System } from "./system.ts";

export type { RunOptions };

/** Failures that are the caller's doing, not the program's. */
const USAGE_CODES = ["missing-input", "missing-host", "bad-data", "unknown-mark", "input-type"];

/** Failures whose message may quote data at the console's label. */
const QUOTING_CODES = ["uncaught", "engine-error", "host-error"];

/**
 * Runs `program`, prints its outputs and how it ended, and returns the exit status. Everything is written by the time
 * it returns. `program` is the namespace of the `module` target:
 *
 *     const { code, sources } = compile(text, { filename, policy, target: "module" });
 *     const program = await import(`data:text/javascript;base64,${Buffer.from(code).toString("base64")}`);
 *     process.exitCode = await runProgram(program, flags, (file) => sources.get(file));
 */
export async function runProgram(
  program: CompiledProgram,
  options: RunOptions,
  readSource: SourceReader = () => undefined,
  system?: System,
): Promise<number> {
  const io = system ?? (await loadSystem());
  return conclude(io, reporterFor(program, options, io, readSource), (reporter) =>
    execute(program, options, io, reporter),
  );
}

/** The `node` target's entry. `files` has each source's length, so that a file edited since is not shown. */
export async function runScript(program: CompiledProgram, files: [name: string, length: number][]): Promise<void> {
  const system = await loadSystem();
  const args = process.argv.slice(2);
  const readSource: SourceReader = async (file) => {
    const text = await system.readText(file).catch(() => undefined);
    return files.some(([name, length]) => name === file && length === text?.length) ? text : undefined;
  };
  const reporter = reporterFor(program, { json: args.includes("--json") }, system, readSource);
  process.exitCode = await conclude(system, reporter, async () => {
    const options = parseFlags(args);
    if (options.help) system.stdout.write(HELP);
    else await execute(program, options, system, reporter);
  });
}

const reporterFor = (
  program: CompiledProgram,
  options: RunOptions,
  system: System,
  readSource: SourceReader,
): Reporter =>
  options.json
    ? jsonReporter(system, nameLabel(program.lattice, program.lattice.console))
    : textReporter(system, readSource);

async function execute(
  program: CompiledProgram,
  options: RunOptions,
  system: System,
  reporter: Reporter,
): Promise<void> {
  const { lattice } = program;
  const observer = options.observer === undefined ? ~0 : requireLabel(lattice, options.observer, "--observer");
  const sees = (label: Label): boolean => (label & ~observer) === 0;
  const inputs = await gatherInputs(program, options, system);
  const host = options.host === undefined ? undefined : await loadHost(options.host, system);
  try {
    const started = program.start({
      inputs,
      host,
      onOutput(label, value) {
        if (sees(parseLabel(lattice, label)!)) reporter.output(label, value);
      },
      console: sees(lattice.console) ? reporter.console : { log() {} },
      hold: options.hold,
      reveal: options.reveal && lattice.labels.every((entry) => sees(entry[1])),
    });
    // Awaiting the exports themselves would call one that is named `then`.
    if (started instanceof Promise) await system.outlast(started, unanswered);
  } catch (caught) {
    const error = caught as RunError;
    if (!sees(lattice.console) && QUOTING_CODES.includes(error.code)) {
      error.message = "The program failed. This observer may not see the details.";
    }
    throw error;
  }
}

/** Otherwise Node would leave without a word, since it has nothing more to do. */
const unanswered = (): Error =>
  Object.assign(new Error("A host function gave a promise that nothing can settle."), {
    name: "ProgramError",
    code: "unsettled",
  });

/** Reports how `action` ended, and returns the exit status. A closed pipe ends it quietly. */
async function conclude(
  system: System,
  reporter: Reporter,
  action: (reporter: Reporter) => Promise<void>,
): Promise<number> {
  const closed = (): boolean => system.stdout.closed || system.stderr.closed;
  let ending: [exit: number, status: Status, failure?: Failure] = [0, "done"];
  try {
    await action(reporter);
  } catch (error) {
    if (closed()) return 0;
    ending = endingOf(error as RunError);
  }
  const [exit, status, failure] = ending;
  try {
    await reporter.finish(status, failure);
  } catch (error) {
    if (closed()) return exit;
    system.stderr.write(`error: The output could not be written: ${(error as Error).message}\n`);
    return exit || 2;
  }
  return exit;
}

function endingOf(error: RunError): [exit: number, status: Status, failure: Failure] {
  const { name, code, message, file, line, column, notes } = error;
  const failure = { code, message, file, line, column, notes };
  if (name === "FlowError") return [3, "abort", failure];
  if (name === "ProgramError") return [USAGE_CODES.includes(code) ? 2 : 4, "error", failure];
  if (error instanceof UsageError) return [2, "error", { ...failure, code: "usage" }];
  throw error;
}
