import type { Graph } from "../../runtime/heap.ts";
import type { Cell } from "../analysis/labels/cell.ts";
import { appended, distinct, EMPTY } from "../core/lists.ts";
import type { Plan } from "../optimize/index.ts";

const FIRST_NUMBER = 2;
const [NO_CELL, MANY_CELLS] = [-1, -2];

/** Numbers the cells that are kept. One that would only ever repeat its neighbour is given that neighbour's number. */
export class Numbering {
  readonly #plan: Plan;
  readonly #kept: Cell[];
  /** By id: the cell that stands for each, and its number, or 0. */
  readonly #merged: Int32Array;
  readonly #numbers: Int32Array;
  #count = FIRST_NUMBER;
  readonly #lasting: number;
  readonly #fanOuts: number;

  constructor(plan: Plan) {
    const {
      cells: { all },
      lasting,
    } = plan.analysis;
    this.#plan = plan;
    this.#kept = all.filter(plan.keeps);
    this.#merged = new Int32Array(all.length);
    for (let id = 0; id < all.length; id++) this.#merged[id] = id;
    this.#numbers = new Int32Array(all.length);
    this.#merge();
    const number = (include: (cell: Cell) => boolean): number => {
      for (const cell of this.#kept) {
        if (this.#merged[cell.id] === cell.id && !this.#numbers[cell.id] && include(cell))
          this.#numbers[cell.id] = this.#count++;
      }
      return this.#count;
    };
    this.#lasting = number((cell) => lasting.has(cell));
    this.#fanOuts = number((cell) => !cell.fansOut);
    number(() => true);
  }

  /** Nothing if the cell is not kept. */
  of(cell: Cell | undefined): number | undefined {
    return (cell && this.#numbers[this.#resolve(cell.id)]) || undefined;
  }

  /** `checkOf` gives the place that describes a cell's bound, if it could be passed. */
  tables(checkOf: (cell: Cell) => number | undefined): Omit<Graph, "sites" | "frames"> {
    const { mask } = this.#plan;
    const next = new Array<number[]>(this.#count).fill(EMPTY);
    const initial: number[] = [];
    const bounds: Graph["bounds"] = {};
    let caps: Graph["caps"];
    for (const cell of this.#kept) {
      const from = this.of(cell)!;
      for (const successor of cell.next) {
        const to = this.of(successor);
        if (to && to !== from) next[from] = appended(next[from], to);
      }
      if (cell.initial & mask) initial.push(from, cell.initial & mask);
      if (cell.cap !== undefined) (caps ??= {})[from] = cell.cap;
      const check = cell.bound && checkOf(cell);
      if (check !== undefined) bounds[from] = [cell.bound!.label, check];
    }
    next.forEach((cells, from) => {
      if (cells.length > 1) next[from] = distinct(cells);
    });
    return { next, lasting: this.#lasting, fanOuts: this.#fanOuts, initial, bounds, caps, mask };
  }

  /** A fan-out that leads to one cell is that cell, and so is a join of one cell. Whatever is written has a fan-out before it. */
  #merge(): void {
    const { keeps, analysis } = this.#plan;
    const sources = new Int32Array(this.#merged.length).fill(NO_CELL);
    for (const cell of this.#kept) {
      let target = NO_CELL;
      for (const next of cell.next) {
        if (!keeps(next)) continue;
        target = target === NO_CELL || target === next.id ? next.id : MANY_CELLS;
        const sole = !cell.fansOut && (sources[next.id] === NO_CELL || sources[next.id] === cell.id);
        sources[next.id] = sole ? cell.id : MANY_CELLS;
      }
      if (cell.fansOut) this.#join(cell, target);
    }
    for (const cell of this.#kept) {
      const own =
        cell.fansOut || cell.distinct || cell.initial || cell.bound || cell.origin || analysis.lasting.has(cell);
      if (!own) this.#join(cell, sources[cell.id]);
    }
  }

  #join({ id }: Cell, other: number): void {
    if (other >= 0 && this.#resolve(other) !== id) this.#merged[id] = other;
  }

  #resolve(id: number): number {
    const merged = this.#merged;
    let end = id;
    while (merged[end] !== end) end = merged[end] = merged[merged[end]];
    return end;
  }
}
