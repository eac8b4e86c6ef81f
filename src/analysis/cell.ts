import type { Port } from "../core/tree.ts";
import type { Span } from "../diagnostics/source.ts";
import type { Label } from "../policy/types.ts";

/**
 * A label that lives outside any stack frame, and only rises. Whatever raises a cell raises its `next` too, so one
 * cell can stand for a join of many (they lead to it) or for a write set (it leads to them).
 */
export class Cell {
  readonly id: number;
  readonly next: Cell[] = [];
  /** Whether it only passes labels on to a write set, and is never read for its own sake. */
  relay = false;
  initial: Label = 0;
  /** The static label of an annotated field or captured variable, which it must not exceed. */
  bound?: { label: Label; sink: string };
  /** Whether a declaration of its field has no label, which lifts the bound that any other gives. */
  unbounded = false;
  /** Where its labels come from, if it is labelled from the start or by the host. */
  origin?: { at: Span; port?: Port; arriving: Label };

  constructor(id: number) {
    this.id = id;
  }

  leadTo(cell: Cell): void {
    if (cell !== this && this.next.at(-1) !== cell) this.next.push(cell);
  }
}

/** A join whose parts are found as the analysis runs. It belongs to one site. */
export class Join {
  readonly parts: Source[];

  constructor(...parts: Source[]) {
    this.parts = parts;
  }

  add(part: Source): void {
    if (part !== this.parts.at(-1)) this.parts.push(part);
  }
}

/** A label as one site sees it. A number is the label of the site's operand of that index. */
export type Source = Cell | Join | number;

export const BOTTOM: Source = Object.freeze(new Join());

/** The operand that stands for the pc. */
export const PC = -1;

export interface Flattened {
  operands: number[];
  cells: Cell[];
}

export function flatten(source: Source): Flattened {
  if (typeof source === "number") return { operands: [source], cells: [] };
  if (source instanceof Cell) return { operands: [], cells: [source] };
  const flat: Flattened = { operands: [], cells: [] };
  const parts = new Set(source.parts);
  for (const part of parts) {
    if (typeof part === "number") flat.operands.push(part);
    else if (part instanceof Cell) flat.cells.push(part);
    else for (const inner of part.parts) parts.add(inner);
  }
  return flat;
}
