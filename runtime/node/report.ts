import { renderFailure, type Failure, type SourceReader } from "./render.ts";
import type { Stream, System } from "./system.ts";

export type Status = "done" | "abort" | "error";

/** Prints a run as it goes. */
export interface Reporter {
  output(label: string, value: unknown): void;
  console: object;
  finish(status: Status, failure?: Failure): void | Promise<void>;
}

export function textReporter(system: System, readSource: SourceReader): Reporter {
  const { stdout, stderr } = system;
  const whole = { depth: null, maxArrayLength: null, maxStringLength: null, colors: stdout.isTTY };
  return {
    output(label, value) {
      stdout.write(`[${label}] ${typeof value === "string" ? value : system.inspect(value, whole)}\n`);
    },
    console: system.makeConsole(stdout, stderr),
    async finish(_status, failure) {
      if (failure) stderr.write(await renderFailure(failure, readSource, stderr.isTTY));
    },
  };
}

/** The outputs come first in the object, so that each is written as it happens and none is kept. */
export function jsonReporter(system: System, consoleLabel: string): Reporter {
  const opening = '{"outputs":[';
  let started = false;
  const output = (label: string, value: unknown): void => {
    system.stdout.write((started ? "," : opening) + JSON.stringify({ label, value: value ?? null }, toJson));
    started = true;
  };
  const lines: Stream = { write: (text) => output(consoleLabel, text.replace(/\n$/, "")), isTTY: false, closed: false };
  return {
    output,
    console: system.makeConsole(lines, lines, false),
    finish(status, error) {
      system.stdout.write(`${started ? "" : opening}],${JSON.stringify({ status, error }).slice(1)}\n`);
    },
  };
}

/** JSON would throw on a bigint, and print the other kinds as `{}`. */
function toJson(_key: string, value: unknown): unknown {
  if (typeof value === "bigint" || value instanceof RegExp) return String(value);
  if (value instanceof Error) return { name: value.name, message: value.message };
  if (value instanceof Map || value instanceof Set || ArrayBuffer.isView(value))
    return [...(value as Iterable<unknown>)];
  return value;
}
