// A box around a primitive is an ordinary object that inherits the primitive's methods.

import { ELEMENTS, STATE } from "../heap/keys.ts";
import type { HeapObject, Primitive } from "../heap/object.ts";
import { INERT, isObject, SCALARS, STRINGS, type Flow } from "../heap/values.ts";
import { flow } from "./flow.ts";
import type { Operation } from "./operation.ts";

export function fillBox(op: Operation, box: HeapObject, value: Flow, isText: boolean): void {
  op.store(box.field(STATE), value);
  if (!isText) return;
  op.raise(value.label, box.shape);
  op.store(box.field(ELEMENTS), flow(STRINGS, value.label));
  op.store(box.field("length"), flow(SCALARS, value.label));
}

/** What it holds never changes, so the label of the reference can cover that. */
export function newBox(op: Operation, prototypes: HeapObject[]): HeapObject {
  const box = op.allocate("object", undefined, prototypes[0]);
  box.boxed = true;
  for (const prototype of prototypes) box.prototypes.add(prototype);
  fillBox(op, box, flow(op.heap.values()), prototypes[0].name === "String.prototype");
  return box;
}

/** JavaScript's ToObject. */
export function toObject(op: Operation, { values, label }: Flow): Flow {
  const objects = op.heap.values();
  const boxes: Partial<Record<Primitive["kind"], HeapObject>> = {};
  values.each((value) => {
    if (isObject(value) || value === INERT) return objects.add(value);
    const box = (boxes[value.kind] ??= newBox(op, op.heap.realm.prototypesOf(value)));
    box.field(STATE).values.add(value);
    objects.add(box);
  });
  return flow(objects, label);
}

/** The primitives among the values, and those in their boxes. */
export function unboxed(op: Operation, { values, label }: Flow): Flow {
  const result = op.merge(label);
  values.each((value) => {
    if (!isObject(value)) return result.values.add(value);
    if (!value.boxed) return;
    value.field(STATE).values.into(result.values);
    result.label.add(value.field(STATE).cell);
  });
  return result;
}
