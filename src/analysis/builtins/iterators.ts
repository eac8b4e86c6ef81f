// The built-in iterators, and their helpers, which only newer engines have. A lazy one runs at whichever site takes its items.

import { STATE } from "../heap/keys.ts";
import { needsFollowing, type HeapObject } from "../heap/object.ts";
import { isCallable, isObject, SCALARS, type Flow } from "../heap/values.ts";
import { viewOf } from "../heap/views.ts";
import { Join, type Source } from "../labels/join.ts";
import { call as callWith } from "../operations/calls.ts";
import { flow, flowInto, NO_FLOW, only, type Sequence } from "../operations/flow.ts";
import { drain } from "../operations/generators.ts";
import { advance, stepThrough, type Lazy } from "../operations/iteration.ts";
import type { Operation } from "../operations/operation.ts";
import { invoke } from "../operations/reads.ts";
import { Alternatives, arrayOf, listOf, NO_ARGUMENTS, repeated } from "../operations/sequences.ts";
import { newStep } from "./generators.ts";
import { scalar, type Invocation, type Row } from "./invocation.ts";
import { all, entry, type Members, type Table } from "./row.ts";

const SOURCE = Symbol("source");
const ARGUMENT = Symbol("argument");
const INNER = Symbol("inner iterators");

const CLOSES = "an iterator helper";

/** Takes items from any iterators, as often as the label of the flow decides. */
function pull(op: Operation, iterators: Flow, closes: string | undefined): Sequence {
  const items = new Alternatives(op, iterators.label);
  const custom = op.merge(iterators.label);
  iterators.values.each((iterator) => {
    if (iterator.kind === "iterator") items.add(advance(op, iterator, iterators.label));
    else if (iterator.kind === "generator") items.add(drain(op, iterator, iterators.label, closes));
    else if (isObject(iterator)) custom.values.add(iterator);
  });
  let isFollowed = false;
  custom.values.each(() => {
    if (!isFollowed) items.add(stepThrough(op, custom, iterators.label, closes));
    isFollowed = true;
  });
  return items;
}

/** An iterable's iterator, or the value itself if it has none. */
function iteratorsOf(op: Operation, given: Flow): Flow {
  const found = op.merge();
  const own = op.merge(given.label);
  flowInto(invoke(op, given, Symbol.iterator, NO_ARGUMENTS), found);
  given.values.each((value) => {
    if (!isObject(value) || !value.ordinary) return;
    const { values, special } = viewOf(op.heap, value, "next");
    values.each((next) => isCallable(next) && own.values.add(value));
    special.each((found) => needsFollowing(found) && own.values.add(value));
  });
  flowInto(own, found);
  return found;
}

const held = (helper: HeapObject, key: symbol): Flow => flow(helper.field(key).values, helper.field(key).cell);

/** What a helper makes of its source's items. It adds to `count` whatever else decides how many it takes or gives. */
type Step = (op: Operation, helper: HeapObject, item: Flow, count: Join) => Flow;

const lazily =
  (step: Step, takesNumber = false): Row =>
  (call) => {
    const helper = call.op.allocate("iterator", "IteratorHelper");
    call.op.store(helper.field(SOURCE), call.self);
    call.op.store(helper.field(ARGUMENT), takesNumber ? scalar(call.convert(call.arg(0))) : call.arg(0));
    // An argument that it rejects makes it close its source at once.
    pull(call.op, flow(call.self.values, call.self.label, helper.field(ARGUMENT).cell), CLOSES);
    // It would keep the `next` that it reads now.
    call.self.values.each((source) => {
      if (isObject(source) && source.ordinary)
        call.op.refuse("unsupported-receiver", { name: "an object of the program's" });
    });
    helper.lazy = ((op, reference) => {
      const position = helper.field(STATE).cell;
      const known = op.site.once(helper, () => ({ count: new Join(position), item: op.merge(), isNew: true }));
      const { count, item } = known;
      for (const label of [reference, op.guard]) count.add(label);
      if (known.isNew) {
        known.isNew = false;
        const source = held(helper, SOURCE);
        const items = pull(op, flow(source.values, source.label, count), CLOSES);
        for (const label of [items.count, helper.field(ARGUMENT).cell]) count.add(label);
        flowInto(step(op, helper, items.from(0), count), item);
        op.raise(count, position);
      }
      return repeated(item, count);
    }) satisfies Lazy;
    return only(helper);
  };

function asked(op: Operation, helper: HeapObject, item: Flow, count: Source): Flow {
  const { values, label } = held(helper, ARGUMENT);
  return callWith(op, flow(values, label, count), NO_FLOW, listOf(op, [item, flow(SCALARS, count)]));
}

const flatMap: Step = (op, helper, item, count) => {
  op.store(helper.field(INNER), iteratorsOf(op, asked(op, helper, item, count)));
  const inner = held(helper, INNER);
  const items = pull(op, flow(inner.values, inner.label, count), CLOSES);
  count.add(items.count);
  return items.from(0);
};

/** Calls the first argument on each item. With `stops`, what it answers decides whether another is taken. */
function visit(call: Invocation, stops: boolean, leading: Flow[] = []): { item: Flow; answer: Flow; count: Join } {
  const count = new Join(call.self.label, call.arg(0).label);
  const items = pull(call.op, flow(call.self.values, count), CLOSES);
  count.add(items.count);
  const item = items.from(0);
  const answer = call.callback(call.arg(0), [...leading, item, scalar(count)], count);
  if (stops) count.add(answer.label);
  return { item, answer, count };
}

const reduce: Row = (call) => {
  const total = call.op.merge(call.args.count);
  const { item, answer, count } = visit(call, false, [total]);
  count.add(call.args.count);
  for (const part of [call.arg(1), answer, flow(NO_FLOW.values, count)]) flowInto(part, total);
  call.ifFewerThan(2, () => flowInto(item, total));
  return total;
};

const helperMethods: Members = {
  map: lazily(asked),
  filter: lazily((op, helper, item, count) => (count.add(asked(op, helper, item, count).label), item)),
  flatMap: lazily(flatMap),
  ...all(
    "take drop",
    lazily((_op, _helper, item) => item, true),
  ),
  toArray: (call) => {
    const items = pull(call.op, call.self, undefined);
    return only(arrayOf(call.op, items.from(0), items.count));
  },
  forEach: (call) => (visit(call, false), NO_FLOW),
  ...all("some every", (call) => scalar(visit(call, true).count)),
  find: (call) => {
    const { item, count } = visit(call, true);
    return flow(item.values, item.label, count);
  },
  reduce,
};

const next: Row = (call) => {
  const step = newStep(call.op);
  call.self.values.each((iterator) => {
    if (iterator.kind !== "iterator") return;
    const items = advance(call.op, iterator, call.self.label);
    call.op.store(step.field("value"), items.from(0));
    call.op.store(step.field("done"), scalar(items.count));
  });
  return only(step);
};

/** Closing one writes no more than taking its items would. */
const close: Row = (call) => {
  const step = newStep(call.op);
  call.op.store(step.field("done"), scalar());
  call.self.values.each((helper) => helper.kind === "iterator" && advance(call.op, helper, call.self.label));
  return only(step);
};

const from: Row = (call) => {
  const iterators = iteratorsOf(call.op, call.arg(0));
  const refuse = (): void =>
    call.op.refuse("unsupported-member", { name: "Iterator.from with an iterator of the program's own" });
  iterators.values.each(({ kind }) => /^(iterator|generator|scalar|string|symbol)$/.test(kind) || refuse());
  // It takes any other object for an iterator, even one with no `next`.
  call.arg(0).values.each((value) => {
    if (!isObject(value)) return;
    const { values, special } = viewOf(call.op.heap, value, Symbol.iterator);
    call.op.verdicts.defer(() => values.items.length + special.items.length === 0 && refuse());
  });
  return iterators;
};

const abstract: Row = (call) => (call.op.refuse("unsupported-construct", { name: "Iterator" }), NO_FLOW);

export const iterators: Table = {
  Iterator: { row: abstract, members: { from, prototype: entry("Iterator.prototype") } },
  "IteratorHelper.prototype": { parent: "Iterator.prototype", members: { next, return: close } },
  "Iterator.prototype": { members: { ...helperMethods, next, "@@iterator": (call) => call.self } },
};
