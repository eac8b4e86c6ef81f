import { appended, EMPTY } from "../../core/lists.ts";
import type { Port } from "../../core/tree.ts";
import type { Span } from "../../diagnostics/source.ts";
import type { Label } from "../../policy/types.ts";

/**
 * A label that lives outside any stack frame, and only rises. Whatever raises a cell raises its `next` too, so one
 * cell can stand for a join of many (they lead to it) or for a write set (it leads to them).
 */
export class Cell {
  readonly id: number;
  next: Cell[] = EMPTY;
  /** Whether it only passes labels on to a write set, and is never read for its own sake. */
  fansOut = false;
  initial: Label = 0;
  /** Whether the runtime treats it specially, so that no other may stand for it. */
  distinct = false;
  /** What it passes on in place of a label that does not flow to this. */
  cap?: Label;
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
    const { next } = this;
    if (cell !== this && (next.length === 0 || next[next.length - 1] !== cell)) this.next = appended(next, cell);
  }

  /** Gives it a static label: it starts there, and may not pass it. */
  bind(label: Label, sink: string, at: Span): void {
    this.initial |= label;
    // A class and its subclass may both label a field.
    if (!this.unbounded) this.bound = { label: this.bound ? this.bound.label | label : label, sink };
    this.origin ??= { at, arriving: 0 };
  }
}

/** All the cells of one program. */
export class Cells {
  /** Indexed by `id`. */
  readonly all: Cell[] = [];

  cell(): Cell {
    const cell = new Cell(this.all.length);
    this.all.push(cell);
    return cell;
  }

  distinct(): Cell {
    return Object.assign(this.cell(), { distinct: true });
  }

  /** A new cell that only passes labels on, to these and to any that it is later led to. */
  fanOut(targets: Cell[] = EMPTY): Cell {
    const cell = this.cell();
    cell.fansOut = true;
    if (targets.length > 0) cell.next = targets.slice();
    return cell;
  }

  /** A cell that raises all of these. */
  raising(targets: Cell[]): Cell | undefined {
    return targets.length <= 1 ? targets[0] : this.fanOut(targets);
  }

  /** A cell that holds the join of all of these. */
  joinOf(parts: Cell[]): Cell | undefined {
    if (parts.length <= 1) return parts[0];
    const join = this.cell();
    for (const part of parts) part.leadTo(join);
    return join;
  }
}
