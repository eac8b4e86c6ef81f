// Property descriptors. An object's shape is the label of its attributes, and of which of its properties are accessors.

import {
  ELEMENTS,
  isProperty,
  OTHERS,
  SYMBOL_KEYS,
  UNNAMED_ELEMENTS,
  UNNAMED_OTHERS,
  type FieldKey,
} from "../heap/keys.ts";
import type { Field, HeapObject, Special } from "../heap/object.ts";
import { memberName } from "../heap/realm.ts";
import { INERT, isCallable, isObject, SCALARS, SYMBOL, symbolOf, type Flow } from "../heap/values.ts";
import { mayBe, ownViewOf, viewOf } from "../heap/views.ts";
import { Join, type Source } from "../labels/join.ts";
import { toObject } from "../operations/boxes.ts";
import { toPrimitive } from "../operations/conversions.ts";
import { eachEntry, nameAlike } from "../operations/entries.ts";
import { flow, flowInto, only } from "../operations/flow.ts";
import type { Operation } from "../operations/operation.ts";
import { computed, get, named, shapeOf, type Selector } from "../operations/reads.ts";
import { defineOwn, resize } from "../operations/writes.ts";
import type { Invocation, Row } from "./invocation.ts";

const ATTRIBUTES = ["enumerable", "configurable", "writable"];
const ROLES = ["get", "set"] as const;

export const keyAt = (call: Invocation, index: number): Selector =>
  computed(call.op, toPrimitive(call.op, call.arg(index)));

/** The keys of what the engine gave an object, and which therefore need have no field. */
function innateKeys(object: HeapObject): FieldKey[] {
  if (object.callable) return ["name", "length", "prototype"];
  return object.indexed ? ["length", ...(object.kind === "typed" || object.maybeTyped ? [ELEMENTS] : [])] : [];
}

/**
 * A replacement changes an array's length only in a program where some site of theirs names it. Otherwise any key would
 * make the length of outside data as secret as the value.
 */
export function mayResize(op: Operation, target: Flow, { keys, label }: Selector, value: Flow): void {
  const { heap } = op;
  const { special } = viewOf(heap, heap.realm.named("Array.prototype"), "length");
  keys.each((key) =>
    target.values.each((list) => {
      if (!isObject(list) || !list.indexed) return;
      const [length] = special.items.filter((found) => found.kind === "inherited");
      if (key === "length") heap.realm.exposed.add(length);
      if (key !== OTHERS) return;
      heap.realm.exposed.each((member) => member === length && resize(op, list, new Join(target.label, label), value));
    }),
  );
}

/** Defines properties. Gives the label of what the descriptor says. */
export function defineBy(op: Operation, target: Flow, selector: Selector, descriptor: Flow): Source {
  if (!op.heap.flexible) op.refuse("unsupported-member", { name: "Defining a property in this way" });
  const read = (name: string): Flow => get(op, descriptor, named(name));
  const value = read("value");
  const accessors = ROLES.map(read);
  const attributes = [...ATTRIBUTES.map(read), ...accessors].map(({ label }) => label);
  const where = { keys: selector.keys, label: new Join(selector.label, shapeOf(op, descriptor, false), ...attributes) };
  const visit = (object: HeapObject, field: Field): void => {
    // It may become enumerable, and keep the value that the engine gave it.
    for (const key of innateKeys(object)) {
      if (!mayBe(field.key, key) || !(object.callable || object.data?.arguments)) continue;
      ownViewOf(op.heap, object, key).values.into(object.field(key).values);
    }
    ROLES.forEach((kind, index) =>
      accessors[index].values.each((fn) => {
        if (isCallable(fn))
          field.accessors?.add((fn.roles ??= { get: { kind: "get", fn }, set: { kind: "set", fn } })[kind]);
      }),
    );
  };
  defineOwn(op, target, where, value, visit);
  mayResize(op, target, where, value);
  return new Join(where.label, value.label);
}

/** Defines a property for each entry of an object of descriptors. */
export function defineAll(op: Operation, target: Flow, descriptors: Flow): void {
  const objects = flow(target.values, target.label, shapeOf(op, descriptors, true));
  const byKey = new Map<FieldKey, ReturnType<Operation["merge"]>>();
  eachEntry(op, descriptors, (entry, descriptor) => {
    const key = entry === UNNAMED_OTHERS ? OTHERS : entry === UNNAMED_ELEMENTS ? ELEMENTS : entry;
    let merged = byKey.get(key);
    if (!merged) {
      const given = (merged = op.merge());
      byKey.set(key, given);
      // Most fields are there only because something looked for them.
      given.values.each(
        (value) =>
          (isObject(value) || value === INERT) && op.site.once(given, () => defineBy(op, objects, named(key), given)),
      );
    }
    flowInto(descriptor, merged);
  });
}

function newDescriptor(op: Operation): HeapObject {
  const descriptor = op.allocate("object", "Object");
  for (const name of ATTRIBUTES) op.store(descriptor.field(name), flow(SCALARS));
  return descriptor;
}

type OwnView = Pick<Field, "values" | "cell"> & { special?: { each(visit: (found: Special) => void): void } };

/** The label of the reference must cover the holder's shape. */
function describeInto(op: Operation, descriptor: HeapObject, { values, cell, special }: OwnView): void {
  op.store(descriptor.field("value"), flow(values, cell));
  special?.each((found) => "fn" in found && op.store(descriptor.field(found.kind), only(found.fn, cell)));
}

/** The table does not say which of its members are accessors, so any that is exposed may be. */
function describeGetters(op: Operation, descriptor: HeapObject, { keys }: Selector): void {
  const { realm } = op.heap;
  realm.exposed.each((member) => {
    const row: Row = (call) => {
      const result = call.op.merge();
      call.self.values.each((self) => flowInto(op.environment.library.read(call.op, member, self), result));
      return result;
    };
    const name = `${member.owner.name}.get ${memberName(member.key)}`;
    keys.each((key) => mayBe(key, member.key) && descriptor.field("get").values.add(realm.method(name, row)));
  });
}

export const describeOne: Row = (call) => {
  const { op } = call;
  const holders = toObject(op, call.arg(0));
  const selector = keyAt(call, 1);
  const descriptor = newDescriptor(op);
  const builtins = op.heap.values();
  holders.values.each((holder) => {
    if (holder.kind === "builtin") builtins.add(holder);
    else if (isObject(holder))
      selector.keys.each((key) => describeInto(op, descriptor, ownViewOf(op.heap, holder, key)));
  });
  get(op, flow(builtins), selector, { reflected: true }).values.into(descriptor.field("value").values);
  builtins.each(() => op.site.once(builtins, () => describeGetters(op, descriptor, selector)));
  return only(descriptor, new Join(shapeOf(op, holders, true), selector.label));
};

export const describeAll: Row = (call) => {
  const { op } = call;
  const holders = toObject(op, call.arg(0));
  const all = op.allocate("object", "Object");
  const descriptors = new Map<FieldKey, HeapObject>();
  holders.values.each((holder) => {
    if (!isObject(holder) || holder.kind === "builtin") return;
    for (const key of innateKeys(holder)) holder.field(key);
    holder.eachField(({ key, values, cell, accessors }) => {
      if (!isProperty(key)) return;
      if (!descriptors.has(key)) descriptors.set(key, newDescriptor(op));
      const descriptor = descriptors.get(key)!;
      op.store(all.field(key), only(descriptor));
      // Here `OTHERS` is one more field, not a key that may name any.
      describeInto(
        op,
        descriptor,
        key === OTHERS ? { values, cell, special: accessors } : ownViewOf(op.heap, holder, key),
      );
      nameAlike(all, holder, key);
    });
  });
  return only(all, shapeOf(op, holders, true));
};

/** The symbols among the keys of these. A guard stops the run at those of a built-in. */
export function symbolsOf(op: Operation, holders: Flow): Flow {
  if (!op.heap.flexible) op.refuse("unsupported-member", { name: "Listing symbols in this way" });
  const symbols = op.merge(shapeOf(op, holders, true));
  symbols.values.add(SYMBOL);
  holders.values.each((holder) => {
    if (!isObject(holder)) return;
    if (holder.data?.arguments) symbols.values.add(symbolOf(Symbol.iterator));
    holder.eachField(({ key, stored, accessors }) => {
      if (SYMBOL_KEYS.has(key))
        for (const set of [stored, accessors]) set?.each(() => symbols.values.add(symbolOf(key)));
    });
  });
  return symbols;
}
