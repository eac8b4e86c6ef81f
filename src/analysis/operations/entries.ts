// Operations on all of an object's own enumerable properties at once.

import { ELEMENTS, isElement, isProperty, UNNAMED_ELEMENTS, UNNAMED_OTHERS, type FieldKey } from "../heap/keys.ts";
import type { Field, HeapObject } from "../heap/object.ts";
import { isObject, STRINGS, type Flow } from "../heap/values.ts";
import { mayBe, unfold, viewOf } from "../heap/views.ts";
import { Join } from "../labels/join.ts";
import { call } from "./calls.ts";
import { flow, flowInto, only } from "./flow.ts";
import type { Operation } from "./operation.ts";
import { shapeOf } from "./reads.ts";
import { NO_ARGUMENTS } from "./sequences.ts";

/** Visits each own property of whatever the source may be, with what reading it gives. */
export function eachEntry(
  op: Operation,
  source: Flow,
  visit: (key: FieldKey, value: Flow, holder?: HeapObject) => void,
  skipped?: ReadonlySet<FieldKey>,
  unfolds = true,
): void {
  source.values.each((holder) => {
    if (holder.kind === "string") visit(ELEMENTS, flow(STRINGS, source.label));
    if (!isObject(holder)) return;
    if (holder.kind === "builtin") return refuseEntries(op, holder);
    // Node keeps a decoder's state in enumerable properties, which a copy would share.
    if (holder.kind === "codec") op.refuse("unsupported-member", { name: "Enumerating a text encoder or decoder" });
    holder.eachField((field) => {
      if (!isProperty(field.key) || skipped?.has(field.key)) return;
      if (unfolds) holder.data?.unfold(field);
      visit(field.key, readOwn(op, source, holder, field), holder);
    });
  });
}

/** A few built-ins have enumerable functions: the web's interfaces, and `Error` where a host has set its hook. */
export function refuseEntries(op: Operation, { name }: HeapObject): void {
  if (/^(?:Error|URL|(?:Text\w+|URL\w*|Iterator)\.prototype)$/.test(name!))
    op.refuse("unsupported-member", { name: `Enumerating ${name}` });
}

function readOwn(op: Operation, source: Flow, holder: HeapObject, field: Field): Flow {
  const value = op.merge(source.label, field.cell);
  if (holder.indexed && isElement(field.key)) value.label.add(holder.shape);
  field.values.into(value.values);
  field.accessors?.each(({ kind, fn }) => {
    if (kind !== "get") return;
    const getter = only(fn, op.implicit(new Join(source.label, holder.shape, field.cell)));
    flowInto(call(op, getter, only(holder), NO_ARGUMENTS), value);
  });
  return value;
}

/**
 * Any own property's value. A walk that hands no value to the program need not unfold outside data, since a field's
 * label covers all that is folded below it.
 */
export function ownValues(op: Operation, source: Flow, unfolds = true): Flow {
  const values = op.merge(shapeOf(op, source, true));
  eachEntry(op, source, (_key, value) => flowInto(value, values), undefined, unfolds);
  return values;
}

/** What the program's prototypes hold under the keys that may be deleted between being listed and being read. */
export function uncoveredValues(op: Operation, source: Flow): Flow {
  const found = op.merge(source.label);
  const uncover = (holder: HeapObject, above: HeapObject, key: FieldKey): void => {
    unfold(above, key);
    const view = viewOf(op.heap, above, key);
    flowInto(flow(view.values, view.cell), found);
    if (mayBe(key, "__proto__")) found.values.add(above);
    view.special.each((special) => {
      if (special.kind !== "get") return;
      const getter = only(special.fn, op.implicit(found.label));
      flowInto(call(op, getter, only(holder), NO_ARGUMENTS), found);
    });
  };
  source.values.each((holder) => {
    if (!isObject(holder)) return;
    holder.prototypes.each((above) => {
      if (isObject(above) && above.kind !== "builtin") holder.removed.each((key) => uncover(holder, above, key));
    });
  });
  return found;
}

/** Copies properties into a new object, each keeping its own label. Keys that are `replaced` later are still read. */
export function spreadInto(
  op: Operation,
  target: HeapObject,
  source: Flow,
  skipped: ReadonlySet<FieldKey>,
  replaced: boolean,
): void {
  op.raise(shapeOf(op, source, true), target.shape);
  const copy = (key: FieldKey, value: Flow, holder?: HeapObject): void => {
    if (!skipped.has(key)) op.store(target.field(key), value);
    if (holder) nameAlike(target, holder, key);
  };
  // A skipped key must not hide among the unnamed ones.
  source.values.each((holder) => holder.kind === "data" && skipped.forEach((key) => holder.field(key)));
  eachEntry(op, source, copy, replaced ? undefined : skipped);
}

/** A named read skips unnamed entries, so each key that is named on a copy must be named on its original too. */
export function nameAlike(copy: HeapObject, original: HeapObject, copied: FieldKey): void {
  if (copied !== UNNAMED_OTHERS && copied !== UNNAMED_ELEMENTS) return;
  copy.eachField(({ key }) => {
    if (typeof key === "string" && isElement(key) === (copied === UNNAMED_ELEMENTS)) original.field(key);
  });
}
