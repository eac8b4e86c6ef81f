// Abstract values: a few kinds of primitive, and one object for each allocation site in each calling context.

import type { Fn } from "../../core/tree.ts";
import type { Label } from "../../policy/types.ts";
import type { Cell, Cells } from "../labels/cell.ts";
import { SetVar } from "../solver/set.ts";
import type { Solver } from "../solver/solver.ts";
import { SYMBOL_KEYS, type FieldKey } from "./keys.ts";

/**
 * A `scalar` is a number, a bigint or a boolean. `null` and `undefined` are not followed: nothing can be read from
 * them, and every computed key is taken to be possibly one of them. `inert` is the stand-in that a dictionary gives for
 * a member of `Object.prototype`. It holds nothing, and ends the run if it is called or changed.
 */
export interface Primitive {
  kind: "scalar" | "string" | "symbol" | "inert";
  /** The field that this very string or symbol names, where that is known. */
  key?: FieldKey;
}

export type Value = Primitive | HeapObject;
export type Values = SetVar<Value>;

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
  | "generator"
  | "promise"
  | "timer"
  | "url"
  | "codec";

/** `scope` is the id of the context that made the closure. A `row` means something only to the table of built-ins. */
export type Callable = { kind: "closure"; fn: Fn; scope: number } | { kind: "native" | "bound"; row: object };

export interface Accessor {
  kind: "get" | "set";
  fn: HeapObject;
}

export interface Field {
  key: FieldKey;
  values: Values;
  cell: Cell;
  /** Present on the fields of an object that may have any accessor. */
  accessors?: SetVar<Accessor>;
  /** In a flexible heap, under a symbol: whether anything is stored there, be it only `undefined`. */
  stored?: SetVar<true>;
}

/** How the table stands to a key that a built-in has: it has a row, it has none, or only newer engines have the key. */
export type Standing = "offered" | "withheld" | "newer";

export interface Inherited {
  kind: "inherited";
  owner: HeapObject;
  key: FieldKey;
  standing: Standing;
}

/**
 * Comes with a built-in's member that an object inherits though it is not of that built-in's own make. What the engine
 * does for the object's kind then says nothing of it, so the member must be called, as the program's own would be.
 */
export const BORROWED = { kind: "borrowed" } as const;

export type Special = Accessor | Inherited | typeof BORROWED;

/** Whether a lookup that finds this must be followed as a call. */
export const needsFollowing = ({ kind }: Special): boolean => kind === "get" || kind === "borrowed";

/** All that looking a key up on an object may find, on it or along its prototypes. Every site shares it. */
export interface View {
  /** What the program stored there. */
  values: Values;
  functions?: Values;
  /** Leads from every cell that the lookup may hit. */
  cell: Cell;
  special: SetVar<Special>;
}

/** A place where a traversal runs the program's code: it reads this key of this object, and may call the result. */
export interface Hook {
  object: HeapObject;
  key: FieldKey;
  called: boolean;
}

/** What turning an object into text, or copying it, reads and runs. */
export interface Summary {
  /** Leads from every cell that the traversal may read. */
  cell: Cell;
  hooks: SetVar<Hook>;
}

/** An object's place in a tree of outside data, which unfolds along the keys that the program reads. */
export interface DataNode {
  readonly object: HeapObject;
  /** The object under each field that has been read. */
  readonly children: Map<FieldKey, HeapObject>;
  /** The classes of keys that have been read. */
  readonly unfolded: Set<FieldKey>;
  /** The static labels that the host boundary raises when an object arrives here. */
  readonly deferred: [Cell, Label][];
  /** Whether it is known to be an array, as an export's arguments are. */
  list: boolean;
  /** Whether it is an `arguments` object, whose length is an ordinary property. */
  arguments: boolean;
  /** The pair that iterating over it gives, should it be a Map. */
  entry?: HeapObject;
  /** Where an inner slot is kept. */
  slotFor(key: FieldKey): FieldKey;
  unfold(field: Field): void;
}

/** What an object needs in order to grow. */
export interface Storage {
  readonly solver: Solver;
  readonly cells: Cells;
  readonly objects: HeapObject[];
  /** Whether objects may gain accessors and prototypes once they are made. It costs time, but no precision. */
  readonly flexible: boolean;
  values(): Values;
}

/** All the objects that one place allocates in one calling context. */
export class HeapObject {
  readonly kind: Kind;
  /** The label of its length, and of which keys it has in which order. */
  readonly shape: Cell;
  readonly prototypes: Values;
  /** The built-in prototypes that it was made with, and which suit its kind. */
  readonly natives: readonly Value[];
  callable?: Callable;
  /** The name of a built-in, as the table has it. */
  name?: string;
  data?: DataNode;
  /** The operation that made it, if a coarser analysis could pool it. */
  origin?: object;
  /** Whether it stands for the objects of several operations. */
  isPool?: boolean;
  /** The class or function whose `new` made it. */
  maker?: HeapObject;
  /** Whether it is an instance of a subclass of an array, a collection or a date. */
  heir = false;
  /** Whether it wraps a primitive, which is its `STATE`. */
  boxed?: boolean;
  /** For a class that extends another: the built-in constructors in which its chain of `super` calls may end. */
  bases?: SetVar<string>;
  /** A function as a getter and as a setter. */
  roles?: Record<Accessor["kind"], Accessor>;
  /** How an iterator turns the collections in its `VALUES` field into items. */
  yields?: "keys" | "values" | "entries";
  /** How an iterator helper gives its items. It means something only to the operations. */
  lazy?: object;
  /** Whether a regular expression reads and writes `lastIndex`: never, as a `g` one does, or in any way. */
  stateful?: "never" | "global" | "always";
  /** Whether an array may really be a typed array, as outside data and its copies may. */
  maybeTyped = false;
  /** The ArrayBuffer of a typed array. */
  buffer?: HeapObject;
  /** Whether something may read its elements as bytes. */
  bytesRead?: boolean;
  /** Set before any field exists. */
  hasAccessors = false;
  /** The keys that its literal always creates. */
  fixed?: ReadonlySet<FieldKey>;
  /** Those of them that start as methods. */
  methods?: ReadonlySet<FieldKey>;
  /** Fills a field when it is first asked for. */
  prepare?: (field: Field) => void;
  entries?: Values[];
  views?: Map<FieldKey, View>;
  /** The label of what messages call it. */
  called?: Cell;
  summaries?: Partial<Record<"text" | "copy", Summary>>;
  readonly #storage: Storage;
  #fields: Map<FieldKey, Field> | undefined;
  #fieldList: SetVar<Field> | undefined;
  #removed: SetVar<FieldKey> | undefined;
  #restricted: SetVar<FieldKey> | undefined;
  #assigned: SetVar<FieldKey> | undefined;

  constructor(storage: Storage, kind: Kind, prototypes: Values = storage.values()) {
    this.#storage = storage;
    this.kind = kind;
    storage.objects.push(this);
    this.shape = storage.cells.cell();
    this.natives = prototypes.items;
    this.prototypes = storage.flexible && this.ordinary && prototypes.isConstant ? storage.values() : prototypes;
    if (this.prototypes !== prototypes) prototypes.into(this.prototypes);
  }

  get fields(): ReadonlyMap<FieldKey, Field> {
    return this.#fields ?? NO_FIELDS;
  }

  /** Whether the program may override what it inherits. Guards see to it that it cannot on the other kinds. */
  get ordinary(): boolean {
    return this.kind === "object" || this.kind === "function" || this.kind === "data" || this.heir;
  }

  get mayHaveAccessors(): boolean {
    return this.hasAccessors || this.#storage.flexible;
  }

  /** Whether it has elements that come and go with its length. */
  get indexed(): boolean {
    return this.kind === "array" || this.kind === "typed" || this.kind === "data";
  }

  /** The keys, or classes of keys, that something may delete. */
  get removed(): SetVar<FieldKey> {
    return (this.#removed ??= new SetVar(this.#storage.solver));
  }

  /** The keys, or classes of keys, under which it may have been made to refuse a change. */
  get restricted(): SetVar<FieldKey> {
    return (this.#restricted ??= new SetVar(this.#storage.solver));
  }

  /** The keys, or classes of keys, that something may assign once it is made. */
  get assigned(): SetVar<FieldKey> {
    return (this.#assigned ??= new SetVar(this.#storage.solver));
  }

  field(key: FieldKey): Field {
    if (this.data) key = this.data.slotFor(key);
    let field = this.#fields?.get(key);
    if (!field) {
      const storage = this.#storage;
      const accessors = this.mayHaveAccessors ? new SetVar<Accessor>(storage.solver) : undefined;
      field = { key, values: storage.values(), cell: storage.cells.cell(), accessors };
      if (storage.flexible && SYMBOL_KEYS.has(key)) field.stored = new SetVar(storage.solver);
      (this.#fields ??= new Map()).set(key, field);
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
      this.#fieldList = new SetVar(this.#storage.solver);
      for (const field of this.fields.values()) this.#fieldList.add(field);
    }
    this.#fieldList.each(listener);
  }
}

const NO_FIELDS: ReadonlyMap<FieldKey, Field> = new Map();
