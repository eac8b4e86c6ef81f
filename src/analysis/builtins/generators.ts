import { RETURNED, STATE, THROWN, YIELDED } from "../heap/keys.ts";
import type { HeapObject } from "../heap/object.ts";
import { BOTTOM, Join } from "../labels/join.ts";
import { only } from "../operations/flow.ts";
import { bodyOf, givenBy, resume, type Resumption } from "../operations/generators.ts";
import type { Operation } from "../operations/operation.ts";
import { scalar, type Invocation, type Row } from "./invocation.ts";
import type { Members, Table } from "./row.ts";
import { delay, outcomeOf } from "./settling.ts";

export function newStep(op: Operation): HeapObject {
  const step = op.allocate("object", "Object");
  step.fixed = new Set(["value", "done"]);
  return step;
}

/** Makes a step hold whatever the generator may answer. */
export function fillStep(op: Operation, step: HeapObject, generator: HeapObject): void {
  for (const key of [YIELDED, RETURNED]) op.store(step.field("value"), givenBy(generator, key));
  op.store(step.field("done"), scalar(generator.field(STATE).cell));
}

function eachResumed(call: Invocation, method: Resumption, async: boolean, visit: (one: HeapObject) => void): void {
  const { op, self, manner } = call;
  self.values.each((generator) => {
    if (generator.kind !== "generator" || Boolean(bodyOf(op, generator).fn.async) !== async) return;
    resume(op, generator, method, call.arg(0), self.label, manner.tail || manner.awaited);
    visit(generator);
  });
}

const stepping =
  (method: Resumption): Row =>
  (call) => {
    const { op } = call;
    const step = newStep(op);
    eachResumed(call, method, false, (generator) => {
      fillStep(op, step, generator);
      // One that has not started, or has ended, throws it straight back.
      if (method === "throw") op.rethrow(givenBy(generator, THROWN), new Join(op.guard, generator.field(STATE).cell));
    });
    return only(step);
  };

const requesting =
  (method: Resumption): Row =>
  (call) => {
    const { op } = call;
    const result = op.merge();
    delay(op, BOTTOM);
    eachResumed(call, method, true, (generator) => result.values.add(bodyOf(op, generator).coroutine!.promise!.object));
    const refuse = (): void => op.refuse("unsupported-member", { name: "An async generator's `return` of a promise" });
    if (method === "return") outcomeOf(op, call.arg(0), refuse);
    return result;
  };

const methods = (row: (method: Resumption) => Row): Members => ({
  next: row("next"),
  return: row("return"),
  throw: row("throw"),
});

export const generators: Table = {
  "Generator.prototype": { parent: "Iterator.prototype", members: methods(stepping) },
  "AsyncGenerator.prototype": { members: { ...methods(requesting), "@@asyncIterator": (call) => call.self } },
};
