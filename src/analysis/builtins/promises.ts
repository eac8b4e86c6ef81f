import type { Pledged } from "../graph/nodes.ts";
import { isCallable, STRINGS, type Flow } from "../heap/values.ts";
import { BOTTOM, Join, type Source } from "../labels/join.ts";
import { call as callWith } from "../operations/calls.ts";
import { flow, flowInto, NO_FLOW, only, type Merge, type Sequence } from "../operations/flow.ts";
import { iterate } from "../operations/iteration.ts";
import type { Manner, Operation } from "../operations/operation.ts";
import { arrayOf, fill, listOf } from "../operations/sequences.ts";
import type { Invocation, Row } from "./invocation.ts";
import { classOf, type Members, type Table } from "./row.ts";
import { delay, newPromise, outcomeOf, passRejection, reasonOf, resolveWith, settlersOf } from "./settling.ts";

/** A reaction goes no further than its promise does. */
const REACTING: Manner = { mode: "call", tail: false, direct: false, awaited: true };

/** A row that gives a new promise. */
const promising =
  (name: string, settle: (call: Invocation, promise: Pledged) => unknown): Row =>
  (call) => {
    call.announce(name);
    const promise = newPromise(call.op);
    delay(call.op, BOTTOM, promise);
    call.op.task.leadTo(promise.timing);
    settle(call, promise);
    return only(promise.object);
  };

/** Visits each promise on which a reaction is registered. */
function eachSource({ op, self }: Invocation, next: Pledged, visit: (source: Pledged) => void): void {
  const { graph } = op.environment;
  self.values.each((object) => {
    if (object.kind !== "promise") return;
    const source = graph.promises.get(object)!;
    delay(op, source.timing, next);
    graph.finishing.push(() => op.site.leads || op.raise(source.timing, op.task));
    visit(source);
  });
}

/** `then` and `catch`, given the positions of their callbacks. */
const chaining = (name: string, onFulfilled: number | undefined, onRejected: number): Row =>
  promising(name, (call, next) => {
    const { op } = call;
    const [value, reason] = [op.merge(), op.merge()];
    const status = new Join();
    const handler = call.arg(onRejected);
    eachSource(call, next, (source) => {
      let isHandled = false;
      flowInto(flow(source.outcome.values, source.outcome.cell), value);
      handler.values.each((fn) => {
        if (isCallable(fn) && !isHandled) flowInto(reasonOf(op, source), reason);
        isHandled ||= isCallable(fn);
      });
      if (!call.isWrittenFunction(onRejected)) passRejection(op, source, handler.label, next);
      op.environment.graph.finishing.push(() => {
        if (source.showsStatusTo(isHandled ? 2 : next.reach.audience)) status.add(source.status);
      });
    });
    const result = op.merge(status);
    const react = ({ values, label }: Flow, given: Flow): void =>
      flowInto(callWith(op.later(next), flow(values, label, status), NO_FLOW, listOf(op, [given]), REACTING), result);
    if (onFulfilled !== undefined) react(call.arg(onFulfilled), value);
    if (onFulfilled === undefined || !call.isWrittenFunction(onFulfilled)) flowInto(value, result);
    react(handler, reason);
    resolveWith(op, next, result);
  });

const always: Row = promising("Promise.prototype.finally", (call, next) => {
  const { op } = call;
  next.adopts = true;
  delay(op, call.arg(0).label, next);
  const cleaned = callWith(op.later(next), call.arg(0), NO_FLOW, listOf(op, []), REACTING);
  outcomeOf(op, cleaned, (source, choice) => {
    delay(op, new Join(source.timing, choice), next);
    passRejection(op, source, choice, next);
  });
  const value = op.merge();
  eachSource(call, next, (source) => {
    source.caught = true;
    flowInto(flow(source.outcome.values, source.outcome.cell), value);
    passRejection(op, source, BOTTOM, next);
  });
  resolveWith(op, next, value);
});

const chains: Members = {
  then: chaining("Promise.prototype.then", 0, 1),
  catch: chaining("Promise.prototype.catch", undefined, 0),
  finally: always,
};

export const isChaining = (row: object): boolean => Object.values(chains).includes(row as Row);

/** The items of a combinator's argument, each as `settle` makes it of the item. */
function gathered(call: Invocation, all: Pledged, settle: (item: Flow) => Flow): Sequence {
  const items = iterate(call.op.catching(all), call.arg(0));
  call.op.raise(items.count, call.op.task);
  return { ...items, at: (index) => settle(items.at(index)), from: (index) => settle(items.from(index)) };
}

/** Awaits one item. When it settles is part of when the combinator does. */
const followed = (op: Operation, item: Flow, visit: (source: Pledged, choice: Source) => void): Flow =>
  outcomeOf(op, item, (source, choice) => {
    op.raise(new Join(source.timing, choice), op.task);
    visit(source, choice);
  });

const listFor = (op: Operation, items: Sequence): Flow => only(fill(op, op.allocate("array", "Array"), items));

const all = promising("Promise.all", (call, promise) => {
  const { op } = call;
  op.task.leadTo(promise.reason.cell);
  const settle = (item: Flow): Flow =>
    followed(op, item, (source, choice) => {
      passRejection(op, source, choice, promise);
      // A rejection does not wait for the other items.
      op.environment.graph.finishing.push(
        () => source.showsStatusTo(promise.reach.audience) && op.raise(source.status, op.task),
      );
    });
  op.store(promise.outcome, listFor(op, gathered(call, promise, settle)));
});

const allSettled = promising("Promise.allSettled", (call, promise) => {
  const { op } = call;
  const settle = (item: Flow): Flow => {
    const entry = op.allocate("object", "Object");
    const reason = op.merge();
    const status = new Join();
    const value = followed(op, item, (source, choice) => {
      flowInto(reasonOf(op, source), reason);
      for (const label of [source.status, choice]) status.add(label);
    });
    op.raise(status, entry.shape);
    op.store(entry.field("status"), flow(STRINGS, status));
    op.store(entry.field("value"), flow(value.values, value.label, status));
    op.store(entry.field("reason"), flow(reason.values, reason.label, status));
    return only(entry);
  };
  op.store(promise.outcome, listFor(op, gathered(call, promise, settle)));
});

/** `race` and `any`, whose outcome is that of whichever item comes first. */
function first(call: Invocation, promise: Pledged, visit: (source: Pledged, choice: Source) => void): Sequence {
  const { op } = call;
  for (const cell of [promise.outcome.cell, promise.reason.cell, promise.status]) op.task.leadTo(cell);
  const items = gathered(call, promise, (item) => followed(op, item, visit));
  resolveWith(op, promise, items.from(0));
  return items;
}

const race = promising("Promise.race", (call, promise) =>
  first(call, promise, (source, choice) => {
    // It drops the rejections that come too late.
    source.caught = true;
    passRejection(call.op, source, choice, promise);
  }),
);

const any = promising("Promise.any", (call, promise) => {
  const { op } = call;
  const reasons: Merge = op.merge();
  const { count } = first(call, promise, (source) => {
    flowInto(reasonOf(op, source), reasons);
    op.raise(source.status, op.task);
  });
  const error = op.allocate("object", "AggregateError");
  op.store(error.field("message"), flow(STRINGS));
  op.store(error.field("errors"), only(arrayOf(op, reasons, count)));
  op.store(promise.reason, only(error));
  promise.rejects = true;
});

const resolve: Row = (call) => {
  const given = call.arg(0);
  const [result, others] = [call.op.merge(), call.op.merge(given.label)];
  given.values.each((value) => {
    if (value.kind === "promise") flowInto(only(value, given.label), result);
    else others.values.add(value);
  });
  flowInto(promising("Promise.resolve", ({ op }, promise) => resolveWith(op, promise, others))(call), result);
  return result;
};

const reject = promising("Promise.reject", (call, promise) => {
  promise.rejects = true;
  call.op.store(promise.reason, call.arg(0));
});

const construct = promising("Promise", (call, promise) => {
  const { op } = call;
  const settlers = settlersOf(op, promise).map((settler) => only(settler));
  callWith(op.catching(promise), call.arg(0), NO_FLOW, listOf(op, settlers));
});

const withResolvers: Row = (call) => {
  const { op } = call;
  const parts = op.allocate("object", "Object");
  parts.fixed = new Set(["promise", "resolve", "reject"]);
  const settlable = promising("Promise.withResolvers", (_, promise) => {
    const [resolve, reject] = settlersOf(op, promise);
    op.store(parts.field("resolve"), only(resolve));
    op.store(parts.field("reject"), only(reject));
  });
  op.store(parts.field("promise"), settlable(call));
  return only(parts);
};

export const promises: Table = classOf(
  "Promise",
  construct,
  { resolve, reject, withResolvers, all, allSettled, any, race },
  chains,
);
