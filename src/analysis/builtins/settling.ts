// The standard's operations on promises, with which the rows and the rules for `await` are written.
//
// Whatever suspends, settles or schedules writes the order cell, so a decision over it raises that cell. The work that
// a site leaves for later is under the site's task cell, which the order cell raises while that work is live.

import type { Pledged } from "../graph/nodes.ts";
import { RESOLUTION } from "../heap/keys.ts";
import type { HeapObject } from "../heap/object.ts";
import { isCallable, isObject, NOTHING, type Flow } from "../heap/values.ts";
import { viewOf } from "../heap/views.ts";
import { BOTTOM, Join, type Source } from "../labels/join.ts";
import { flow, flowInto, NO_FLOW, only } from "../operations/flow.ts";
import type { Operation } from "../operations/operation.ts";
import { invoke } from "../operations/reads.ts";
import { listOf } from "../operations/sequences.ts";
import type { Row } from "./invocation.ts";

const SETTLED = Symbol("settled promise");

export function newPromise(op: Operation): Pledged {
  const promise = op.environment.graph.promiseAt(op.site);
  op.raise(BOTTOM, promise.object.shape);
  return promise;
}

/** A label decides when that promise settles, and so in which order things happen. */
export function delay(op: Operation, label: Source, promise?: Pledged): void {
  op.raise(label, op.environment.graph.order);
  if (promise) op.raise(label, promise.timing);
}

/** A rejection of `source` becomes one of `target`. `choice` is the label of which promise the source is. */
export function passRejection(op: Operation, source: Pledged, choice: Source, target: Pledged): void {
  source.followers.add(target);
  op.store(target.reason, flow(source.reason.values, source.reason.cell, choice));
  op.environment.graph.finishing.push(() => {
    if (source.showsStatusTo(target.reach.audience)) op.raise(new Join(source.status, choice), target.status);
  });
}

/**
 * What awaiting a value gives. `follow` is told of each promise that it waits for, with the label of which one it is,
 * if any.
 */
export function outcomeOf(op: Operation, value: Flow, follow: (source: Pledged, choice: Source) => void): Flow {
  const result = op.merge(value.label);
  const choice = new Join(value.label);
  const hear = (source: Pledged): void => {
    op.site.facts.waits = true;
    flowInto(flow(source.outcome.values, source.outcome.cell), result);
    follow(source, choice);
  };
  let heard = false;
  const adopt = (thenable: HeapObject, lookup: Source): void => {
    const { promise, thenables } = adoptionAt(op);
    choice.add(lookup);
    result.label.add(lookup);
    flowInto(only(thenable, choice), thenables);
    if (!heard) hear(promise);
    heard = true;
  };
  value.values.each((found) => {
    if (found.kind === "promise") return hear(op.environment.graph.promises.get(found)!);
    result.values.add(found);
    if (found.kind === "builtin" && found.name === "Promise.prototype")
      op.refuse("unsupported-member", { name: "Awaiting Promise.prototype" });
    if (!isObject(found) || found.kind === "builtin") return;
    const { values, special, cell } = viewOf(op.heap, found, "then");
    values.each((then) => isCallable(then) && adopt(found, cell));
    special.each(({ kind }) => kind === "get" && adopt(found, cell));
  });
  return result;
}

/** One promise stands for all the thenables that a site meets. */
function adoptionAt(op: Operation) {
  const known = op.site.once(adoptionAt, () => ({ promise: newPromise(op), thenables: op.merge(), isNew: true }));
  if (known.isNew) {
    known.isNew = false;
    const settlers = settlersOf(op, known.promise).map((settler) => only(settler));
    invoke(op.later(known.promise), known.thenables, "then", listOf(op, settlers));
    delay(op, known.thenables.label, known.promise);
    op.raise(known.thenables.label, op.task);
  }
  return known;
}

export function resolveWith(op: Operation, promise: Pledged, value: Flow): void {
  delay(op, BOTTOM, promise);
  // It is resolved again with what it has adopted, which may have gained a `then` since.
  const adopted = op.merge();
  const follow = (source: Pledged, choice: Source): void => {
    promise.adopts = true;
    flowInto(flow(source.outcome.values, source.outcome.cell), adopted);
    delay(op, new Join(source.timing, choice), promise);
    passRejection(op, source, choice, promise);
  };
  for (const given of [value, adopted]) op.store(promise.outcome, outcomeOf(op, given, follow));
}

/** The two functions that settle a promise. The first to be called wins, so each decides all about it. */
export function settlersOf(op: Operation, promise: Pledged): [resolve: HeapObject, reject: HeapObject] {
  const { task } = op;
  promise.decider = task;
  const resolution = promise.object.field(RESOLUTION);
  // The promise must outlive a call if they do, and a decision over them must reach the task's cell.
  promise.object.field(SETTLED).cell.leadTo(task);
  resolveWith(op, promise, flow(resolution.values, resolution.cell));
  for (const cell of [promise.outcome.cell, promise.reason.cell, promise.timing]) task.leadTo(cell);
  op.environment.graph.finishing.push(() => (promise.rejects || promise.adopts) && task.leadTo(promise.status));
  const settler = (rejects: boolean): HeapObject => {
    const row: Row = (call) => {
      promise.rejects ||= rejects;
      call.op.store(rejects ? promise.reason : resolution, call.arg(0));
      call.op.raise(BOTTOM, promise.object.field(SETTLED).cell);
      return NO_FLOW;
    };
    const fn = op.allocate("function", "Function");
    fn.callable = { kind: "bound", row };
    fn.field(SETTLED).values.add(promise.object);
    return fn;
  };
  return [settler(false), settler(true)];
}

/** Why a promise may be rejected, as a handler is given it. */
export function reasonOf(op: Operation, source: Pledged): Flow {
  source.caught = true;
  const reason = op.merge(source.reason.cell);
  source.reason.values.into(reason.values);
  op.site.once(reasonOf, () => op.environment.mishaps?.(op.heap.values()) ?? NOTHING).into(reason.values);
  return reason;
}
