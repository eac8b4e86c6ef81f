import type { Member } from "../builtins/row.ts";
import type { Cell } from "../cell.ts";
import { Pool } from "../pool.ts";
import type { World } from "../world.ts";
import { ELEMENTS, isElement, isProperty, OTHERS, type FieldKey } from "./keys.ts";
import type { Accessor, Field, HeapObject } from "./object.ts";
import { isObject, SCALAR, STRING, type Values } from "./values.ts";

/** A key of a built-in: one in the table, one that this engine has but the table does not offer, or neither. */
export interface Inherited {
  kind: "inherited";
  owner: HeapObject;
  key: FieldKey;
  member: Member | "withheld" | undefined;
}

/** All that looking a key up on an object may find, on it or along its prototypes. Every site shares it. */
export interface View {
  /** What the program stored there. */
  values: Values;
  /** Leads from every cell that the lookup may hit. */
  cell: Cell;
  special: Pool<Accessor | Inherited>;
}

/** Selects the shapes along the prototype chain, as `in` and `for…in` see them. */
export const SHAPE = Symbol("shape");

export function viewOf(world: World, object: HeapObject, key: FieldKey): View {
  const known = object.views?.get(key);
  if (known) return known;
  const view: View = { values: world.values(), cell: world.cell(), special: new Pool(world.solver) };
  (object.views ??= new Map()).set(key, view);
  if (object.kind === "builtin") {
    if (!seeBuiltin(world, object, key, view)) inherit(world, object, key, view);
    return view;
  }
  if (key === SHAPE) object.shape.leadTo(view.cell);
  else seeOwn(world, object, key, view);
  if (object.fixed?.has(key))
    object.removed.each((removed) => mayBe(removed, key) && inherit(world, object, key, view));
  else inherit(world, object, key, view);
  return view;
}

/** Whether a key, or class of keys, may be the other. */
export function mayBe(selector: FieldKey, key: FieldKey): boolean {
  if (selector === OTHERS) return isProperty(key);
  return selector === key || (selector === ELEMENTS && isElement(key));
}

function inherit(world: World, object: HeapObject, key: FieldKey, view: View): void {
  object.prototypes.each((prototype) => {
    if (!isObject(prototype)) return;
    const above = viewOf(world, prototype, key);
    above.special.into(view.special);
    if (prototype.kind === "builtin") return;
    above.values.into(view.values);
    above.cell.leadTo(view.cell);
  });
}

function seeOwn(world: World, object: HeapObject, key: FieldKey, view: View): void {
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
  } else if (world.builtins.mayOwn(object, key)) {
    see(object.field(key));
    if (isElement(key)) see(object.field(ELEMENTS));
    if (typeof key === "string") see(object.field(OTHERS));
  }
}

/** Says whether the lookup ends here. Computed keys never get to see a built-in's members: a guard stops them. */
function seeBuiltin(world: World, owner: HeapObject, key: FieldKey, view: View): boolean {
  // `Number.NaN` has a name that a number could turn into.
  if (key === ELEMENTS && owner.name === "Number") view.values.add(SCALAR);
  if (key === SHAPE || key === OTHERS || isElement(key) || !isProperty(key)) return true;
  const member = world.builtins.member(owner, key);
  view.special.add({ kind: "inherited", owner, key, member });
  return member !== undefined;
}

/** Makes the parts of outside data that a key may select known to the fields that hold them. */
export function unfold(object: HeapObject, key: FieldKey): void {
  const { data } = object;
  if (!data) return;
  if (key !== OTHERS && key !== ELEMENTS) return void object.filled(key);
  if (data.unfolded.has(key)) return;
  data.unfolded.add(key);
  object.eachField((field) => mayBe(key, field.key) && data.unfold(field));
}
