// A large program's tables of numbers ship as text, at about a fifth of the size. The compiler's `pack` says how.

import type { Position } from "./api.ts";
import type { Linked } from "./instance.ts";

export function unpack(text: string, stride = 1): number[][] {
  const tokens: number[] = [];
  for (let i = 0, high = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code > 92) high = high * 34 + code - 92;
    else if (code > 47) {
      tokens.push(high * 44 + code - 48);
      high = 0;
    } else {
      const distance = tokens.pop()!;
      for (let count = tokens.pop()!; count > 0; count--) tokens.push(tokens[tokens.length - distance]);
    }
  }
  const rows: number[][] = [];
  let row: number[] = [];
  const starts = [0, 0];
  for (const token of tokens) {
    if (token > 0) {
      const index = row.length;
      const base = index < stride ? starts[index] : row[index - stride];
      row.push((base + (token % 2 ? (token - 1) / 2 : -token / 2)) | 0);
      if (index < stride) starts[index] = row[index];
    } else {
      rows.push(row);
      row = [];
    }
  }
  return rows;
}

/** The records that have these columns. */
export const zipped = (...columns: unknown[][]): unknown[][] =>
  columns[0].map((_, index) => columns.map((column) => column[index]));

/** Risk 0 is none, and so is subject 0. */
export function unpackRisks(text: string, subjects: string[]): unknown[] {
  const [places, ports, bounds, worded] = unpack(text);
  return [
    0,
    ...zipped(
      places,
      ports,
      bounds,
      worded.map((number) => subjects[number - 1]),
    ),
  ];
}

type Positions = Pick<Linked, "files" | "places" | "lines">;

/** The same manifest. Its places are only needed for an error, and so are unpacked then. */
export function unpacked(manifest: Linked): Linked {
  let known: Positions | undefined;
  const find = (): Positions => {
    const [files, lines, columns, places, printed, starts, shared] = unpack(manifest.packed!);
    const names: string[] = [];
    manifest.files.forEach((rest, id) => names.push((names[id - 1] ?? "").slice(0, shared[id]) + rest));
    const placeOf = (id: number): Position => ({
      file: names[files[id]],
      line: lines[id],
      column: columns[id],
    });
    const partOf = (id: number, index: number): string =>
      (starts[index] ? ";" : ",") + (id < 0 ? "" : [lines[id], columns[id], files[id], starts[index]].join(":"));
    return { files: names, places: places.map(placeOf), lines: printed.map(partOf).join("") };
  };
  return {
    ...manifest,
    get files() {
      return (known ??= find()).files;
    },
    get places() {
      return (known ??= find()).places;
    },
    get lines() {
      return (known ??= find()).lines;
    },
  };
}
