// Runs an execution to its end, and shows its steps and how it ended.

import { loadSystem } from "../../../runtime/node/system.ts";
import type { Position } from "../../diagnostics/source.ts";
import type { PairedStep } from "../../reference/index.ts";
import { UsageError } from "../../system/usage.ts";
import type { SteppingArguments } from "../arguments.ts";
import { EXIT } from "../status.ts";
import { counted } from "../terminal.ts";
import { Excerpt } from "./excerpt.ts";
import { gap, preamble, StepTable, storeLines, type AnyExecution } from "./format.ts";

/** When a run first says that it is still going. Saying so is also how it learns that its reader has gone. */
const FIRST_SIGN_OF_LIFE = 500_000;

/** What a command makes of a run's outputs. */
export interface Collector {
  add(output: NonNullable<PairedStep["output"]>, side: PairedStep["side"]): void;
  /** For `--json`. */
  fields(): object;
  lines(finished: boolean): string[];
}

interface Ending {
  status: "done" | "abort" | "error";
  /** Its code is the name of the rule. */
  error?: Position & { code: string; message: string; side?: number };
}

type Print = (lines: string[]) => void;

export async function show(execution: AnyExecution, args: SteppingArguments, collector: Collector): Promise<void> {
  // A run never yields to the event loop, so `process.stdout` would queue without bound and miss a closed pipe.
  const { stdout } = await loadSystem();
  const print: Print = (lines) => {
    try {
      stdout.write(`${lines.join("\n")}\n`);
    } catch (error) {
      throw new UsageError(`The output could not be written: ${(error as Error).message}`);
    }
  };
  try {
    report(execution, args, collector, print);
  } catch (error) {
    if (!stdout.closed) throw error;
  }
}

function report(execution: AnyExecution, args: SteppingArguments, collector: Collector, print: Print): void {
  const { steps, final } = walk(execution, args.steps, collector, args.json ? undefined : print);
  const ending = endingOf(steps.tail.at(-1) ?? steps.head.at(-1));
  const { status, error } = ending;
  process.exitCode = { done: EXIT.done, abort: EXIT.stopped, error: EXIT.failed }[status];
  if (args.json) {
    const { program, store } = execution;
    const shown = { steps: [...steps.head, ...steps.tail], omitted: steps.omitted };
    return print([JSON.stringify({ status, ...collector.fields(), error, program, store, ...shown, final })]);
  }
  const outputs = collector.lines(status === "done");
  print(["", "Final store", ...storeLines(final), "", ...outputs, "", verdict(ending, steps.total)]);
}

/** The first steps print as they come, so that a program that never ends still shows them. */
function walk(
  execution: AnyExecution,
  limit: number,
  collector: Collector,
  print?: Print,
): { steps: Excerpt<PairedStep>; final: AnyExecution["store"] } {
  const steps = new Excerpt<PairedStep>(limit);
  const states = new Map<string, PairedStep["changes"][number]["after"]>();
  const table = new StepTable(execution);
  let signOfLife = Math.max(FIRST_SIGN_OF_LIFE, 2 * limit);
  print?.([...preamble(execution), table.heading]);
  for (const step of execution.steps()) {
    if (steps.add(step)) print?.([table.step(step)]);
    if (steps.total === signOfLife) {
      print?.([`  … still running at step ${signOfLife}`]);
      signOfLife *= 2;
    }
    for (const { variable, after } of step.changes) states.set(variable, after);
    if (step.output) collector.add(step.output, step.side);
  }
  if (steps.omitted > 0) print?.([`  ${gap(steps.omitted, "step")}`]);
  for (const step of steps.tail) print?.([table.step(step)]);
  const final = execution.store.map((entry) => ({ ...entry, state: states.get(entry.variable) ?? entry.state }));
  return { steps, final };
}

function endingOf(last: PairedStep | undefined): Ending {
  if (!last?.stop) return { status: "done" };
  const { file, line, column } = last.place;
  const { status, message } = last.stop;
  return { status, error: { code: last.rule, message, file, line, column, side: last.side } };
}

function verdict({ status, error }: Ending, steps: number): string {
  if (!error) return `Finished in ${counted(steps, "step")}.`;
  const { file, line, column, side, code, message } = error;
  const place = `${file}:${line}:${column}${side ? ` on side ${side}` : ""}`;
  return `${status === "abort" ? "Stopped" : "Failed"} at ${place} (${code}): ${message}`;
}
