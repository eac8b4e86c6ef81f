// Which prototype an object has. Its first is covered by the label of the reference, and any later one by its `LINK`.

import { INHERITABLE } from "../../../runtime/heirs.ts";
import { LINK } from "../heap/keys.ts";
import type { HeapObject, Kind, Value, Values } from "../heap/object.ts";
import { INERT, isObject, type Flow } from "../heap/values.ts";
import { CHAIN, viewOf } from "../heap/views.ts";
import { Join, type Source } from "../labels/join.ts";
import { describe } from "./calls.ts";
import type { Operation } from "./operation.ts";

/** The engine would run an heir's code for these, or pass its writes on, in ways that no row describes. */
const CHILDLESS = new Set<Kind>(["typed", "buffer", "regexp", "promise", "generator", "timer", "url", "codec"]);

export const isInheritable = ({ kind, name }: HeapObject): boolean =>
  kind === "builtin" ? INHERITABLE.includes(name!) : !CHILDLESS.has(kind);

/** Where no guard sees the prototype, as for `new`. Outside data may be a typed array. */
export function inheritFrom(op: Operation, object: HeapObject, prototypes: Values): void {
  prototypes.each((prototype) => {
    if (prototype === INERT) object.prototypes.add(prototype);
    if (!isObject(prototype)) return;
    if (isInheritable(prototype) && !prototype.maybeTyped) object.prototypes.add(prototype);
    else op.refuse("unsupported-prototype", { name: describe(prototype) });
  });
}

/** Those of the values that a guard lets be a prototype. Refused if it could only be another. */
export function guardedPrototypes(op: Operation, given: Values): Values {
  const allowed = op.heap.values();
  given.each((value) => isObject(value) && isInheritable(value) && allowed.add(value));
  op.verdicts.defer(() => {
    const [first] = given.items;
    if (first && given.items.every(isObject) && allowed.items.length === 0)
      op.refuseEarly("unsupported-prototype", { name: describe(first as HeapObject) });
  });
  return allowed;
}

/** Gives objects another prototype. A guard keeps the built-ins, and the objects of their own make, as they are. */
export function relink(op: Operation, objects: Flow, prototype: Flow): void {
  if (!op.heap.flexible) return op.refuse("unsupported-member", { name: "Changing a prototype in this way" });
  const allowed = guardedPrototypes(op, prototype.values);
  const label = new Join(objects.label, prototype.label);
  objects.values.each((object) => {
    if (!isObject(object) || !object.ordinary) return;
    allowed.into(object.prototypes);
    object.assigned.add(LINK);
    op.raise(label, object.field(LINK).cell);
  });
}

/** The label of which prototype an object has been given since it was made. `changed` is told if there is any. */
export function linkOf(op: Operation, object: HeapObject, changed?: () => void): Source {
  const label = new Join();
  if (!op.heap.flexible) return label;
  object.assigned.each((key) => {
    if (key !== LINK) return;
    label.add(object.field(LINK).cell);
    changed?.();
  });
  return label;
}

export function prototypeOf(op: Operation, objects: Flow): Flow {
  const { realm } = op.heap;
  const result = op.merge(objects.label);
  const add = (value: Value): void => result.values.add(value);
  objects.values.each((value) => {
    if (value === INERT) add(INERT);
    if (!isObject(value)) return realm.prototypesOf(value).forEach(add);
    value.prototypes.into(result.values);
    result.label.add(linkOf(op, value));
    if (value.kind !== "builtin") return;
    // One entry of the table may stand for a chain of built-ins, as for typed arrays and iterators.
    if (!isInheritable(value) || value.name === "Iterator.prototype") add(value);
    if (/.Array$/.test(value.name!) && !value.name!.includes(".")) add(realm.named("TypedArray"));
  });
  return result;
}

/** The label of which objects are along the chains of these. */
export function chainOf(op: Operation, objects: Flow): Source {
  const { label } = op.merge(objects.label);
  if (op.heap.flexible)
    objects.values.each((value) => isObject(value) && label.add(viewOf(op.heap, value, CHAIN).cell));
  return label;
}

/** These are compiled to ordinary functions, and the runtime makes generators with a prototype of its own. */
export function refuseCoroutines(op: Operation, functions: Values, use: string): void {
  const isCoroutine = (value: Value): boolean =>
    isObject(value) &&
    value.callable?.kind === "closure" &&
    Boolean(value.callable.fn.async || value.callable.fn.generator);
  op.verdicts.defer(() => {
    if (functions.items.length > 0 && functions.items.every(isCoroutine))
      op.refuse("unsupported-member", { name: `${use} an async function or a generator function` });
  });
}
