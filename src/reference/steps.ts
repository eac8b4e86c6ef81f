// A run as plain data, which can be printed, drawn, or sent to a worker.

import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import { positionOf, type Position, type Span } from "../diagnostics/source.ts";
import type { Raw } from "../syntax/while/tree.ts";
import type { Frame } from "./control.ts";
import { Halt } from "./halt.ts";
import type { Gradual, Label } from "./order.ts";
import type { Value } from "./terms.ts";

/** What a variable holds. Under a flow-sensitive monitor, `low` and `high` are both its one label. */
export interface State {
  value: Raw;
  low: Label;
  high: Label;
  /** Only under `permissive`: partially leaked. */
  partial?: true;
}

/** `start` and `end` are offsets into the source. */
export interface Place extends Position {
  start: number;
  end: number;
}

/** `S` is what a variable holds, and `O` what an output or a condition carries. */
export interface Step<S = State, O = Raw> {
  /** Counts from 1. */
  index: number;
  /** The innermost rule applied. */
  rule: string;
  /** Present when the step stands for several in a row: a loop ends by popping one pc for each iteration. */
  times?: number;
  /** In a paired execution: the side that stepped, if only one did. */
  side?: 1 | 2;
  /** The top of the pc stack after the step, and the height of the stack. */
  pc: { low: Label; high: Label; label: Gradual; depth: number };
  place: Place;
  /** The variables whose value or interval changed. */
  changes: { variable: string; before: S; after: S }[];
  /** The condition's value, when the step enters an arm. */
  test?: O;
  output?: { label: Label; value: O };
  /** Only on a last step. `abort` is the monitor's; `error` is an overflow or a division by zero. */
  stop?: { status: "abort" | "error"; message: string };
}

export interface Execution<S = State, O = Raw> {
  /** Lower labels first, with the edges of the Hasse diagram. */
  lattice: { labels: Label[]; covers: [lower: Label, higher: Label][] };
  /** The program with its evidence and write sets. */
  program: string;
  /** The initial store; empty if a declaration aborts, which is then the only step. */
  store: { variable: string; type: string; state: S }[];
  /** Runs the program afresh, one step for each pull. It does not end if the program does not. */
  steps(): Generator<Step<S, O>, void>;
}

export interface Prepared<E> {
  /** Absent when there is an error. */
  execution?: E;
  diagnostics: Diagnostic[];
  sources: Map<string, string>;
}

export function stateOf({ raw: value, interval: { low, high }, partial }: Value): State {
  return partial ? { value, low, high, partial } : { value, low, high };
}

export const sameState = (a: State, b: State): boolean =>
  a.value === b.value && a.low === b.low && a.high === b.high && a.partial === b.partial;

/** A step that changes nothing, for the caller to fill in and `foldPops` to number. */
export function blankStep<S, O>(rule: string, at: Span, { pc, depth }: Frame): Step<S, O> {
  const { file, line, column } = positionOf(at);
  const place = { file, line, column, start: at.start, end: at.end };
  return {
    index: 0,
    rule,
    pc: { low: pc.interval.low, high: pc.interval.high, label: pc.label, depth },
    place,
    changes: [],
  };
}

export function haltStep<S, O>({ rule, at, status, message }: Halt, frame: Frame): Step<S, O> {
  return { ...blankStep(rule, at, frame), stop: { status, message } };
}

export function attempt<T>(action: () => T): T | Halt {
  try {
    return action();
  } catch (error) {
    if (error instanceof Halt) return error;
    throw error;
  }
}

/** Folds the pops that end a loop into one step, and numbers the steps that remain. */
export function* foldPops<S, O>(steps: Iterable<Step<S, O>>): Generator<Step<S, O>, void> {
  let held: Step<S, O> | undefined;
  let index = 0;
  for (const step of steps) {
    const pops = step.rule.endsWith("-Pop");
    if (held && pops && step.place.start === held.place.start && step.side === held.side && !step.changes.length) {
      held.times = (held.times ?? 1) + 1;
      held.pc = step.pc;
      continue;
    }
    if (held) yield held;
    step.index = ++index;
    held = pops ? step : undefined;
    if (!pops) yield step;
  }
  if (held) yield held;
}
