// `new`. The object is allocated here, of the kind that the built-in at the top of its class's chain would make.

import { EXTENSIBLE } from "../../../runtime/heirs.ts";
import { LINK } from "../heap/keys.ts";
import type { HeapObject, Kind, Value, Values } from "../heap/object.ts";
import { INERT, isCallable, isObject, NOTHING, type Flow } from "../heap/values.ts";
import { viewOf } from "../heap/views.ts";
import { BOTTOM, Join } from "../labels/join.ts";
import { SetVar } from "../solver/set.ts";
import { apply, describe } from "./calls.ts";
import { flow, only, type Merge, type Sequence } from "./flow.ts";
import type { Manner, Operation } from "./operation.ts";
import { inheritFrom, isInheritable } from "./prototypes.ts";
import { get, named } from "./reads.ts";

const KINDS: Partial<Record<string, Kind>> = {
  Array: "array",
  Map: "map",
  WeakMap: "map",
  Set: "set",
  WeakSet: "set",
  Date: "date",
};

const PLAIN = SetVar.of("Object");

export const isExtensible = ({ name }: HeapObject): boolean => EXTENSIBLE.includes(name!);

export const basesOf = (maker: HeapObject): SetVar<string> =>
  maker.bases ?? (isExtensible(maker) ? SetVar.of(maker.name!) : PLAIN);

/** Makes an object for each base that the maker may have. `alike` says that they start as its other objects do. */
function instancesOf(
  op: Operation,
  maker: HeapObject,
  result: Merge,
  alike: boolean,
  prepare: (object: HeapObject, base: string) => void,
): Values {
  const instances = op.heap.values();
  basesOf(maker).each((base) => {
    const object = op.allocate(KINDS[base] ?? "object", undefined, alike && `${base} ${maker.shape.id}`);
    object.heir = object.kind !== "object";
    object.boxed = /^(?:Number|String|Boolean)$/.test(base);
    prepare(object, base);
    for (const values of [instances, result.values]) values.add(object);
  });
  return instances;
}

const constructs = ({ callable }: HeapObject): boolean =>
  callable!.kind !== "closure" || callable!.fn.kind === "function" || callable!.fn.kind === "constructor";

/** Which prototype the object gets is part of the decision, as which constructor runs is. */
export function construct(op: Operation, callee: Flow, args: Sequence, direct: boolean, tail = true): Flow {
  const { site, heap } = op;
  const decided = op.guard === BOTTOM ? callee.label : new Join(op.guard, callee.label);
  const result = op.merge(decided);
  callee.values.each((maker) => {
    if (!isCallable(maker) || !constructs(maker)) return;
    const manner: Manner = { mode: "new", tail, direct, newTarget: SetVar.of<Value>(maker) };
    if (maker.callable!.kind !== "closure") return apply(op, maker, flow(NOTHING, decided), args, manner, result);
    const isFunction = maker.callable!.fn.kind === "function";
    const prototype = isFunction ? viewOf(heap, maker, "prototype") : maker.field("prototype");
    const instances = instancesOf(op, maker, result, true, (object) => {
      // A function's `prototype` may have been set to a primitive, which means Object's.
      if (isFunction) object.prototypes.add(heap.realm.named("Object.prototype"));
      object.maker = maker;
      if (isFunction && !op.seen) guardedByMaker(op, prototype.values).into(object.prototypes);
      else inheritFrom(op, object, prototype.values);
    });
    // Within a built-in there is no code of the site's to read the choice.
    if (isFunction) (op.seen ? result.label : (site.choice ??= new Join())).add(prototype.cell);
    const control = isFunction && op.seen ? new Join(decided, prototype.cell) : decided;
    apply(op, maker, flow(instances, control), args, manner, result);
  });
  return result;
}

/** At a `new` that the program wrote, a guard stops the prototypes that cannot be followed. */
function guardedByMaker(op: Operation, prototypes: Values): Values {
  const allowed = op.heap.values();
  prototypes.each((value) => {
    if (!isObject(value)) return value === INERT && allowed.add(value);
    if (isInheritable(value)) allowed.add(value);
    if (!isInheritable(value) || value.maybeTyped) op.site.facts.guards.maker = true;
  });
  return allowed;
}

/** `Reflect.construct` with a target, which lends the object its prototype. */
export function constructAs(op: Operation, callee: Flow, args: Sequence, target: Flow, tail: boolean): Flow {
  const { realm } = op.heap;
  const control = new Join(op.guard, callee.label, target.label);
  const result = op.merge(control);
  const [targets, prototypes] = [op.heap.values(), op.heap.values()];
  // A subclass reads it only when it reaches its base, so the label must be one that follows later changes.
  const choice = op.heap.cells.cell();
  target.values.each((lender) => {
    if (!isCallable(lender) || !constructs(lender)) return;
    if (lender.kind === "builtin" && !realm.has(lender, "prototype")) return;
    targets.add(lender);
    get(op, only(lender), named("prototype")).values.into(prototypes);
    const { cell, special } = viewOf(op.heap, lender, "prototype");
    cell.leadTo(choice);
    special.each(({ kind }) => kind === "get" && op.refuse("unsupported-construct", { name: "through a getter" }));
  });
  callee.values.each((maker) => {
    if (!isCallable(maker) || !constructs(maker)) return;
    const isOwn = maker.callable!.kind === "closure";
    if (!isOwn && !isExtensible(maker)) {
      if (maker.kind !== "builtin" || realm.has(maker, "prototype"))
        targets.each((lender) => lender === maker || op.refuse("unsupported-prototype", { name: describe(maker) }));
      return apply(op, maker, flow(NOTHING, control), args, { mode: "new", tail, direct: false }, result);
    }
    // As its own target, `Object` gives back its argument.
    const refuse = (): void => op.refuse("unsupported-construct", { name: "with Object as the target" });
    if (maker.bases || maker.name === "Object") targets.each((lender) => lender === realm.named("Object") && refuse());
    const instances = instancesOf(op, maker, result, false, (object, base) => {
      object.prototypes.add(realm.named(`${base}.prototype`));
      inheritFrom(op, object, prototypes);
      object.assigned.add(LINK);
      choice.leadTo(object.field(LINK).cell);
    });
    const manner: Manner = { mode: isOwn ? "new" : "super", tail, direct: false, newTarget: targets };
    apply(op, maker, flow(instances, control), args, manner, result);
  });
  return result;
}
