// No row lists every way in which its built-in can be misused. So such an error is taken to hang on all that the
// built-in has read, and on all that can be reached from what it was given. It can be caught where none of that is secret.

import type { Site } from "../graph/nodes.ts";
import type { HeapObject, Values } from "../heap/object.ts";
import { isObject } from "../heap/values.ts";
import type { Cell, Cells } from "../labels/cell.ts";
import { BOTTOM, flatten, Join } from "../labels/join.ts";

export class Misuse {
  readonly #cells: Cells;
  readonly #reachable = new Map<HeapObject, Cell>();

  constructor(cells: Cells) {
    this.#cells = cells;
  }

  /** Leads from every cell that may decide an error of the site's built-ins, or its message. */
  causesAt({ seen, links, handled = [] }: Site): Cell | undefined {
    const causes = new Set(flatten(new Join(seen ?? BOTTOM, ...links.map(({ result }) => result))).cells);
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
