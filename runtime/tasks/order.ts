// The labels of a program that waits. Raising the order cell says that a secret has decided when things happen. That
// raises every task that is live then, bar the one that leads, and falls again for the tasks that start afterwards.

import type { Label, PlaceId } from "../contract.ts";
import { Heap, type Graph } from "../heap.ts";

export interface TaskGraph extends Graph {
  /** The cells that lead to the order cell. */
  ordering: number[];
  /** For each site, the cell that leads to all that the work which it leaves may write, or 0. */
  tasks: number[];
}

export class TaskHeap extends Heap {
  readonly #tasks: number[];
  readonly #mask: Label;
  readonly #ordering: Uint8Array;
  /** How much live work each task's cell stands for. */
  readonly #counts: Int32Array;
  /** The cells that may have some. */
  readonly #live = new Set<number>();
  /** By site, the epoch in which its flows were last made, unless it may settle. */
  readonly #opened: Int32Array;
  readonly #sites: TaskGraph["sites"];
  #pending = 0;
  /** The order cell: a label that every live task already has. */
  #order = 0;

  constructor(graph: TaskGraph) {
    super(graph);
    this.#tasks = graph.tasks;
    this.#sites = graph.sites;
    this.#opened = new Int32Array(graph.sites.length).fill(-1);
    this.#mask = graph.mask;
    this.#counts = new Int32Array(graph.next.length);
    this.#ordering = new Uint8Array(graph.next.length);
    for (const cell of graph.ordering) this.#ordering[cell] = 1;
  }

  hold(site: number): void {
    const cell = this.#tasks[site];
    this.#pending++;
    if (!cell || this.#counts[cell]++) return;
    this.#live.add(cell);
    if (this.#order) this.epoch++;
    this.#order = 0;
  }

  release(site: number): void {
    const cell = this.#tasks[site];
    this.#pending--;
    if (cell) this.#counts[cell]--;
  }

  /** A cell that already has the label must raise the order again, since other tasks may be live now. */
  override raise(cell: number, label: Label, place?: PlaceId): void {
    if (label & ~this.cells[cell]) super.raise(cell, label, place);
    if (label & ~this.#order && this.#ordering[cell]) this.#reorder(label, place);
  }

  #reorder(label: Label, place?: PlaceId): void {
    this.#order |= label;
    for (const task of this.#live) {
      if (this.#counts[task]) super.raise(task, label, place);
      else this.#live.delete(task);
    }
  }

  override open(site: number, place?: PlaceId): boolean {
    this.site = site;
    return this.#opened[site] === this.epoch || this.#reopen(site, place);
  }

  #reopen(site: number, place?: PlaceId): boolean {
    const watching = super.open(site, place);
    if (!this.#sites[site][5]) this.#opened[site] = this.epoch;
    return watching;
  }

  override covers(cell: number, label: Label): boolean {
    return !(this.#ordering[cell] && label & this.#mask) && super.covers(cell, label);
  }

  /** Work that is still live holds objects of earlier calls. */
  override restart(): void {
    if (this.#pending === 0) super.restart();
  }
}
