// The labels of one instance's heap. Objects carry none: the compiler has worked out which cells each operation
// touches. Raising a cell raises those it leads to, so a read of many cells and a write to many are one step each.

import type { Cells, Label, PlaceId } from "./contract.ts";
import { features } from "./features.ts";
import { Stop } from "./signals.ts";

/** An operation in one calling context. */
export type SiteRecord = [
  /** Pairs of cells: the first flows to the second whenever the operation runs. */
  transfers: number[],
  /** Pairs of a function's number and its frame's. */
  callees: number[],
  /** The join of all that its callees read, and the write set of all that they write. */
  reads: number,
  writes: number,
  /** A label that passes every check in its callees. */
  passes: Label,
  /** Whether its callees may run as plain code, once they can raise nothing. */
  settles: 0 | 1,
];

/** Cell 0 is always bottom, and cell 1 absorbs anything. The lasting cells come next, and the fan-outs last. */
export interface Graph {
  next: number[][];
  lasting: number;
  fanOuts: number;
  /** Pairs of a cell and its static label. */
  initial: number[];
  bounds: Record<number, [bound: Label, check: PlaceId]>;
  /** The cells that pass on this label in place of any that does not flow to it. */
  caps?: Record<number, Label>;
  /** The bits that some check can fail on. No others are kept. */
  mask: Label;
  sites: SiteRecord[];
  /** For each context of a function that has several, its cells and sites. */
  frames: number[][];
}

export class Heap implements Cells {
  readonly cells: Int32Array;
  /** The operation that is calling a function. */
  site = 0;
  readonly #graph: Graph;
  /** Counts changes, so that a search that failed is not repeated until something has risen. */
  protected epoch = 0;
  #restarted = -1;
  readonly #failed: Int32Array;

  constructor(graph: Graph) {
    this.#graph = graph;
    this.cells = new Int32Array(graph.next.length);
    this.#failed = new Int32Array(graph.next.length).fill(-1);
    this.#reset();
  }

  restart(): void {
    this.#reset();
  }

  #reset(): void {
    if (this.#restarted === this.epoch) return;
    const { next, lasting, initial } = this.#graph;
    const { cells } = this;
    cells.fill(0, lasting)[1] = -1;
    for (let cell = 2; cell < lasting; cell++)
      if (cells[cell]) for (const to of next[cell]) this.#spread(to, cells[cell], -1);
    for (let i = 0; i < initial.length; i += 2) this.#spread(initial[i], initial[i + 1], -1);
    this.#restarted = ++this.epoch;
  }

  raise(cell: number, label: Label, place: PlaceId = -1): void {
    if (label & ~this.cells[cell]) this.#spread(cell, label & this.#graph.mask, place);
  }

  #spread(first: number, label: Label, place: PlaceId): void {
    const { next, bounds } = this.#graph;
    const pending = [first];
    for (let cell; (cell = pending.pop());) {
      if (!(label & ~this.cells[cell])) continue;
      const limit = bounds[cell];
      if (limit && label & ~limit[0]) throw new Stop(place, label & ~limit[0], ...limit);
      this.cells[cell] |= label;
      this.epoch++;
      if (features.caps) {
        const cap = this.#graph.caps?.[cell];
        if (cap && label & ~cap) {
          for (const to of next[cell]) this.#spread(to, cap & this.#graph.mask, place);
          continue;
        }
      }
      for (const to of next[cell]) pending.push(to);
    }
  }

  /** Makes an operation's flows, before it runs and after each call back. Says whether its callees need watching. */
  open(site: number, place?: PlaceId): boolean {
    const record = this.#graph.sites[(this.site = site)];
    const transfers = record[0];
    for (let seen = -1; transfers.length > 0 && seen !== this.epoch;) {
      seen = this.epoch;
      for (let i = 0; i < transfers.length; i += 2) this.raise(transfers[i + 1], this.cells[transfers[i]], place);
    }
    return !(record[5] && this.settled(site, 0, -1));
  }

  /** Before a direct call that may settle. Says whether its callees need watching. */
  watch(site: number, given: Label, result: Label): boolean {
    return !this.settled((this.site = site), given, result);
  }

  /** The frame in which the current site runs a function. */
  enter(fn: number): number[] {
    const callees = this.#graph.sites[this.site][1];
    let i = 0;
    while (i < callees.length && callees[i] !== fn) i += 2;
    return this.#graph.frames[callees[i + 1]];
  }

  /** Whether an operation given that label could raise nothing, fail no check, and give nothing above `result`. */
  settled(site: number, given: Label, result: Label): boolean {
    const record = this.#graph.sites[site];
    const label = given | this.cells[record[2]];
    if (label & ~(result & record[4]) || !this.covers(record[3], label)) return false;
    const transfers = record[0];
    for (let i = 0; i < transfers.length; i += 2)
      if (!this.covers(transfers[i + 1], this.cells[transfers[i]])) return false;
    return true;
  }

  /** Whether raising the cell by the label would change nothing that is read. */
  covers(cell: number, label: Label): boolean {
    return !(label & ~this.cells[cell]) || (this.#failed[cell] !== this.epoch && this.#search(cell, label));
  }

  #search(first: number, label: Label): boolean {
    const { next, fanOuts } = this.#graph;
    const below = new Set([first]);
    for (const cell of below) {
      if (cell < fanOuts) {
        this.#failed[first] = this.epoch;
        return false;
      }
      for (const to of next[cell]) if (label & ~this.cells[to]) below.add(to);
    }
    for (const fanOut of below) this.cells[fanOut] |= label;
    return true;
  }
}
