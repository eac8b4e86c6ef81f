import { SetVar } from "../solver/set.ts";
import type { Heap } from "./heap.ts";
import { ELEMENTS, isElement, isProperty, LINK, OTHERS, type FieldKey } from "./keys.ts";
import { BORROWED, type Field, type HeapObject, type Special, type Values, type View } from "./object.ts";
import { isCallable, isObject, NOTHING, SCALAR, SCALARS, STRING } from "./values.ts";

/** Selects the shapes along the prototype chain, as `in` and `for…in` see them. */
export const SHAPE = Symbol("shape");

/** Selects nothing but the chain itself, as `instanceof` sees it. */
export const CHAIN = Symbol("chain");

export function viewOf(heap: Heap, object: HeapObject, key: FieldKey): View {
  const known = object.views?.get(key);
  if (known) return known;
  const cell = heap.cells.cell();
  const views = (object.views ??= new Map());
  if (object.kind === "builtin") return views.set(key, { ...builtinView(heap, object, key), cell }).get(key);
  // Most objects have no accessor and only built-in prototypes, and then all that is special is known at once.
  const isFixed = object.fixed?.has(key) ?? false;
  const inherited =
    object.prototypes.isConstant && !object.mayHaveAccessors ? membersAbove(heap, object, key) : undefined;
  const isKnown = inherited !== undefined && (!isFixed || inherited.items.length === 0);
  const view: View = { values: heap.values(), cell, special: isKnown ? inherited : new SetVar(heap.solver) };
  views.set(key, view);
  if (key === SHAPE) object.shape.leadTo(cell);
  else if (key !== CHAIN) seeOwn(heap, object, key, view);
  if (isKnown) return view;
  if (isFixed) object.removed.each((removed) => mayBe(removed, key) && inherit(heap, object, key, view));
  else inherit(heap, object, key, view);
  return view;
}

/** All that an object itself may have under a key. */
export function ownViewOf(heap: Heap, object: HeapObject, key: FieldKey): View {
  const view: View = { values: heap.values(), cell: heap.cells.cell(), special: new SetVar(heap.solver) };
  unfold(object, key);
  // Settling goes by the views to tell whose name is read.
  if (object.kind === "function" && mayBe(key, "name")) viewOf(heap, object, "name");
  seeOwn(heap, object, key, view);
  return view;
}

/**
 * What any key finds on an object, but for the links between a function and its prototype. With `own`, also but for the
 * objects that it inherits.
 */
export function entriesOf(heap: Heap, object: HeapObject, own: boolean): Values {
  const known = object.entries?.[+own];
  if (known) return known;
  const entries = ((object.entries ??= [])[+own] = heap.values());
  viewOf(heap, object, OTHERS).values.each((value) => !isObject(value) && entries.add(value));
  object.eachField(({ key, values }) => {
    if (key === "constructor") values.each((value) => !isCallable(value) && entries.add(value));
    else if (isProperty(key) && !(key === "prototype" && object.kind === "function")) values.into(entries);
  });
  if (!own) object.prototypes.each((above) => isObject(above) && entriesOf(heap, above, own).into(entries));
  return entries;
}

export function functionsOf(heap: Heap, view: View): Values {
  if (view.functions) return view.functions;
  const functions = (view.functions = heap.values());
  view.values.each((value) => isCallable(value) && functions.add(value));
  return functions;
}

const NO_MEMBERS: View["special"] = SetVar.of();

/** What a lookup finds on an object's prototypes, which are all built-in. */
function membersAbove(heap: Heap, { prototypes: { items } }: HeapObject, key: FieldKey): View["special"] {
  const found = items
    .map((above) => viewOf(heap, above as HeapObject, key).special)
    .filter((set) => set !== NO_MEMBERS);
  return found.length > 1 ? SetVar.of(...new Set(found.flatMap((set) => set.items))) : (found[0] ?? NO_MEMBERS);
}

/** Computed keys never get to see a built-in's members: a guard stops them. */
function builtinView(heap: Heap, owner: HeapObject, key: FieldKey): Omit<View, "cell"> {
  // `Number.NaN` has a name that a number could turn into.
  const values = key === ELEMENTS && owner.name === "Number" ? SCALARS : NOTHING;
  if (key === SHAPE || key === OTHERS || isElement(key) || !isProperty(key)) return { values, special: NO_MEMBERS };
  const standing = heap.realm.standing(owner, key);
  if (!standing) heap.realm.assumeAbsent(owner, key);
  const above = standing && standing !== "newer" ? NO_MEMBERS : membersAbove(heap, owner, key);
  return { values, special: standing ? SetVar.of({ kind: "inherited", owner, key, standing }, ...above.items) : above };
}

/** Whether a key, or class of keys, may be the other. */
export function mayBe(selector: FieldKey, key: FieldKey): boolean {
  if (selector === OTHERS) return isProperty(key);
  return selector === key || (selector === ELEMENTS && isElement(key));
}

/** The members of these ask nothing of an object's kind. */
const GENERIC = /^(?:Object|Function|\w*Error)\.prototype$/;

const isParticular = (found: Special): boolean =>
  found.kind === "inherited" && found.standing === "offered" && !GENERIC.test(found.owner.name!);

function inherit(heap: Heap, object: HeapObject, key: FieldKey, view: View): void {
  if (heap.flexible && object.ordinary) object.field(LINK).cell.leadTo(view.cell);
  object.prototypes.each((prototype) => {
    if (!isObject(prototype)) return;
    unfold(prototype, key);
    const above = viewOf(heap, prototype, key);
    const borrow = (): void => above.special.each((found) => isParticular(found) && view.special.add(BORROWED));
    above.special.into(view.special);
    if (!object.natives.includes(prototype)) borrow();
    // Outside data may be a record that is then given the prototype of one of the other kinds that it might have been.
    else if (object.data && heap.flexible) object.assigned.each((assigned) => assigned === LINK && borrow());
    // The getter that `arguments` has under that key is a built-in too.
    if (prototype.data?.arguments && mayBe(key, "callee")) view.special.add(BORROWED);
    above.values.into(view.values);
    if (prototype.kind !== "builtin") above.cell.leadTo(view.cell);
  });
}

function seeOwn(heap: Heap, object: HeapObject, key: FieldKey, view: View): void {
  const see = (field: Field): void => {
    field.values.into(view.values);
    field.cell.leadTo(view.cell);
    field.accessors?.each((accessor) => view.special.add(accessor));
  };
  const length = object.indexed && (key === "length" || key === OTHERS);
  if (length || (object.indexed && isElement(key))) object.shape.leadTo(view.cell);
  if (length || ((object.kind === "typed" || object.maybeTyped) && isElement(key))) view.values.add(SCALAR);
  if (object.kind === "function" && (key === "name" || key === "length" || key === OTHERS)) {
    view.values.add(STRING);
    view.values.add(SCALAR);
  }
  if (key === OTHERS && object.fixed?.has("prototype")) object.field("prototype");
  if (key === OTHERS || key === ELEMENTS) {
    object.eachField((field) => (mayBe(key, field.key) || field.key === OTHERS) && see(field));
  } else if (heap.realm.mayOwn(object, key)) {
    see(object.field(key));
    if (isElement(key)) see(object.field(ELEMENTS));
    if (typeof key === "string") see(object.field(OTHERS));
  }
}

/** Makes the parts of outside data that a key may select known to the fields that hold them. */
export function unfold(object: HeapObject, key: FieldKey): void {
  const { data } = object;
  if (!data || !isProperty(key)) return;
  if (key !== OTHERS && key !== ELEMENTS) return void object.filled(key);
  if (data.unfolded.has(key)) return;
  data.unfolded.add(key);
  object.eachField((field) => mayBe(key, field.key) && data.unfold(field));
}
