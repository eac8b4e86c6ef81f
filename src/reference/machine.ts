// The small-step rules for commands. A monitor supplies the premises that concern labels.

import {
  armOf,
  focus,
  leave,
  pushBraces,
  raisePc,
  unroll,
  type Decided,
  type Pc,
  type Thread,
  type Transition,
} from "./control.ts";
import type { Order } from "./order.ts";
import { skip, type Assign, type Expression, type If, type Output, type Value } from "./terms.ts";

/** δ. It has every variable of the program. */
export type Store<V = Value> = ReadonlyMap<string, V>;

export type Write = [name: string, value: Value];

export const read = <V>(store: Store<V>, name: string): V => store.get(name) as V;

/** Any method may throw a `Halt`. */
export interface Monitor {
  order: Order;
  /** What a variable holds at the start, given what the paper's initial store holds. */
  initial(value: Value): Value;
  evaluate(expression: Expression, store: Store): Value;
  /** The value to store. */
  assign(command: Assign, pc: Pc, value: Value, old: Value): Value;
  /** The value to send. */
  output(command: Output, pc: Pc, value: Value): Value;
  beforeBranch(command: If, pc: Pc, test: Value, store: Store): Write[];
  /** `pc` is the one inside the branch. */
  afterBranch(command: If, pc: Pc, store: Store): Write[];
}

export type SingleThread = Thread<Decided<Value>>;

/** One step, or none once the program has finished. The caller applies its writes to the store. */
export function step(
  monitor: Monitor,
  { command, frame }: SingleThread,
  store: Store,
): Transition<SingleThread, Value> | undefined {
  const { pc } = frame;
  const { at } = command;
  switch (command.type) {
    case "Skip": {
      const left = leave("M", frame);
      return left && frame.kind === "braces" ? { ...left, writes: monitor.afterBranch(frame.branch, pc, store) } : left;
    }
    case "Assign": {
      const value = monitor.assign(command, pc, monitor.evaluate(command.value, store), read(store, command.name));
      return { rule: "M-Assign", at, thread: { command: skip(at), frame }, writes: [[command.name, value]] };
    }
    case "Output": {
      const value = monitor.output(command, pc, monitor.evaluate(command.value, store));
      return { rule: "M-Out", at, thread: { command: skip(at), frame }, output: { channel: command.channel, value } };
    }
    case "If": {
      const test = monitor.evaluate(command.test, store);
      const writes = monitor.beforeBranch(command, pc, test, store);
      const decided: Decided<Value> = { type: "Decided", test, branch: command, at };
      return { rule: "M-If-Refine", at, thread: { command: decided, frame }, writes };
    }
    case "Decided": {
      const { branch, test } = command;
      const braces = pushBraces(frame, raisePc(monitor.order, pc, test), branch);
      return { rule: "M-If", at, thread: focus(armOf(branch, test), braces), test };
    }
    case "While":
      return unroll("M", command, frame);
  }
}
