import type { Span } from "../../diagnostics/source.ts";
import type { Cells } from "../labels/cell.ts";
import { SetVar } from "../solver/set.ts";
import type { Solver } from "../solver/solver.ts";
import { keyNamed } from "./keys.ts";
import { HeapObject, type Kind, type Storage, type Value, type Values } from "./object.ts";
import { Realm, type Outline } from "./realm.ts";
import { KNOWN_STRINGS, SCALAR, SCALARS, STRINGS } from "./values.ts";

const POSSIBLE_KEY = /^[\w$@/-]{1,32}$/;

/** More objects than this in one place are a crowd. */
export const CROWD = 16;

/** What a coarse analysis gives up. */
export interface Grain {
  /** Whether one object stands for a whole tree of outside data. */
  flat?: boolean;
  /** Whether what an operation allocates shares one object with all of its sort that other such operations do. */
  isPooled?: (origin: object) => boolean;
  /** Whether a read by an unknown key met a crowd in a finer analysis. */
  isCrowded?: (read: { key: object; at: Span }) => boolean;
}

/** The abstract heap: it makes objects and sets of values, and knows nothing of the program's code. */
export class Heap implements Storage {
  readonly solver: Solver;
  readonly cells: Cells;
  readonly objects: HeapObject[] = [];
  readonly realm: Realm;
  readonly flexible: boolean;
  readonly grain: Grain;
  readonly #pools = new Map<unknown, HeapObject>();
  readonly #strings = new Map<string, Values>();

  constructor(solver: Solver, cells: Cells, outline: Outline, flexible: boolean, grain: Grain) {
    this.flexible = flexible;
    this.grain = grain;
    this.solver = solver;
    this.cells = cells;
    this.realm = new Realm(this, outline);
  }

  values(member?: Value): Values {
    const values = new SetVar(this.solver, KNOWN_STRINGS);
    if (member) values.add(member, member === SCALAR ? SCALARS.items : undefined);
    return values;
  }

  /** A string that could be a property name is followed by its text, so that `record[field]` stays precise. */
  string(text: string): Values {
    let values = this.#strings.get(text);
    if (!values) {
      values = POSSIBLE_KEY.test(text) ? SetVar.of<Value>({ kind: "string", key: keyNamed(text) }) : STRINGS;
      this.#strings.set(text, values);
    }
    return values;
  }

  /**
   * An object that `origin` allocates. Those of one `sort` must start alike in all that is not a set or a cell, since
   * they may be the same.
   */
  pooled(origin: object, sort: unknown, make: () => HeapObject): HeapObject {
    if (!this.grain.isPooled?.(origin)) return Object.assign(make(), { origin });
    if (!this.#pools.has(sort)) this.#pools.set(sort, Object.assign(make(), { isPool: true }));
    return this.#pools.get(sort)!;
  }

  /** An object of a built-in class, or else one whose prototypes are yet to be found. */
  object(kind: Kind, builtinClass?: string): HeapObject {
    return new HeapObject(this, kind, builtinClass ? this.realm.prototypesFor(builtinClass) : this.values());
  }
}
