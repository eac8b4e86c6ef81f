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
      view.values.each((value) => isCallable(value) && summary.hooks.add(hook));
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
    if (object.kind === "iterator" || object.callable?.kind === "bound") return;
    object.eachField((field) => {
      const { key } = field;
      const shown = isProperty(key) || key === KEYS || key === VALUES || key === STATE;
      if (!shown || (key === "prototype" && object.callable?.kind === "closure" && object.fixed?.has(key))) return;
      field.cell.leadTo(summary.cell);
      this.#descend(field.values);
      const hook = { object, key, called: false };
      field.accessors?.each((accessor) => accessor.kind === "get" && summary.hooks.add(hook));
    });
    if (object.data) return;
    // The console shows a class's name and tag, and an error's inherited name and message.
    for (const key of ["name", "message", Symbol.toStringTag]) this.#descend(this.#read(object, key).values);
    this.#read(object, "constructor").values.each((maker) => isObject(maker) && this.#read(maker, "name"));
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
