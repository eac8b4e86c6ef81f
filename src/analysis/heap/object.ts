import type { Fn } from "../../core/tree.ts";
import type { Row } from "../builtins/row.ts";
import type { Cell } from "../cell.ts";
import type { Context } from "../context.ts";
import { Pool } from "../pool.ts";
import type { World } from "../world.ts";
import type { Data } from "./data.ts";
import type { FieldKey } from "./keys.ts";
import type { Summary } from "./summaries.ts";
import type { Values } from "./values.ts";
import type { View } from "./views.ts";

/** `data` came from outside or from JSON, so it may be a plain object, an array, a Map, a Set, a Date or typed. */
export type Kind =
  | "object"
  | "function"
  | "builtin"
  | "data"
  | "array"
  | "typed"
  | "buffer"
  | "map"
  | "set"
  | "date"
  | "regexp"
  | "iterator"
  | "codec";

export type Callable =
  | { kind: "closure"; fn: Fn; scope: Context }
  | { kind: "native"; row: Row }
  /** Its row calls the target with the bound `this` and arguments. */
  | { kind: "bound"; row: Row };

export interface Accessor {
  kind: "get" | "set";
  fn: HeapObject;
}

export interface Field {
  key: FieldKey;
  values: Values;
  cell: Cell;
  /** Present on the fields of an object that was written with any accessor. */
  accessors?: Pool<Accessor>;
}

/** All the objects that one place allocates in one calling context. */
export class HeapObject {
  readonly kind: Kind;
  /** The label of its length, and of which keys it has in which order. */
  readonly shape: Cell;
  readonly prototypes: Values;
  readonly fields = new Map<FieldKey, Field>();
  callable?: Callable;
  /** The name of a built-in, as the table has it. */
  name?: string;
  data?: Data;
  /** The class or function whose `new` made it. */
  maker?: HeapObject;
  /** How an iterator turns the collections in its `VALUES` field into items. */
  yields?: "keys" | "values" | "entries";
  /** Whether a regular expression reads and writes `lastIndex`: never, as a `g` one does, or in any way. */
  stateful?: "never" | "global" | "always";
  /** Whether an array may really be a typed array, as outside data and its copies may. */
  maybeTyped = false;
  /** The ArrayBuffer of a typed array. */
  buffer?: HeapObject;
  /** Set before any field exists. */
  hasAccessors = false;
  /** The keys that its literal always creates. */
  fixed?: Set<FieldKey>;
  /** Those of them that start as methods. */
  methods?: Set<FieldKey>;
  /** Fills a field when it is first asked for. */
  prepare?: (field: Field) => void;
  views?: Map<FieldKey, View>;
  /** The label of what messages call it. */
  called?: Cell;
  summaries?: Partial<Record<"text" | "copy", Summary>>;
  readonly #world: World;
  #fieldList: Pool<Field> | undefined;
  #removed: Pool<FieldKey> | undefined;
  #assigned: Pool<FieldKey> | undefined;

  constructor(world: World, kind: Kind) {
    this.#world = world;
    this.kind = kind;
    world.objects.push(this);
    this.shape = world.cell();
    this.prototypes = world.values();
  }

  /** Whether the program may override what it inherits. Guards see to it that it cannot on the other kinds. */
  get ordinary(): boolean {
    return this.kind === "object" || this.kind === "function" || this.kind === "data";
  }

  /** Whether it has elements that come and go with its length. */
  get indexed(): boolean {
    return this.kind === "array" || this.kind === "typed" || this.kind === "data";
  }

  /** The keys, or classes of keys, that something may delete. */
  get removed(): Pool<FieldKey> {
    return (this.#removed ??= new Pool(this.#world.solver));
  }

  /** The keys, or classes of keys, that something may assign once it is made. */
  get assigned(): Pool<FieldKey> {
    return (this.#assigned ??= new Pool(this.#world.solver));
  }

  field(key: FieldKey): Field {
    if (this.data) key = this.data.slotFor(key);
    let field = this.fields.get(key);
    if (!field) {
      field = { key, values: this.#world.values(), cell: this.#world.cell() };
      if (this.hasAccessors) field.accessors = new Pool(this.#world.solver);
      this.fields.set(key, field);
      this.prepare?.(field);
      this.#fieldList?.add(field);
    }
    return field;
  }

  /** The field, holding whatever the host may have put there too. */
  filled(key: FieldKey): Field {
    const field = this.field(key);
    this.data?.unfold(field);
    return field;
  }

  eachField(listener: (field: Field) => void): void {
    if (!this.#fieldList) {
      this.#fieldList = new Pool(this.#world.solver);
      for (const field of this.fields.values()) this.#fieldList.add(field);
    }
    this.#fieldList.each(listener);
  }
}
