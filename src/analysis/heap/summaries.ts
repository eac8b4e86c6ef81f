// Turning an object into text, and copying it for the host, read whole graphs of objects. What they read is summed
// up once per object, so that each site that does either costs one step.

import type { Cell } from "../cell.ts";
import { Pool } from "../pool.ts";
import type { World } from "../world.ts";
import { ELEMENTS, isProperty, KEYS, STATE, VALUES, type FieldKey } from "./keys.ts";
import type { HeapObject } from "./object.ts";
import { isCallable, isObject, type Values } from "./values.ts";
import { viewOf, type View } from "./views.ts";

/** A place where the traversal runs the program's code: it reads this key of this object, and may call the result. */
export interface Hook {
  object: HeapObject;
  key: FieldKey;
  called: boolean;
}

export interface Summary {
  /** Leads from every cell that the traversal may read. */
  cell: Cell;
  hooks: Pool<Hook>;
}

export type Traversal = "text" | "copy";

const CONVERTERS = [Symbol.toPrimitive, "valueOf", "toString"];

export function summaryOf(world: World, object: HeapObject, traversal: Traversal): Summary {
  const known = object.summaries?.[traversal];
  if (known) return known;
  const summary: Summary = { cell: world.cell(), hooks: new Pool(world.solver) };
  (object.summaries ??= {})[traversal] = summary;
  if (object.kind !== "builtin") world.solver.later(() => new Summariser(world, object, traversal, summary).run());
  return summary;
}

/**
 * The label of what an object is called, by the console or in an engine's message: the name, message, tag and
 * constructor's name on it and on each of its prototypes, hidden or not. Only strings count, and no code is run.
 */
export function nameOf(world: World, object: HeapObject): Cell {
  if (object.called) return object.called;
  const cell = (object.called = world.cell());
  if (object.kind === "builtin") return cell;
  for (const key of ["name", "message", "constructor", Symbol.toStringTag])
    viewOf(world, object, key).cell.leadTo(cell);
  viewOf(world, object, "constructor").values.each(
    (maker) => isObject(maker) && viewOf(world, maker, "name").cell.leadTo(cell),
  );
  object.prototypes.each((above) => isObject(above) && nameOf(world, above).leadTo(cell));
  return cell;
}

/** The cells behind an engine's quotation of an object. Its form hangs on which `toString` the object has. */
export const quotationOf = (world: World, object: HeapObject): Cell[] => [
  nameOf(world, object),
  viewOf(world, object, "toString").cell,
];

class Summariser {
  constructor(
    readonly world: World,
    readonly object: HeapObject,
    readonly traversal: Traversal,
    readonly summary: Summary,
  ) {}

  run(): void {
    if (this.traversal === "text") this.#text();
    else this.#copy();
  }

  #text(): void {
    const { object, summary } = this;
    if (object.indexed) {
      const elements = this.#read(object, ELEMENTS);
      this.#descend(elements.values);
    }
    if (object.kind === "date") object.field(STATE).cell.leadTo(summary.cell);
    for (const key of CONVERTERS) {
      const hook = { object, key, called: true };
      const view = this.#read(object, key);
      view.values.each((value) => {
        if (isCallable(value)) summary.hooks.add(hook);
        // Under this key alone, what is no function is an error, which quotes it.
        else if (key === Symbol.toPrimitive && isObject(value))
          for (const cell of quotationOf(this.world, value)) cell.leadTo(summary.cell);
      });
      view.special.each((found) => {
        if (found.kind === "get") summary.hooks.add(hook);
        else if (found.kind === "inherited" && found.member && found.owner.name === "Error.prototype") this.#error();
      });
    }
    this.#readThroughGetters(Symbol.toStringTag);
  }

  #error(): void {
    for (const key of ["name", "message"]) this.#descend(this.#readThroughGetters(key).values);
  }

  #copy(): void {
    const { object, summary } = this;
    object.shape.leadTo(summary.cell);
    object.eachField((field) => {
      const { key } = field;
      const shown = isProperty(key) || (object.kind !== "iterator" && [KEYS, VALUES, STATE].includes(key as symbol));
      if (!shown || (key === "prototype" && object.callable?.kind === "closure" && object.fixed?.has(key))) return;
      field.cell.leadTo(summary.cell);
      this.#descend(field.values);
      const hook = { object, key, called: false };
      field.accessors?.each((accessor) => accessor.kind === "get" && summary.hooks.add(hook));
    });
    if (object.data) return;
    this.#descend(this.#read(object, Symbol.toStringTag).values);
    nameOf(this.world, object).leadTo(summary.cell);
  }

  #read(object: HeapObject, key: FieldKey): View {
    const view = viewOf(this.world, object, key);
    view.cell.leadTo(this.summary.cell);
    return view;
  }

  #readThroughGetters(key: FieldKey): View {
    const hook = { object: this.object, key, called: false };
    const view = this.#read(this.object, key);
    view.special.each((found) => found.kind === "get" && this.summary.hooks.add(hook));
    return view;
  }

  #descend(values: Values): void {
    values.each((value) => {
      if (!isObject(value)) return;
      const inner = summaryOf(this.world, value, this.traversal);
      inner.cell.leadTo(this.summary.cell);
      inner.hooks.into(this.summary.hooks);
    });
  }
}
