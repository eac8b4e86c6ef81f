// What `trace` and `pair` do alike: read the flags, report a refusal, show the steps, and report how the run ended.

import { extname } from "node:path";
import { parseValue } from "../../../runtime/node/json.ts";
import type { Position } from "../../diagnostics/source.ts";
import type { PairedStep, Prepared, TraceOptions } from "../../reference/index.ts";
import type { SteppingArguments } from "../commands/stepping.ts";
import { displayName, readText } from "../files.ts";
import { EXIT, UsageError } from "../status.ts";
import { counted, printDiagnostics, printJson, printLine } from "../terminal.ts";
import { Excerpt } from "./excerpt.ts";
import { gap, preamble, StepTable, type AnyExecution } from "./format.ts";

export interface Ending {
  status: "done" | "abort" | "error";
  /** Its code is the name of the rule. */
  error?: Position & { code: string; message: string; side?: number };
}

export function readProgram({ file }: SteppingArguments): string {
  if (extname(file) === ".while") return readText(file);
  throw new UsageError(`${file} is not a .while program, and only those have a reference semantics.`);
}

export function optionsOf(args: SteppingArguments, parse: (text: string) => unknown = parseValue): TraceOptions {
  const inputs = assignments(args.input, "--input takes name=value.");
  const labels = assignments(args.label, "--label takes name=label.");
  for (const name of labels.keys()) {
    if (!inputs.has(name)) throw new UsageError(`--label names "${name}", but no such input is given.`);
  }
  return {
    filename: displayName(args.file),
    inputs: Object.fromEntries(Array.from(inputs, ([name, text]) => [name, parse(text)])),
    labels: Object.fromEntries(labels),
  };
}

function assignments(flags: string[] = [], usage: string): Map<string, string> {
  return new Map(
    flags.map((flag) => {
      const equals = flag.indexOf("=");
      if (equals < 1) throw new UsageError(usage);
      return [flag.slice(0, equals), flag.slice(equals + 1)];
    }),
  );
}

/** The reference reports a bad input or observer as a fault of the policy, whose part the flags play here. */
export function refuse({ diagnostics: errors, sources }: Prepared<unknown>, { json }: SteppingArguments): void {
  const usage = errors[0].kind === "policy";
  if (json) printJson({ status: usage ? "error" : "reject", outputs: [], error: errors[0], errors });
  else printDiagnostics(errors, sources);
  process.exitCode = usage ? EXIT.usage : EXIT.rejected;
}

/** Runs to the end. The first steps print as they come, so that a program that never ends still shows them. */
export function walkSteps(
  execution: AnyExecution,
  { json, steps: limit }: SteppingArguments,
  onOutput: (output: NonNullable<PairedStep["output"]>, side: PairedStep["side"]) => void,
): Excerpt<PairedStep> {
  const steps = new Excerpt<PairedStep>(limit);
  const table = new StepTable(execution);
  if (!json) printLine([...preamble(execution), table.heading].join("\n"));
  for (const step of execution.steps()) {
    if (steps.add(step) && !json) printLine(table.step(step));
    if (step.output) onOutput(step.output, step.side);
  }
  if (json) return steps;
  if (steps.omitted > 0) printLine(`  ${gap(steps.omitted, "steps")}`);
  for (const step of steps.tail) printLine(table.step(step));
  return steps;
}

export function endingOf(steps: Excerpt<PairedStep>): Ending {
  const last = steps.tail.at(-1) ?? steps.head.at(-1);
  if (!last?.stop) return { status: "done" };
  const { file, line, column } = last.place;
  const { status, message } = last.stop;
  return { status, error: { code: last.rule, message, file, line, column, side: last.side } };
}

/** Prints `fields` under `--json`, and `lines` otherwise. */
export function finish(
  { program, store }: AnyExecution,
  steps: Excerpt<PairedStep>,
  { json }: SteppingArguments,
  summary: { fields: object; lines: string[] },
): void {
  const { status, error } = endingOf(steps);
  process.exitCode = { done: EXIT.done, abort: EXIT.stopped, error: EXIT.failed }[status];
  if (json) {
    const shown = { steps: [...steps.head, ...steps.tail], omitted: steps.omitted };
    return printJson({ status, ...summary.fields, error, program, store, ...shown });
  }
  const verdict = error
    ? `${status === "abort" ? "Stopped" : "Failed"} at ${error.file}:${error.line}:${error.column} (${error.code}): ${error.message}`
    : `Finished in ${counted(steps.total, "step")}.`;
  printLine(["", ...summary.lines, "", verdict].join("\n"));
}
