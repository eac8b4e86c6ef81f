import { appended } from "../../core/lists.ts";
import { ELEMENTS, isElement, isProperty, OTHERS, type FieldKey } from "../heap/keys.ts";
import type { Field, HeapObject } from "../heap/object.ts";
import { isObject, SCALARS, type Flow } from "../heap/values.ts";
import { viewOf } from "../heap/views.ts";
import { BOTTOM, Join, type Source } from "../labels/join.ts";
import { call } from "./calls.ts";
import { toPrimitive } from "./conversions.ts";
import { flow, only } from "./flow.ts";
import type { Operation } from "./operation.ts";
import type { Selector } from "./reads.ts";
import { listOf } from "./sequences.ts";

/**
 * Assignment. `guarded` says that the site's guards will be run on this object, as they are on an assignment that the
 * program wrote.
 */
export function put(op: Operation, object: Flow, selector: Selector, value: Flow, guarded: boolean): void {
  const where = new Join(object.label, selector.label);
  eachTarget(op, object, selector, (target, key) => {
    const { guards } = op.site.facts;
    const overrides = target.kind !== "object" && target.kind !== "function" && op.heap.realm.reserves(target, key);
    if (overrides && op.environment.library.write(op, target, key, flow(value.values, value.label, where))) return;
    if (key === OTHERS || key === "__proto__" || (overrides && key !== "length")) guards.key = true;
    write(op, target, key, where, value, guarded);
    callSetters(op, target, key, where, value);
  });
}

/** Makes or changes an own property, with no regard for setters. `visit` is given each field that may hold it. */
export function defineOwn(
  op: Operation,
  object: Flow,
  selector: Selector,
  value: Flow,
  visit?: (target: HeapObject, field: Field) => void,
): void {
  const where = new Join(object.label, selector.label);
  eachTarget(op, object, selector, (target, key) => {
    op.raise(where, target.shape);
    target.restricted.add(key === "length" ? OTHERS : key);
    write(op, target, key, where, value, false);
    if (key !== "length" || target.ordinary || !target.indexed) visit?.(target, fieldFor(target, key));
  });
}

function write(op: Operation, target: HeapObject, key: FieldKey, where: Source, value: Flow, guarded: boolean): void {
  // No guard keeps a computed key from an heir's length.
  if (target.indexed && (key === "length" || (key === OTHERS && target.heir))) resize(op, target, where, value);
  if (key === OTHERS || isElement(key)) convertFor(op, target, value, where, guarded);
  if (key !== "length" || target.ordinary || !target.indexed) store(op, target, key, where, value);
}

function eachTarget(
  op: Operation,
  object: Flow,
  selector: Selector,
  visit: (target: HeapObject, key: FieldKey) => void,
): void {
  selector.keys.each((key) =>
    object.values.each((target) => {
      // Built-ins are shared with the host. A guard stops a write that the analysis cannot rule out.
      if (target.kind === "builtin") op.site.facts.guards.object = true;
      else if (isObject(target)) visit(target, key);
    }),
  );
}

export function resize(op: Operation, target: HeapObject, where: Source, length: Flow): void {
  op.raise(new Join(where, op.site.once(length, () => toPrimitive(op.under(where), length)).label), target.shape);
  target.removed.add(ELEMENTS);
}

/** Views of one storage number its elements differently, so their slots are not kept apart. */
const fieldFor = (target: HeapObject, key: FieldKey): Field =>
  target.field((target.kind === "typed" || target.maybeTyped) && isElement(key) ? ELEMENTS : key);

function store(op: Operation, target: HeapObject, key: FieldKey, where: Source, value: Flow): void {
  const numbers = target.kind === "typed" && isElement(key);
  const field = fieldFor(target, key);
  op.store(field, numbers ? flow(SCALARS, value.label) : value);
  op.raise(where, field.cell);
  target.assigned.add(key);
  if (numbers) requireIndex(op, target, value);
  else if (isProperty(key)) {
    const label = op.guard === BOTTOM ? where : new Join(where, op.guard);
    op.site.additions = appended(op.site.additions, { label, object: target, key });
  }
}

/** A key that is no index adds a property, which keeps its value unconverted. Few programs could tell the difference. */
function requireIndex({ verdicts, site }: Operation, typed: HeapObject, { values }: Flow): void {
  verdicts.defer(() => {
    if (verdicts.listed.has(typed) || values.items.some(({ kind }) => kind !== "scalar"))
      site.facts.guards.index = true;
  });
}

/**
 * A typed array turns what it is given into a number. Where the target is only possibly typed, following that would
 * taint every array of records with their text, so a guard rules it out instead.
 */
export function convertFor(op: Operation, target: HeapObject, value: Flow, where: Source, guarded: boolean): void {
  if (target.kind !== "typed" && !target.maybeTyped) return;
  value.values.each((stored) => {
    if (!isObject(stored)) return;
    if (guarded && target.maybeTyped && !stored.data) op.site.facts.guards.untyped = true;
    else op.raise(conversionOf(op, stored, value.label, where), target.field(ELEMENTS).cell);
  });
}

/** One conversion serves all the targets of a write, which could otherwise cost the square of the objects it meets. */
function conversionOf(op: Operation, stored: HeapObject, label: Source, where: Source): Source {
  const made = op.site.once(conversionOf, () => new Map<HeapObject, Conversion[]>());
  if (!made.has(stored)) made.set(stored, []);
  const known = made.get(stored)!;
  let found = known.find((entry) => entry.op === op && entry.label === label && entry.where === where);
  if (!found) {
    known.push((found = { op, label, where, result: new Join() }));
    found.result.add(toPrimitive(op.under(where), only(stored, label)).label);
  }
  return found.result;
}

interface Conversion {
  op: Operation;
  label: Source;
  where: Source;
  result: Join;
}

export function callSetters(
  op: Operation,
  target: HeapObject,
  key: FieldKey,
  where: Source,
  value: Flow,
  self?: Flow,
): void {
  const mayHaveOne = op.heap.flexible || (op.environment.hasSetters && target.ordinary && !target.data);
  if (!mayHaveOne) return;
  const view = viewOf(op.heap, target, key);
  view.special.each((special) => {
    if (special.kind !== "set") return;
    // Whether the setter runs, or a property is made, hangs on what the chain holds.
    const control = new Join(where, view.cell);
    for (const cell of [target.field(key).cell, target.shape]) op.raise(control, cell);
    call(op, only(special.fn, op.implicit(control)), self ?? only(target), listOf(op, [value]));
  });
}

export function remove(op: Operation, object: Flow, selector: Selector): void {
  const where = new Join(object.label, selector.label);
  eachTarget(op, object, selector, (target, key) => {
    target.removed.add(key);
    op.raise(where, target.shape);
    op.raise(where, target.field(key).cell);
  });
}
