// What may decide an error that the engine raises at a site. No row lists every way in which its built-in can be
// misused, so such an error is taken to hang on all that the built-in has read, and on all that it could reach.

import type { Site } from "../graph/nodes.ts";
import type { HeapObject, Values } from "../heap/object.ts";
import { isObject } from "../heap/values.ts";
import type { Cell, Cells } from "../labels/cell.ts";
import { BOTTOM, flatten, Join } from "../labels/join.ts";

/** These cannot fail by what they give. */
const GIVES_FREELY = new Set<unknown>(["Get", "Put", "Call", "New", "SuperCall", "Await", "Send"]);

export class Hazards {
  readonly #cells: Cells;
  readonly #reachable = new Map<HeapObject, Cell>();

  constructor(cells: Cells) {
    this.#cells = cells;
  }

  /** Leads from every cell that may decide an error at the site, or its message. */
  causesAt({ key, seen, links, handled = [], hazards, turns, result }: Site): Cell | undefined {
    const type = (key as { type?: string }).type;
    const parts = [seen ?? BOTTOM, turns ?? BOTTOM, ...hazards];
    if (seen || !GIVES_FREELY.has(type)) for (const link of links) parts.push(link.result);
    if (!GIVES_FREELY.has(type) && type !== "ForEach") for (const part of result) parts.push(part);
    const causes = new Set(flatten(Object.assign(new Join(), { parts })).cells);
    const pending: HeapObject[] = [];
    const visit = ({ items }: Values, add: (cell: Cell) => void): void => {
      for (const object of items) {
        if (!isObject(object) || object.kind === "builtin") continue;
        if (!this.#reachable.has(object)) this.#reachable.set((pending[pending.length] = object), this.#cells.cell());
        add(this.#reachable.get(object)!);
      }
    };
    for (const values of handled) visit(values, (cell) => causes.add(cell));
    for (let object = pending.pop(); object; object = pending.pop()) {
      const whole = this.#reachable.get(object)!;
      const add = (cell: Cell): void => cell.leadTo(whole);
      add(object.shape);
      visit(object.prototypes, add);
      for (const { cell, values } of object.fields.values()) {
        add(cell);
        visit(values, add);
      }
    }
    return this.#cells.joinOf([...causes]);
  }
}
