import { appended } from "../../core/lists.ts";
import { Cell } from "./cell.ts";

/** A join whose parts are found as the analysis runs. It belongs to one site. */
export class Join {
  parts: Source[];

  constructor(...parts: Source[]) {
    this.parts = parts;
  }

  add(part: Source): void {
    const { parts } = this;
    if (part !== BOTTOM && (parts.length === 0 || parts[parts.length - 1] !== part)) this.parts = appended(parts, part);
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

/** Up to this many parts, searching a list for repeats is quicker than keeping a set. */
const MAX_SCANNED_PARTS = 24;

export function flatten(source: Source): Flattened {
  if (typeof source === "number") return { operands: [source], cells: [] };
  if (source instanceof Cell) return { operands: [], cells: [source] };
  const flat: Flattened = { operands: [], cells: [] };
  const parts: Source[] = [];
  let large: Set<Source> | undefined;
  const meet = (part: Source): void => {
    if (large ? large.has(part) : parts.includes(part)) return;
    if (parts.push(part) === MAX_SCANNED_PARTS) large = new Set(parts);
    else large?.add(part);
  };
  meet(source);
  for (const part of parts) {
    if (typeof part === "number") flat.operands.push(part);
    else if (part instanceof Cell) flat.cells.push(part);
    else for (const inner of part.parts) meet(inner);
  }
  return flat;
}
