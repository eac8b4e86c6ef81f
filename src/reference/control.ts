// The rules that only move control, which the single and the paired machine share.
//
// The paper finds the next command by descending through `c; c'` and `{c}` (M-Seq and M-Pc), which would cost a
// loop's whole history at each step, since every iteration adds a pair of braces. So a command is held as a focus and
// the frames around it. The frames for braces are the pc stack, and a run of equal ones is stored once with a count.

import type { Span } from "../diagnostics/source.ts";
import { exactly, joinIntervals, sameInterval, type Interval } from "./intervals.ts";
import type { Gradual, Label, Order } from "./order.ts";
import { sequence, skip, type Command, type If, type Sequence, type While } from "./terms.ts";

export interface Pc {
  interval: Interval;
  label: Gradual;
}

/** Each frame has the pc in force inside it, and the height of the pc stack there. */
export type Frame = { pc: Pc; depth: number } & (
  | { kind: "root" }
  | { kind: "sequence"; next: Command; outer: Frame }
  | { kind: "braces"; branch: If; count: number; outer: Frame }
);

/** The paper's `if` without a write set: its test has been evaluated, and its write set refined. */
export interface Decided<V> {
  type: "Decided";
  test: V;
  branch: If;
  at: Span;
}

/** κ and c together. `Extra` is the machine's run-time commands. */
export interface Thread<Extra> {
  command: Exclude<Command, Sequence> | Extra;
  frame: Frame;
}

export interface Transition<T, V> {
  rule: string;
  at: Span;
  thread: T;
  writes?: [name: string, value: V][];
  /** The condition's value, when the step enters an arm. */
  test?: V;
  output?: { channel: Label; value: V };
}

export const rootFrame = (pc: Pc): Frame => ({ kind: "root", pc, depth: 1 });

export const bottomPc = (order: Order): Pc => ({ interval: exactly(order.bottom), label: order.bottom });

export function raisePc(order: Order, pc: Pc, test: Pc): Pc {
  return {
    interval: joinIntervals(order, pc.interval, test.interval),
    label: order.consistentJoin(pc.label, test.label),
  };
}

export function pushSequence(outer: Frame, next: Command): Frame {
  return { kind: "sequence", pc: outer.pc, depth: outer.depth, next, outer };
}

export function pushBraces(outer: Frame, pc: Pc, branch: If, count = 1): Frame {
  const depth = outer.depth + count;
  const repeats =
    outer.kind === "braces" &&
    outer.branch.at === branch.at &&
    outer.pc.label === pc.label &&
    sameInterval(outer.pc.interval, pc.interval);
  if (repeats) return { kind: "braces", pc, depth, branch, count: outer.count + count, outer: outer.outer };
  return { kind: "braces", pc, depth, branch, count, outer };
}

/** M-Seq: moves the focus to the first command of a sequence. */
export function focus(command: Command, frame: Frame): Thread<never> {
  for (; command.type === "Sequence"; command = command.first) frame = pushSequence(frame, command.second);
  return { command, frame };
}

export function isFinished({ command, frame }: Thread<{ type: string }>): boolean {
  return command.type === "Skip" && frame.kind === "root";
}

/** The letter that starts a rule's name. */
export type Family = "M" | "P";

/** Skip and Pop: what follows when the focus is `skip`. Nothing does at the root. */
export function leave(family: Family, frame: Frame): Transition<Thread<never>, never> | undefined {
  if (frame.kind === "root") return undefined;
  if (frame.kind === "sequence") {
    return { rule: `${family}-Skip`, at: frame.next.at, thread: focus(frame.next, frame.outer) };
  }
  const { at } = frame.branch;
  const rest = frame.count > 1 ? { ...frame, count: frame.count - 1, depth: frame.depth - 1 } : frame.outer;
  return { rule: `${family}-Pop`, at, thread: { command: skip(at), frame: rest } };
}

/** While. */
export function unroll(family: Family, loop: While, frame: Frame): Transition<Thread<never>, never> {
  const { writes, test, at } = loop;
  const command: If = { type: "If", writes, test, consequent: sequence(loop.body, loop), alternate: skip(at), at };
  return { rule: `${family}-While`, at, thread: { command, frame } };
}

export const armOf = (branch: If, test: { raw: unknown }): Command => (test.raw ? branch.consequent : branch.alternate);
