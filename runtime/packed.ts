// A large program's tables of numbers ship as text. The compiler's `pack` says how.

import type { Linked, Packed } from "./instance.ts";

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

/** A copy, in which each part of that type is what `fill` makes of it. */
const filledIn = <T>(data: T, type: string, fill: (part: never) => unknown): T =>
  JSON.parse(JSON.stringify(data), (_, part) => (typeof part === type ? fill(part as never) : part)) as T;

type Reporting = Pick<Linked, "files" | "places" | "lines" | "checks">;

function unpackReporting(packed: Packed): Reporting {
  const [owners, lines, columns, places, printed, starts, shared] = unpack(packed.positions);
  const files: string[] = [];
  packed.files.forEach((rest, id) => files.push((files[id - 1] ?? "").slice(0, shared[id]) + rest));
  const partOf = (doubled: number, index: number): string =>
    (starts[index] ? ";" : ",") +
    (doubled % 2 ? "" : [...[lines, columns, owners].map((row) => row[doubled / 2]), starts[index]].join(":"));
  return {
    files,
    places: places.map((id) => ({ file: files[owners[id]], line: lines[id], column: columns[id] })),
    lines: printed.map(partOf).join(""),
    checks: Object.fromEntries(filledIn(packed.checks, "string", (index) => packed.words[index])),
  };
}

/** What only an error needs is unpacked at the first error. */
export function unpacked(manifest: Linked, packed: Packed): Linked {
  const layouts = unpack(packed.layouts, 2).map(([outline, ...numbers]) =>
    filledIn(packed.outlines[outline], "number", () => numbers.shift()),
  );
  const whole = { ...manifest, layouts };
  let known: Reporting | undefined;
  for (const key of ["files", "places", "lines", "checks"] as const)
    Object.defineProperty(whole, key, { get: () => (known ??= unpackReporting(packed))[key] });
  return whole;
}
