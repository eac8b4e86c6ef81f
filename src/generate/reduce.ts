// Makes the graph of cells smaller. All that a run can see of it is which of the cells that it reads follow from each
// cell that it raises, so any graph that agrees on that will do.

import { appended, EMPTY } from "../core/lists.ts";

/** What a run does with a cell. */
export const [RAISED, READ, LASTING] = [1, 2, 4];
/** Its edges do more than pass a label on, or their order matters, so it keeps them and stays apart. */
export const FIXED = 8;

export const GONE = -1;

export interface Reduced {
  /** For each cell, the one that stands for it. One that is gone is never raised, or leads to nothing that is read. */
  standIns: Int32Array;
  /** The edges and the roles of the cells that stand for themselves. */
  next: number[][];
  roles: Uint8Array;
}

export function reduce(edges: number[][], given: Uint8Array): Reduced {
  const free = edges.map((targets, cell) => (given[cell] & FIXED ? EMPTY : targets));
  const { ranks, count } = rankComponents(free);
  const graph = new Ranked(count);
  edges.forEach((targets, cell) => {
    const rank = ranks[cell];
    graph.roles[rank] |= given[cell];
    for (const to of targets) {
      if (given[cell] & FIXED) graph.roles[ranks[to]] |= RAISED;
      else if (ranks[to] !== rank) graph.next[rank] = appended(graph.next[rank], ranks[to]);
    }
  });
  graph.mergeByTargets();
  graph.mergeBySources();
  // Cells that differed only by a shortcut can then be merged too. Further rounds find little.
  graph.dropShortcuts();
  graph.mergeByTargets();
  graph.mergeBySources();

  // The earliest cell of each group stands for it, which keeps neighbours in the text close in number.
  const earliest = new Int32Array(count).fill(GONE);
  const standIns = ranks.map((rank, cell) => {
    const group = graph.resolve(rank);
    return group === GONE ? GONE : earliest[group] === GONE ? (earliest[group] = cell) : earliest[group];
  });
  const roles = new Uint8Array(edges.length);
  const next = edges.map((targets, cell) => {
    if (standIns[cell] !== cell) return EMPTY;
    return (roles[cell] = graph.roles[graph.resolve(ranks[cell])]) & FIXED
      ? EMPTY
      : graph.next[graph.resolve(ranks[cell])].map((rank) => earliest[rank]);
  });
  edges.forEach((targets, cell) => {
    if (given[cell] & FIXED) next[standIns[cell]] = [...new Set(targets.map((to) => standIns[to]))].filter(isThere);
  });
  return { standIns, next, roles };
}

const isThere = (cell: number): boolean => cell !== GONE;

/** How many words of reachability each cell holds at a time, and how many may be joined in all. */
const [WINDOW, MAX_WORK] = [64, 1e8];

/** A graph whose every edge leads to a lower number. */
class Ranked {
  next: number[][];
  readonly roles: Uint8Array;
  readonly #merged: Int32Array;

  constructor(count: number) {
    this.next = new Array<number[]>(count).fill(EMPTY);
    this.roles = new Uint8Array(count);
    this.#merged = new Int32Array(count).map((_, cell) => cell);
  }

  resolve(cell: number): number {
    while (cell !== GONE && this.#merged[cell] !== cell) cell = this.#merged[cell];
    return cell;
  }

  /** To raise a cell that is never read is only to raise its targets. */
  mergeByTargets(): void {
    const seen = new Map<string, number>();
    for (let cell = 0; cell < this.next.length; cell++) this.#merge(cell, this.next, READ | LASTING | FIXED, seen);
  }

  /** A cell that is never raised itself holds only the join of its sources. */
  mergeBySources(): void {
    const seen = new Map<string, number>();
    const sources = reversed(this.next);
    for (let cell = sources.length - 1; cell >= 0; cell--) this.#merge(cell, sources, RAISED | FIXED, seen);
    this.next = reversed(sources);
  }

  /** Its neighbours on that side have all been merged already. */
  #merge(cell: number, side: number[][], apart: number, seen: Map<string, number>): void {
    const { roles } = this;
    if (this.#merged[cell] !== cell) return;
    const neighbours = (side[cell] = this.#resolveAll(side[cell]));
    if (roles[cell] & apart) return;
    const lasts = roles[cell] & LASTING;
    let other = neighbours.length === 0 ? GONE : neighbours[0];
    if (neighbours.length > 1 || (other !== GONE && lasts & ~roles[other])) {
      const key = `${lasts} ${neighbours}`;
      if (!seen.has(key)) return void seen.set(key, cell);
      other = seen.get(key)!;
    }
    this.#merged[cell] = other;
    side[cell] = EMPTY;
    if (other !== GONE) roles[other] |= roles[cell];
  }

  /** From the highest down. */
  #resolveAll(cells: number[]): number[] {
    if (cells.length === 0 || (cells.length === 1 && this.#merged[cells[0]] === cells[0])) return cells;
    const sorted = cells.map((cell) => this.resolve(cell)).sort((a, b) => b - a);
    return sorted.filter((cell, index) => cell !== GONE && cell !== sorted[index - 1]);
  }

  /** Drops each edge for which there is a longer way, for one window of targets after another. */
  dropShortcuts(): void {
    const { next } = this;
    const live: number[] = [];
    const indices = new Int32Array(next.length);
    for (let cell = 0; cell < next.length; cell++) if (this.#merged[cell] === cell) indices[cell] = live.push(cell) - 1;
    const width = Math.min(WINDOW, (live.length >> 5) + 1);
    const below = new Int32Array(live.length * width);
    for (let first = 0, work = 0; first < live.length && work < MAX_WORK; first += width * 32) {
      below.fill(0, first * width);
      work += below.length;
      for (let index = first; index < live.length; index++) {
        const targets = next[live[index]];
        const own = index * width;
        let kept = targets.length;
        // Rising, so that from the end each target comes before those that it leads to.
        for (let i = targets.length - 1; i >= 0; i--) {
          const bit = indices[targets[i]] - first;
          if (bit >= 0 && bit < width * 32) {
            if (below[own + (bit >> 5)] & (1 << bit)) continue;
            below[own + (bit >> 5)] |= 1 << bit;
          }
          targets[--kept] = targets[i];
          if (bit < 0) continue;
          const theirs = (bit + first) * width;
          for (let word = 0; word < width; word++) below[own + word] |= below[theirs + word];
          work += width;
        }
        if (kept > 0) targets.splice(0, kept);
      }
    }
  }
}

/** Each list comes out rising. */
export function reversed(next: number[][]): number[][] {
  const sources = new Array<number[]>(next.length).fill(EMPTY);
  next.forEach((targets, from) => {
    for (const to of targets) sources[to] = appended(sources[to], from);
  });
  return sources;
}

/** Tarjan's algorithm. Cells in one cycle get one rank, and every other edge leads to a lower one. */
function rankComponents(next: number[][]): { ranks: Int32Array; count: number } {
  const ranks = new Int32Array(next.length).fill(-1);
  const [entered, lowest, taken] = [0, 0, 0].map(() => new Int32Array(next.length));
  const open: number[] = [];
  let [count, clock] = [0, 0];
  for (let root = 0; root < next.length; root++) {
    for (const path = entered[root] ? [] : [root]; path.length > 0;) {
      const cell = path[path.length - 1];
      if (!entered[cell]) {
        entered[cell] = lowest[cell] = ++clock;
        open.push(cell);
      }
      if (taken[cell] < next[cell].length) {
        const to = next[cell][taken[cell]];
        if (!entered[to]) path.push(to);
        else {
          if (ranks[to] < 0) lowest[cell] = Math.min(lowest[cell], lowest[to]);
          taken[cell]++;
        }
        continue;
      }
      path.pop();
      if (lowest[cell] < entered[cell]) continue;
      while (ranks[cell] < 0) ranks[open.pop()!] = count;
      count++;
    }
  }
  return { ranks, count };
}
