// Turning an object into text, and copying it for the host, read whole graphs of objects. What they read is summed
// up once per object, so that each site that does either costs one step.

import type { Cell } from "../labels/cell.ts";
import { SetVar } from "../solver/set.ts";
import type { Heap } from "./heap.ts";
import {
  ELEMENTS,
  isProperty,
  KEYS,
  LINK,
  OUTCOME,
  REASON,
  STATE,
  STATUS,
  TIMING,
  VALUES,
  type FieldKey,
} from "./keys.ts";
import { needsFollowing, type HeapObject, type Summary, type Values, type View } from "./object.ts";
import { isCallable, isObject } from "./values.ts";
import { CHAIN, viewOf } from "./views.ts";

export type Traversal = "text" | "copy";

const CONVERTERS = [Symbol.toPrimitive, "valueOf", "toString"];

const OPAQUE: ReadonlySet<string> = new Set(["iterator", "generator", "timer"]);
const SHOWN_SLOTS: ReadonlySet<FieldKey> = new Set([KEYS, VALUES, STATE, OUTCOME, REASON, STATUS, TIMING, LINK]);

export function summaryOf(heap: Heap, object: HeapObject, traversal: Traversal): Summary {
  const known = object.summaries?.[traversal];
  if (known) return known;
  const summary: Summary = { cell: heap.cells.cell(), hooks: new SetVar(heap.solver) };
  (object.summaries ??= {})[traversal] = summary;
  if (object.kind !== "builtin") heap.solver.later(() => new Summariser(heap, object, traversal, summary).run());
  return summary;
}

/**
 * The label of what an object is called, by the console or in an engine's message: the name, message, tag and
 * constructor's name on it and on each of its prototypes, hidden or not. Only strings count, and no code is run.
 */
export function nameOf(heap: Heap, object: HeapObject): Cell {
  if (object.called) return object.called;
  const cell = (object.called = heap.cells.cell());
  if (object.kind === "builtin") return cell;
  for (const key of ["name", "message", "constructor", Symbol.toStringTag]) viewOf(heap, object, key).cell.leadTo(cell);
  if (heap.flexible) viewOf(heap, object, CHAIN).cell.leadTo(cell);
  viewOf(heap, object, "constructor").values.each(
    (maker) => isObject(maker) && viewOf(heap, maker, "name").cell.leadTo(cell),
  );
  object.prototypes.each((above) => isObject(above) && nameOf(heap, above).leadTo(cell));
  return cell;
}

/** The cells behind an engine's quotation of an object. Its form hangs on which `toString` the object has. */
export const quotationOf = (heap: Heap, object: HeapObject): Cell[] => [
  nameOf(heap, object),
  viewOf(heap, object, "toString").cell,
];

class Summariser {
  constructor(
    readonly heap: Heap,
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
    if (object.indexed) this.#descend(this.#readThroughGetters(ELEMENTS).values);
    if (object.kind === "date" || object.kind === "url") object.field(STATE).cell.leadTo(summary.cell);
    for (const key of CONVERTERS) {
      const hook = { object, key, called: true };
      const view = this.#read(object, key);
      view.values.each((value) => {
        if (isCallable(value)) summary.hooks.add(hook);
        // Under this key alone, what is no function is an error, which quotes it.
        else if (key === Symbol.toPrimitive && isObject(value))
          for (const cell of quotationOf(this.heap, value)) cell.leadTo(summary.cell);
      });
      view.special.each((found) => {
        if (needsFollowing(found)) summary.hooks.add(hook);
        else if (found.kind === "inherited" && found.owner.name === "Error.prototype") this.#error();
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
      const shown = isProperty(key) || (!OPAQUE.has(object.kind) && SHOWN_SLOTS.has(key));
      if (!shown || (key === "prototype" && object.callable?.kind === "closure" && object.fixed?.has(key))) return;
      field.cell.leadTo(summary.cell);
      this.#descend(field.values);
      const hook = { object, key, called: false };
      field.accessors?.each((accessor) => accessor.kind === "get" && summary.hooks.add(hook));
    });
    if (object.data) return object.assigned.each((key) => key === LINK && this.#name());
    this.#name();
  }

  #name(): void {
    const { object, summary } = this;
    this.#descend(this.#read(object, Symbol.toStringTag).values);
    nameOf(this.heap, object).leadTo(summary.cell);
  }

  #read(object: HeapObject, key: FieldKey): View {
    const view = viewOf(this.heap, object, key);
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
      const inner = summaryOf(this.heap, value, this.traversal);
      inner.cell.leadTo(this.summary.cell);
      inner.hooks.into(this.summary.hooks);
    });
  }
}
