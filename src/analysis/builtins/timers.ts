// A timer moves the instance's clock, so whatever decides that one fires, or when, raises the clock's cell.

import { STATE } from "../heap/keys.ts";
import { BOTTOM, Join } from "../labels/join.ts";
import { call as callWith } from "../operations/calls.ts";
import { NO_FLOW, only } from "../operations/flow.ts";
import { drop, NO_ARGUMENTS } from "../operations/sequences.ts";
import { scalar, type Row } from "./invocation.ts";
import type { Table } from "./row.ts";
import { delay } from "./settling.ts";

const setting =
  (name: string): Row =>
  (call) => {
    const { op } = call;
    call.announce(name);
    const job = op.later(null);
    const timer = op.allocate("timer", "Timeout");
    timer.field(STATE).cell.leadTo(op.task);
    op.raise(call.convert(call.arg(1)), op.task);
    job.raise(BOTTOM, op.environment.graph.clock);
    op.environment.graph.hasTimers = true;
    callWith(job, call.arg(0), NO_FLOW, drop(op, call.args, 2));
    return only(timer);
  };

const clear: Row = (call) => {
  const { values, label } = call.arg(0);
  values.each((timer) => timer.kind === "timer" && call.op.raise(new Join(label), timer.field(STATE).cell));
  return NO_FLOW;
};

const queueMicrotask: Row = (call) => {
  call.announce("queueMicrotask");
  delay(call.op, BOTTOM);
  callWith(call.op.later(null), call.arg(0), NO_FLOW, NO_ARGUMENTS);
  return NO_FLOW;
};

export const now: Row = (call) => scalar(call.op.environment.graph.clock);

export const timers: Table = {
  setTimeout: { row: setting("setTimeout"), members: {} },
  setInterval: { row: setting("setInterval"), members: {} },
  clearTimeout: { row: clear, members: {} },
  clearInterval: { row: clear, members: {} },
  queueMicrotask: { row: queueMicrotask, members: {} },
  performance: { members: { now } },
  "Timeout.prototype": { members: {} },
};
