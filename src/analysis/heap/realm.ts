// The built-in objects. All that is known of them comes from the table, and nothing from the engine that compiles.

import type { Cell } from "../labels/cell.ts";
import { SetVar } from "../solver/set.ts";
import { WELL_KNOWN, type FieldKey } from "./keys.ts";
import {
  HeapObject,
  type Inherited,
  type Primitive,
  type Standing,
  type Storage,
  type Value,
  type Values,
} from "./object.ts";
import { isObject, NOTHING } from "./values.ts";

/** What the heap must know of the table of built-ins. Well-known symbols are written `@@iterator`. */
export interface Outline {
  entry(name: string): { parent?: string; row?: object };
  standing(owner: string, member: string): Standing | undefined;
}

const PRIMITIVE_CLASSES = {
  string: ["String"],
  symbol: ["Symbol"],
  scalar: ["Number", "BigInt", "Boolean"],
  inert: [],
};
const SYMBOL_NAMES = new Map(Object.entries(WELL_KNOWN).map(([name, symbol]) => [symbol, `@@${name}`]));

/** The standard adds nothing to these, so a name that they lack today needs no check at run time. */
const CLOSED = new Set(["Object.prototype", "Function.prototype"]);

export const memberName = (key: FieldKey): string | undefined =>
  typeof key === "symbol" ? SYMBOL_NAMES.get(key) : key.startsWith("@@") ? undefined : key;

/** The built-ins of one analysis, made as they are reached. */
export class Realm {
  /** By built-in: the names that were looked up on it and that no known engine has. A later engine may. */
  readonly assumedAbsent = new Map<string, Set<string>>();
  /** The label of the hidden state of `Math.random`. */
  readonly randomness: Cell;
  /** The members that reflection may hand out. The runtime is given the list, and stops at any other. */
  readonly exposed: SetVar<Inherited>;
  readonly #storage: Storage;
  readonly #outline: Outline;
  readonly #objects = new Map<string, HeapObject>();
  readonly #prototypes = new Map<string, Values>();
  readonly #primitives: Partial<Record<Primitive["kind"], HeapObject[]>> = {};

  constructor(storage: Storage, outline: Outline) {
    this.#storage = storage;
    this.#outline = outline;
    this.exposed = new SetVar(storage.solver);
    this.randomness = storage.cells.cell();
  }

  named(name: string): HeapObject {
    const known = this.#objects.get(name);
    if (known) return known;
    const { row, parent = row ? "Function.prototype" : "Object.prototype" } = this.#outline.entry(name);
    return this.#make(name, name === "Object.prototype" ? undefined : parent, row);
  }

  /** A function that is a member of another built-in. */
  method(name: string, row: object): HeapObject {
    return this.#objects.get(name) ?? this.#make(name, "Function.prototype", row);
  }

  isReached(name: string): boolean {
    return this.#objects.has(name);
  }

  /** The prototypes of what is of one of these classes. */
  prototypesFor(...classes: string[]): Values {
    const key = classes.join();
    if (!this.#prototypes.has(key))
      this.#prototypes.set(key, SetVar.of<Value>(...classes.map((name) => this.named(`${name}.prototype`))));
    return this.#prototypes.get(key)!;
  }

  prototypesOf({ kind }: Primitive): HeapObject[] {
    return (this.#primitives[kind] ??= PRIMITIVE_CLASSES[kind].map((name) => this.named(`${name}.prototype`)));
  }

  standing(owner: HeapObject, key: FieldKey): Standing | undefined {
    const name = memberName(key);
    return name === undefined ? undefined : this.#outline.standing(owner.name!, name);
  }

  /** Whether the program may find that key on that built-in itself. */
  has(owner: HeapObject, key: FieldKey): boolean {
    const standing = this.standing(owner, key);
    return standing !== undefined && standing !== "newer";
  }

  /** Whether an object inherits that key from the built-in prototypes that it was made with. */
  reserves(object: HeapObject, key: FieldKey): boolean {
    return object.natives.some((prototype) => this.#offers(prototype, key));
  }

  /** Whether the guards let the program give an object its own property of that key. */
  mayOwn(object: HeapObject, key: FieldKey): boolean {
    if (object.ordinary) return true;
    // What may be an array is not kept from the names that only typed arrays have.
    return !(object.maybeTyped ? this.#offers(this.named("Array.prototype"), key) : this.reserves(object, key));
  }

  assumeAbsent({ name }: HeapObject, key: FieldKey): void {
    if (typeof key !== "string" || CLOSED.has(name!) || !name!.endsWith(".prototype")) return;
    this.noteAbsent(name!, key);
  }

  noteAbsent(owner: string, key: string): void {
    this.assumedAbsent.set(owner, (this.assumedAbsent.get(owner) ?? new Set()).add(key));
  }

  #offers(prototype: Value, key: FieldKey): boolean {
    return isObject(prototype) && (this.has(prototype, key) || this.reserves(prototype, key));
  }

  #make(name: string, parent: string | undefined, row: object | undefined): HeapObject {
    const object = new HeapObject(this.#storage, "builtin", parent ? SetVar.of<Value>(this.named(parent)) : NOTHING);
    object.name = name;
    if (row) object.callable = { kind: "native", row };
    this.#objects.set(name, object);
    return object;
  }
}
