import { builtinsNamed } from "../../../runtime/realm.ts";
import { WELL_KNOWN, type FieldKey } from "../heap/keys.ts";
import { HeapObject } from "../heap/object.ts";
import { isObject, SCALARS, STRINGS, type Primitive, type Value, type Values } from "../heap/values.ts";
import { Pool } from "../pool.ts";
import type { World } from "../world.ts";
import { constant, type Member } from "./row.ts";
import { HIDDEN, table } from "./table.ts";

const PRIMITIVE_PROTOTYPES = { string: ["String"], symbol: ["Symbol"], scalar: ["Number", "BigInt", "Boolean"] };
const SYMBOL_NAMES = new Map(Object.entries(WELL_KNOWN).map(([name, symbol]) => [symbol, `@@${name}`]));

/** The standard adds nothing to these, so a name that they lack today needs no check at run time. */
const SETTLED = new Set(["Object.prototype", "Function.prototype"]);

export const isGlobal = (name: string): boolean =>
  Object.hasOwn(table, name) && !name.includes(".") && !HIDDEN.has(name);

/** The table of built-ins as objects of one analysis, made as they are reached. */
export class Builtins {
  readonly #world: World;
  readonly #objects = new Map<string, HeapObject>();

  constructor(world: World) {
    this.#world = world;
  }

  named(name: string): HeapObject {
    const known = this.#objects.get(name);
    if (known) return known;
    const { row, parent = row ? "Function.prototype" : "Object.prototype" } = table[name];
    const object = this.#make(name, name === "Object.prototype" ? undefined : parent);
    if (row) object.callable = { kind: "native", row };
    return object;
  }

  prototypesOf(primitive: Primitive): HeapObject[] {
    return PRIMITIVE_PROTOTYPES[primitive.kind].map((name) => this.named(`${name}.prototype`));
  }

  member(owner: HeapObject, key: FieldKey): Member | "withheld" | undefined {
    const name = textOf(key);
    if (name === undefined || !Object.hasOwn(table, owner.name!)) return undefined;
    const { row, members } = table[owner.name!];
    if (!Object.hasOwn(members, name)) {
      if (row && (name === "name" || name === "length")) return this.member(this.named("Function.prototype"), name);
      if (!builtinsNamed(owner.name!).some((object) => Object.hasOwn(object, key))) return undefined;
      if (key === "length") return constant(SCALARS);
      return key === Symbol.toStringTag ? constant(STRINGS) : "withheld";
    }
    const member = members[name];
    return typeof member === "function" ? { kind: "function", row: member } : member;
  }

  namesIn(owner: string): string[] {
    return Object.keys(table[owner].members);
  }

  has(owner: string, key: FieldKey): boolean {
    return this.member(this.named(owner), key) !== undefined;
  }

  /** Whether an object whose prototypes are all built-in inherits that key. */
  reserves(object: HeapObject, key: FieldKey): boolean {
    return object.prototypes.items.some((prototype) => this.#offers(prototype, key));
  }

  /** Whether the guards let the program give an object its own property of that key. */
  mayOwn(object: HeapObject, key: FieldKey): boolean {
    if (object.ordinary) return true;
    // What may be an array is not kept from the names that only typed arrays have.
    return !(object.maybeTyped ? this.#offers(this.named("Array.prototype"), key) : this.reserves(object, key));
  }

  valuesOf(owner: HeapObject, key: FieldKey, member: Exclude<Member, { kind: "getter" }>): Values {
    if (member.kind === "constant") return member.values;
    if (member.kind === "entry") return Pool.of<Value>(this.named(member.name));
    const name = this.nameOf(owner, key);
    const fn = this.#objects.get(name) ?? this.#make(name, "Function.prototype");
    fn.callable ??= { kind: "native", row: member.row };
    return Pool.of<Value>(fn);
  }

  nameOf(owner: HeapObject, key: FieldKey): string {
    return `${owner.name}.${textOf(key)}`;
  }

  assumeAbsent(owner: HeapObject, key: FieldKey): void {
    if (typeof key !== "string" || SETTLED.has(owner.name!)) return;
    const { assumedAbsent } = this.#world;
    assumedAbsent.set(owner.name!, (assumedAbsent.get(owner.name!) ?? new Set()).add(key));
  }

  #offers(prototype: Value, key: FieldKey): boolean {
    return isObject(prototype) && (this.member(prototype, key) !== undefined || this.reserves(prototype, key));
  }

  #make(name: string, parent: string | undefined): HeapObject {
    const object = new HeapObject(this.#world, "builtin");
    object.name = name;
    this.#objects.set(name, object);
    if (parent) object.prototypes.add(this.named(parent));
    return object;
  }
}

const textOf = (key: FieldKey): string | undefined =>
  typeof key === "symbol" ? SYMBOL_NAMES.get(key) : key.startsWith("@@") ? undefined : key;
