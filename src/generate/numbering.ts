import type { Graph } from "../../runtime/heap.ts";
import type { Cell } from "../analysis/labels/cell.ts";
import { appended, distinct, EMPTY } from "../core/lists.ts";
import type { Plan } from "../optimize/index.ts";
import { FIXED, GONE, LASTING, RAISED, READ, reduce, reversed, type Reduced } from "./reduce.ts";
import { forEachUse, type Usage, type Use } from "./usage.ts";

const FIRST_NUMBER = 2;
const [NO_CELL, MANY_CELLS] = [-1, -2];
const ROLES = { read: READ, write: RAISED };

/** Numbers the cells that are kept. Those that a run could not tell apart are given one number. */
export class Numbering {
  readonly #plan: Plan;
  readonly #kept: Cell[];
  /** By id: the neighbour that each would only ever repeat. */
  readonly #merged: Int32Array;
  /** By id: how each is used, and its number, or 0. */
  readonly #roles: Uint8Array;
  readonly #numbers: Int32Array;
  readonly #next: number[][];
  readonly #lasting: number;
  readonly #fanOuts: number;

  constructor(plan: Plan, usages: Usage[]) {
    const { all } = plan.analysis.cells;
    this.#plan = plan;
    this.#kept = all.filter(plan.keeps);
    this.#merged = new Int32Array(all.length).map((_, id) => id);
    this.#roles = new Uint8Array(all.length);
    this.#merge();
    forEachUse(plan, usages, (cell, use) => {
      if (cell) this.#roles[cell.id] |= ROLES[use];
    });

    const { indices, standIns, next, roles } = this.#reduce();
    const numbers = new Int32Array(next.length);
    const numbered: number[] = [];
    const number = (wanted: number): number => {
      standIns.forEach((standIn, cell) => {
        if (standIn === cell && !numbers[cell] && (roles[cell] & wanted || !wanted))
          numbers[cell] = FIRST_NUMBER + numbered.push(cell) - 1;
      });
      return FIRST_NUMBER + numbered.length;
    };
    this.#lasting = number(LASTING);
    this.#fanOuts = number(READ);
    number(0);
    const targetsOf = (cell: number): number[] => {
      const targets = next[cell].map((to) => numbers[to]);
      return roles[cell] & FIXED ? targets : targets.sort((a, b) => a - b);
    };
    this.#next = [EMPTY, EMPTY, ...numbered.map(targetsOf)];
    this.#numbers = new Int32Array(all.length);
    for (const { id } of this.#kept)
      if (standIns[indices[id]] !== GONE) this.#numbers[id] = numbers[standIns[indices[id]]];
  }

  /** Nothing if the cell is not kept, or if that use of it would make no difference. */
  of(cell: Cell | undefined, use: Use): number | undefined {
    if (!cell) return undefined;
    if (!cell.distinct && !(this.#roles[cell.id] & ROLES[use])) throw new Error("A use of a cell was not foreseen.");
    return this.#numbers[cell.id] || undefined;
  }

  /** `checkOf` gives the place that describes a cell's bound, if it could be passed. */
  tables(checkOf: (cell: Cell) => number | undefined): Omit<Graph, "sites" | "frames"> {
    const { mask } = this.#plan;
    const initial: number[] = [];
    const bounds: Graph["bounds"] = {};
    let caps: Graph["caps"];
    for (const cell of this.#kept) {
      const number = this.#numbers[cell.id];
      if (number && cell.initial & mask) initial.push(number, cell.initial & mask);
      if (cell.cap !== undefined) (caps ??= {})[number] = cell.cap;
      const check = cell.bound && checkOf(cell);
      if (check !== undefined) bounds[number] = [cell.bound!.label, check];
    }
    return { next: this.#next, lasting: this.#lasting, fanOuts: this.#fanOuts, initial, bounds, caps, mask };
  }

  /** `indices` gives, by id, each cell's place in the graph that was reduced. */
  #reduce(): Reduced & { indices: Int32Array } {
    const { keeps, mask, reports, analysis, optimized } = this.#plan;
    const indices = new Int32Array(this.#merged.length);
    let count = 0;
    for (const { id } of this.#kept) if (this.#merged[id] === id) indices[id] = count++;
    for (const { id } of this.#kept) indices[id] = indices[this.#resolve(id)];
    const roles = new Uint8Array(count);
    const edges = new Array<number[]>(count).fill(EMPTY);
    const stopping = new Set<number>();
    const restarts = analysis.program.entries.length > 0;
    for (const cell of this.#kept) {
      const from = indices[cell.id];
      for (const to of cell.next)
        if (keeps(to) && indices[to.id] !== from) edges[from] = appended(edges[from], indices[to.id]);
      roles[from] |= this.#roles[cell.id] | (cell.initial & mask ? RAISED : 0);
      if (restarts && analysis.lasting.has(cell) && !cell.fansOut) roles[from] |= LASTING;
      if (cell.distinct || cell.cap !== undefined || reports.has(cell)) roles[from] |= READ | FIXED;
      if (reports.has(cell)) stopping.add(from);
    }
    const next = edges.map(distinct);
    // Unoptimised output keeps a cell for each thing that has a label.
    if (!optimized)
      return {
        indices,
        standIns: new Int32Array(count).map((_, cell) => cell),
        next,
        roles: roles.map((role) => role | FIXED),
      };
    // Where one label would pass several bounds, the order of the edges decides which the stop names.
    const sources = stopping.size > 0 ? reversed(next) : EMPTY;
    for (const cell of stopping) {
      roles[cell] |= FIXED;
      for (const from of sources[cell]) stopping.add(from);
    }
    return { indices, ...reduce(next, roles) };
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
