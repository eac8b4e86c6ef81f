// The rules for `await` and `yield`, and for how the functions that have them end.

import type { Await, Intrinsic, Yield } from "../../core/tree.ts";
import { fillStep, newStep } from "../builtins/generators.ts";
import { delay, newPromise, outcomeOf, resolveWith } from "../builtins/settling.ts";
import type { Coroutine } from "../graph/nodes.ts";
import { RETURNED, SENT, STATE, THROWN, YIELDED } from "../heap/keys.ts";
import type { HeapObject, Values } from "../heap/object.ts";
import { isObject, NOTHING, type Flow } from "../heap/values.ts";
import { BOTTOM, Join } from "../labels/join.ts";
import { BY_ENGINE } from "../operations/calls.ts";
import { flow, flowInto, only } from "../operations/flow.ts";
import { RESUMPTIONS, type Resumption } from "../operations/generators.ts";
import { iterate, refuseClosing } from "../operations/iteration.ts";
import { Operation } from "../operations/operation.ts";
import { get, invoke, named } from "../operations/reads.ts";
import { listOf, NO_ARGUMENTS } from "../operations/sequences.ts";
import type { Visitor } from "./visitor.ts";

/** Waits for a value, and throws its rejection. */
function awaited(op: Operation, value: Flow): Flow {
  delay(op, BOTTOM);
  return outcomeOf(op, value, (source, choice) => {
    source.awaits.add(op.site);
    delay(op, new Join(source.timing, choice));
    const status = new Join();
    op.environment.graph.finishing.push(() => {
      if (source.showsStatusTo(op.site.audience)) status.add(new Join(source.status, choice));
    });
    op.store(op.site.handler, flow(source.reason.values, source.reason.cell));
    op.site.throwsBy(status);
  });
}

export function awaitValues(v: Visitor, node: Await): Values {
  const argument = v.operand(node.argument, 0);
  return v.perform(node, node.at, (op) => {
    // An export's entry only waits if it is given something to wait for.
    if (v.context.fn.async) op.site.facts.waits = true;
    return awaited(op, argument);
  });
}

export function relayedValues(v: Visitor, node: Intrinsic, item: Flow): Values {
  return v.perform(node, node.at, (op) => {
    const promise = newPromise(op);
    op.site.facts.waits = true;
    op.task.leadTo(promise.timing);
    resolveWith(op, promise, item);
    return only(promise.object);
  });
}

export function lingerValues(v: Visitor, node: Intrinsic, { values }: Flow): Values {
  values.each(({ kind }) => kind === "promise" && (v.operation(node, node.at).site.facts.waits = true));
  return NOTHING;
}

const held = (generator: HeapObject, key: symbol): Flow => flow(generator.field(key).values, generator.field(key).cell);

export function yieldValues(v: Visitor, node: Yield): Values {
  const argument = v.operand(node.argument, 0);
  const { generator, resumptions } = v.context.coroutine!;
  if (node.kind === "start") return NOTHING;
  return v.perform(node, node.at, (op) => {
    op.raise(BOTTOM, generator!.field(STATE).cell);
    if (v.context.fn.async) delay(op, BOTTOM);
    if (node.kind === "delegate") return delegated(v, op, argument);
    op.store(generator!.field(YIELDED), argument);
    resumptions.each((method) => {
      if (method !== "throw") return;
      // How it is resumed is part of its position, which governs the whole body.
      generator!.field(THROWN).cell.leadTo(op.site.handler.cell);
      op.rethrow(flow(generator!.field(THROWN).values), BOTTOM);
    });
    return held(generator!, SENT);
  });
}

/** `yield*`, which passes each way of being resumed on to an iterator. */
function delegated(v: Visitor, op: Operation, iterable: Flow): Flow {
  const { generator, resumptions } = v.context.coroutine!;
  const { async } = v.context.fn;
  const position = generator!.field(STATE).cell;
  op.site.facts.waits = true;
  const result = op.merge();
  const pass = (iterator: Flow, isPlain: boolean): void => {
    const turns = new Join(iterator.label, position);
    const step = (method: Resumption): void => {
      const args = listOf(op, [held(generator!, RESUMPTIONS[method])]);
      const answer = invoke(op, flow(iterator.values, turns), method, args, { ...BY_ENGINE, awaited: !isPlain });
      const given = isPlain ? answer : awaited(op, answer);
      const read = get(op, given, named("value"));
      const value = async && isPlain ? awaited(op, read) : read;
      turns.add(get(op, given, named("done")).label);
      op.store(generator!.field(YIELDED), value);
      if (method === "return") op.store(generator!.field(RETURNED), value);
      else flowInto(value, result);
    };
    step("next");
    resumptions.each((method) => method !== "next" && step(method));
    // An iterator that has no `throw` is closed instead.
    resumptions.each((method) => method === "throw" && step("return"));
    op.raise(turns, position);
    if (!v.setting.closesIterators) refuseClosing(op, iterator, "yield*");
  };
  // The built-in iterators give their items by position, which `next` would not keep apart from the result.
  const [builtIn, others] = [op.merge(iterable.label), op.merge(iterable.label)];
  iterable.values.each((value) =>
    (/^(string|array|typed|map|set)$/.test(value.kind) && !(isObject(value) && value.heir)
      ? builtIn
      : others
    ).values.add(value),
  );
  const items = iterate(op, builtIn);
  op.store(generator!.field(YIELDED), async ? awaited(op, items.from(0)) : items.from(0));
  op.raise(items.count, position);
  pass(invoke(op, others, Symbol.iterator, NO_ARGUMENTS), true);
  if (async) pass(invoke(op, others, Symbol.asyncIterator, NO_ARGUMENTS), false);
  return result;
}

/** The flows from a coroutine's end into what its callers hold. */
export function constrainEnd(v: Visitor, { site, promise, generator, returned, resumptions }: Coroutine): void {
  v.context.returns.into(returned.values);
  if (!promise) return;
  const op = new Operation(v.setting, site);
  site.facts.waits = true;
  op.raise(BOTTOM, promise.object.shape);
  op.task.leadTo(promise.timing);
  if (!generator) return resolveWith(op, promise, flow(returned.values, returned.cell));
  const step = newStep(op);
  fillStep(op, step, generator);
  op.store(promise.outcome, only(step));
  delay(op, BOTTOM, promise);
  resumptions.each((method) => {
    if (method !== "throw") return;
    promise.rejects = true;
    op.store(promise.reason, held(generator, THROWN));
    op.raise(generator.field(STATE).cell, promise.status);
  });
}
