import type { Cell, Cells } from "../labels/cell.ts";

/** Smaller groups cost less to make again than to look up. */
const MIN_SHARED = 4;

type Made = Map<number, [members: Cell[], cell: Cell]>;

/** One cell for each group of cells that is read or raised together. In a large program most sites repeat a few groups. */
export class Groups {
  readonly #cells: Cells;
  readonly #joins: Made = new Map();
  readonly #fanOuts: Made = new Map();

  constructor(cells: Cells) {
    this.#cells = cells;
  }

  /** Nothing more may be led to it. */
  joinOf(parts: Cell[]): Cell | undefined {
    return shared(this.#joins, parts, () => this.#cells.joinOf(parts));
  }

  /** It may be led to nothing more. */
  fanOut(targets: Cell[]): Cell {
    return shared(this.#fanOuts, targets, () => this.#cells.fanOut(targets))!;
  }

  raising(targets: Cell[]): Cell | undefined {
    return targets.length <= 1 ? targets[0] : this.fanOut(targets);
  }
}

function shared(made: Made, members: Cell[], make: () => Cell | undefined): Cell | undefined {
  if (members.length < MIN_SHARED) return make();
  const sorted = members.toSorted((a, b) => a.id - b.id);
  let hash = 0;
  for (const { id } of sorted) hash = Math.imul(hash + id, 0x9e3779b1) >> 2;
  const known = made.get(hash);
  if (known?.[0].length === sorted.length && known[0].every((cell, index) => cell === sorted[index])) return known[1];
  const cell = make()!;
  made.set(hash, [sorted, cell]);
  return cell;
}
