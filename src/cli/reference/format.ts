// The text of `trace` and `pair`. A single run is printed as a paired one without pairs.

import { isPair, type Execution, type Paired, type PairedStep, type State } from "../../reference/index.ts";
import type { Raw } from "../../syntax/while/tree.ts";
import { counted } from "../terminal.ts";
import type { Excerpt } from "./excerpt.ts";

export type AnyExecution = Execution<Paired<State>, Paired<Raw>>;

export interface Sent {
  label: string;
  value: Raw;
}

function paired<T>(item: Paired<T>, show: (single: T) => string): string {
  return isPair(item) ? `⟨${item.map(show).join(" | ")}⟩` : show(item);
}

const interval = ({ low, high, partial }: Omit<State, "value">): string => `[${low}, ${high}]${partial ? "*" : ""}`;

const state = (item: Paired<State>): string => paired(item, (single) => `${interval(single)} ${single.value}`);

const indented = (lines: string[]): string[] => lines.map((line) => `  ${line}`);

export function storeLines(store: AnyExecution["store"]): string[] {
  const lines = store.map((entry) => `${entry.variable} : ${entry.type} = ${state(entry.state)}`);
  return indented(lines.length > 0 ? lines : ["empty"]);
}

export function preamble({ program, store }: AnyExecution): string[] {
  return ["Program", ...indented(program.split("\n")), "", "Store", ...storeLines(store), "", "Steps"];
}

/** Rows are printed as they come, so the widths of the columns are fixed beforehand. */
export class StepTable {
  readonly #widths: number[];

  constructor({ lattice }: AnyExecution) {
    const label = Math.max(...lattice.labels.map(({ length }) => length));
    this.#widths = [6, 6, "P-If-Refine-Err (1)".length, 3 * label + "[, ]^".length];
  }

  get heading(): string {
    return this.#row(["#", "at", "rule", "pc", "effect"]);
  }

  step({ index, place, rule, times, side, pc, changes, test, output, stop }: PairedStep): string {
    const effects = changes.map(({ variable, before, after }) => `${variable}: ${state(before)} → ${state(after)}`);
    if (test !== undefined) effects.push(`takes ${paired(test, (holds) => (holds ? "then" : "else"))}`);
    if (output) effects.push(`output(${output.label}, ${paired(output.value, String)})`);
    if (stop) effects.push(stop.status);
    const name = `${rule}${side ? ` (${side})` : ""}${times ? ` ×${times}` : ""}`;
    const at = `${place.line}:${place.column}`;
    return this.#row([String(index), at, name, `${interval(pc)}^${pc.label}`, effects.join("; ")]);
  }

  #row(cells: string[]): string {
    return `  ${cells.map((cell, column) => cell.padEnd(this.#widths[column] ?? 0)).join(" ")}`.trimEnd();
  }
}

export const gap = (count: number, noun: string): string => `… ${counted(count, `more ${noun}`)}; --steps shows more`;

export function outputLines(outputs: Excerpt<Sent>): string[] {
  const show = ({ label, value }: Sent): string => `[${label}] ${value}`;
  const middle = outputs.omitted > 0 ? [gap(outputs.omitted, "output")] : [];
  return indented(outputs.total > 0 ? [...outputs.head.map(show), ...middle, ...outputs.tail.map(show)] : ["nothing"]);
}
