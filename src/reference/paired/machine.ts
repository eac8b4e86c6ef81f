// The rules for paired executions. Two runs share one thread until they branch on a pair (P-Lift-If). Each then has
// a thread of its own until both arms end (P-Skip-Pair). Inside, every read is projected, so pairs never nest.

import type { Span } from "../../diagnostics/source.ts";
import {
  armOf,
  focus,
  isFinished,
  leave,
  pushBraces,
  raisePc,
  rootFrame,
  unroll,
  type Decided,
  type Frame,
  type Thread,
  type Transition,
} from "../control.ts";
import { exactly, joinIntervals } from "../intervals.ts";
import { read, type Store } from "../machine.ts";
import type { Order } from "../order.ts";
import { skip, type Expression, type If, type Value } from "../terms.ts";
import { binary, cast, unary, updateLabel } from "../values.ts";
import { isPair, map, readAt, refineAt, replace, updateAt, zip, type Index, type Paired, type Side } from "./values.ts";

export type PairedStore = Store<Paired<Value>>;

/** ⟨κ₁, ι₁, c₁ | κ₂, ι₂, c₂⟩. `tests` holds each ιᵢ, and the root of each side has the outer pc joined with it. */
export interface Pair {
  type: "Pair";
  sides: [PairedThread, PairedThread];
  tests: [Value, Value];
  branch: If;
  at: Span;
}

export type PairedThread = Thread<Decided<Paired<Value>> | Pair>;

export interface PairedTransition extends Transition<PairedThread, Paired<Value>> {
  /** Set when P-C-Pair applied the rule to one side. */
  side?: Side;
}

/** The side that takes the next step, if only one does. The rules allow either; `preferred` runs while it can. */
export function sideToStep({ command }: PairedThread, preferred: Side = 1): Index {
  if (command.type !== "Pair") return undefined;
  const candidates: Side[] = preferred === 1 ? [1, 2] : [2, 1];
  return candidates.find((side) => !isFinished(command.sides[side - 1]));
}

/** One step, or none once both runs have finished. The caller applies its writes to the store. */
export function stepPaired(
  order: Order,
  thread: PairedThread,
  store: PairedStore,
  preferred?: Side,
): PairedTransition | undefined {
  const { command, frame } = thread;
  const side = sideToStep(thread, preferred);
  if (command.type !== "Pair" || !side) return stepAt(order, undefined, thread, store);
  const inner = stepAt(order, side, command.sides[side - 1], store) as PairedTransition;
  const sides = replace(command.sides, side, inner.thread);
  return { ...inner, side, thread: { command: { ...command, sides }, frame } };
}

function stepAt(order: Order, index: Index, thread: PairedThread, store: PairedStore): PairedTransition | undefined {
  const { command, frame } = thread;
  const { at } = command;
  const pc = frame.pc.interval;
  const done: PairedThread = { command: skip(at), frame };
  switch (command.type) {
    case "Skip":
      return leave("P", frame);
    case "Assign": {
      const { name: subject } = command;
      const value = evaluate(order, index, command.value, store);
      const raised = refineAt(order, undefined, pc, value, { rule: "P-Assign-Err", subject, at });
      const stored = updateAt(order, index, read(store, subject), raised, { rule: "P-Assign-Err2", subject, at });
      return { rule: "P-Assign", at, thread: done, writes: [[subject, stored]] };
    }
    case "Output": {
      const { channel } = command;
      const subject = "the output";
      const computed = evaluate(order, index, command.value, store);
      const raised = refineAt(order, undefined, pc, computed, { rule: "P-Out-Err", subject, at });
      const site = { rule: "P-Out-Err2", subject, at };
      const value = map(raised, (single) => updateLabel(order, exactly(channel), single, site));
      return { rule: "P-Out", at, thread: done, output: { channel, value } };
    }
    case "If": {
      const test = evaluate(order, index, command.test, store);
      const inner = map(test, ({ interval }) => joinIntervals(order, pc, interval));
      // rfLᵢ.
      const writes = command.writes.map((subject): [string, Paired<Value>] => [
        subject,
        refineAt(order, index, inner, read(store, subject), { rule: "P-If-Refine-Err", subject, at }),
      ]);
      const decided: Decided<Paired<Value>> = { type: "Decided", test, branch: command, at };
      return { rule: "P-If-Refine", at, thread: { command: decided, frame }, writes };
    }
    case "Decided":
      return enter(order, command, frame);
    case "While":
      return unroll("P", command, frame);
    case "Pair":
      return { rule: "P-Skip-Pair", at, thread: done };
  }
}

function enter(order: Order, { branch, test, at }: Decided<Paired<Value>>, frame: Frame): PairedTransition {
  if (!isPair(test)) {
    const braces = pushBraces(frame, raisePc(order, frame.pc, test), branch);
    return { rule: "P-If", at, thread: focus(armOf(branch, test), braces), test };
  }
  const start = (single: Value): PairedThread =>
    focus(armOf(branch, single), rootFrame(raisePc(order, frame.pc, single)));
  const command: Pair = { type: "Pair", sides: [start(test[0]), start(test[1])], tests: test, branch, at };
  return { rule: "P-Lift-If", at, thread: { command, frame }, test };
}

/** P-Const, P-Var, P-Bop, P-Cast and P-Cast-Err. */
function evaluate(order: Order, index: Index, node: Expression, store: PairedStore): Paired<Value> {
  switch (node.type) {
    case "Constant":
      return node.value;
    case "Variable":
      return readAt(index, read(store, node.name));
    case "Unary":
      return map(evaluate(order, index, node.operand, store), (value) => unary(node.operator, value));
    case "Binary": {
      const left = evaluate(order, index, node.left, store);
      const right = evaluate(order, index, node.right, store);
      return zip(left, right, (a, b) => binary(order, node.operator, a, b, node.at));
    }
    case "Cast":
      return map(evaluate(order, index, node.operand, store), (value) => cast(order, "P-Cast-Err", node, value));
  }
}
