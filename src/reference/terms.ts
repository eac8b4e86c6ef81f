// The paper's language with evidence.

import type { Span } from "../diagnostics/source.ts";
import type { BaseType, BinaryOperator, Raw, UnaryOperator } from "../syntax/while/tree.ts";
import type { Evidence, Interval } from "./intervals.ts";
import type { Gradual, Label } from "./order.ts";

export interface Type {
  base: BaseType;
  label: Gradual;
}

/** Γ. */
export type Context = ReadonlyMap<string, Type>;

/** (ι u)^g. */
export interface Value {
  raw: Raw;
  interval: Interval;
  label: Gradual;
  /** Only under the `permissive` monitor: partially leaked. */
  partial?: boolean;
}

export type Expression =
  | { type: "Constant"; value: Value }
  | { type: "Variable"; name: string }
  | { type: "Unary"; operator: UnaryOperator; operand: Expression }
  | { type: "Binary"; operator: BinaryOperator; left: Expression; right: Expression; at: Span }
  | Cast;

/** An inserted cast has the place of its command. */
export interface Cast {
  type: "Cast";
  evidence: Evidence;
  label: Gradual;
  operand: Expression;
  at: Span;
}

export type Command = Skip | Sequence | Assign | Output | If | While;

export interface Skip {
  type: "Skip";
  at: Span;
}
export interface Sequence {
  type: "Sequence";
  first: Command;
  second: Command;
  at: Span;
}
export interface Assign {
  type: "Assign";
  name: string;
  value: Expression;
  at: Span;
}
export interface Output {
  type: "Output";
  channel: Label;
  value: Expression;
  at: Span;
}
export interface If {
  type: "If";
  writes: readonly string[];
  test: Expression;
  consequent: Command;
  alternate: Command;
  at: Span;
}
export interface While {
  type: "While";
  writes: readonly string[];
  test: Expression;
  body: Command;
  at: Span;
}

export const skip = (at: Span): Skip => ({ type: "Skip", at });

export const sequence = (first: Command, second: Command): Sequence => ({
  type: "Sequence",
  first,
  second,
  at: first.at,
});

/** The commands of a sequence in order, found without recursion since a program may be very long. */
export function flatten(command: Command): Exclude<Command, Sequence>[] {
  const parts: Exclude<Command, Sequence>[] = [];
  const pending = [command];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (next.type === "Sequence") pending.push(next.second, next.first);
    else parts.push(next);
  }
  return parts;
}

/** WtSet of the commands together, in order of first assignment. It ignores the write sets that they carry. */
export function writeSet(...commands: Command[]): Set<string> {
  const names = new Set<string>();
  const pending = commands.toReversed();
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (next.type === "Assign") names.add(next.name);
    else if (next.type === "Sequence") pending.push(next.second, next.first);
    else if (next.type === "If") pending.push(next.alternate, next.consequent);
    else if (next.type === "While") pending.push(next.body);
  }
  return names;
}
