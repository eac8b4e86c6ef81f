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
