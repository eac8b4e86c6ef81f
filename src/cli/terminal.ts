import { wantsColour } from "../../runtime/node/system.ts";
import { Renderer, type Report } from "../diagnostics/render.ts";

/** Past this, more reports only bury the first. */
const MAX_PRINTED = 100;

const hasColour = (stream: NodeJS.WriteStream): boolean => wantsColour(stream.isTTY === true);

/** Prints to standard error, with code frames from `sources`. */
export function printDiagnostics(reports: Report[], sources: ReadonlyMap<string, string>): void {
  const renderer = new Renderer(sources, { colour: hasColour(process.stderr) });
  for (const report of reports.slice(0, MAX_PRINTED)) process.stderr.write(`${renderer.render(report)}\n`);
  if (reports.length > MAX_PRINTED) process.stderr.write(`… and ${reports.length - MAX_PRINTED} more.\n`);
}

export function printLine(line: string): void {
  process.stdout.write(`${line}\n`);
}

export function printJson(value: unknown): void {
  printLine(JSON.stringify(value));
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;
