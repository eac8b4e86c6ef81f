// A generator is an object whose position is a cell. Resuming it is a call, whose write set is its body's.

import type { Context } from "../graph/nodes.ts";
import { RETURNED, SENT, STATE, THROWN, YIELDED } from "../heap/keys.ts";
import type { HeapObject } from "../heap/object.ts";
import type { Flow } from "../heap/values.ts";
import { Join, type Source } from "../labels/join.ts";
import { flow, NO_FLOW, type Sequence } from "./flow.ts";
import type { Operation } from "./operation.ts";
import { NO_ARGUMENTS, repeated } from "./sequences.ts";

export const RESUMPTIONS = { next: SENT, throw: THROWN, return: RETURNED };
export type Resumption = keyof typeof RESUMPTIONS;

export const bodyOf = (op: Operation, generator: HeapObject): Context => op.environment.graph.bodies.get(generator)!;

/** `reference` is the label of which generator it is. `awaited` says that the caller goes no further until it answers. */
export function resume(
  op: Operation,
  generator: HeapObject,
  method: Resumption,
  given: Flow,
  reference: Source,
  awaited = false,
): void {
  const callee = bodyOf(op, generator);
  const { promise, resumptions } = callee.coroutine!;
  const control = new Join(op.guard, reference);
  op.site.facts.indirect = op.site.facts.callsBack = true;
  op.environment.graph.link(op.site, {
    callee,
    args: [],
    lengths: NO_ARGUMENTS.lengths,
    control,
    result: new Join(),
    catcher: promise ?? op.catcher,
    awaited,
  });
  op.raise(control, generator.field(STATE).cell);
  op.store(generator.field(RESUMPTIONS[method]), given);
  resumptions.add(method);
}

/** What a generator gives under that key, where its position has left it. */
export function givenBy(generator: HeapObject, key: symbol): Flow {
  const { values, cell } = generator.field(key);
  return flow(values, cell, generator.field(STATE).cell);
}

/** Runs a generator to its end, as a loop or a spread does. */
export function drain(op: Operation, generator: HeapObject, reference: Source, closes: string | undefined): Sequence {
  const { fn, coroutine } = bodyOf(op, generator);
  if (fn.async) return repeated(NO_FLOW, reference);
  if (closes !== undefined && coroutine!.cleansUp) op.refuse("unsupported-iterator-close", { operation: closes });
  resume(op, generator, "next", NO_FLOW, reference);
  return repeated(givenBy(generator, YIELDED), generator.field(STATE).cell);
}
