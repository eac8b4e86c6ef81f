// The manifest of a large program, in the short form that the runtime's `unpacked` reads.

import type { Layout } from "../../runtime/contract.ts";
import type { Linked, Packed } from "../../runtime/instance.ts";
import { Interned } from "../core/lists.ts";
import { pack, WORTH_PACKING } from "../core/pack.ts";

/** About what a place and a layout take as plain text, beside the name of a place's file. */
const [PLACE_SIZE, LAYOUT_SIZE] = [28, 100];

/** Nothing where that would not pay for the code that unpacks it. */
export function packManifest(manifest: Linked): Packed | undefined {
  const { places, lines, layouts = [], checks = {} } = manifest;
  const size = places.reduce((sum, { file }) => sum + file.length + PLACE_SIZE, lines.length);
  if (size + LAYOUT_SIZE * layouts.length < 2 * WORTH_PACKING) return undefined;
  const words = new Interned<string>();
  const numbered = (_: string, value: unknown): unknown =>
    typeof value === "string" ? `${words.indexOf(value, value)}` : value;
  return {
    ...packPositions(manifest),
    ...packLayouts(layouts),
    checks: JSON.parse(
      JSON.stringify(
        Object.entries(checks).map(([id, check]) => [Number(id), check]),
        numbered,
      ),
    ) as Packed["checks"],
    words: words.list,
  };
}

function packLayouts(layouts: Layout[]): Pick<Packed, "outlines" | "layouts"> {
  const outlines = new Interned<string>();
  const rows = layouts.map((layout) => {
    const numbers: number[] = [];
    const outline = JSON.stringify(layout, (_, value: unknown) =>
      typeof value === "number" ? (numbers.push(value), 0) : value,
    );
    return [outlines.indexOf(outline, outline), ...numbers];
  });
  return { outlines: outlines.list.map((outline) => JSON.parse(outline) as Layout), layouts: pack(rows, 2) };
}

function packPositions({ places, files: printed, lines }: Linked): Pick<Packed, "files" | "positions"> {
  const files = new Interned<string>();
  for (const file of printed) files.indexOf(file, file);
  const parts = lines.slice(1).split(/[,;]/);
  const numbers = new Map([...new Set(parts)].map((part) => [part, part.split(":").map(Number)]));
  const positions = new Interned<number[]>();
  const idOf = (...position: number[]): number => positions.indexOf(position.join(), position);
  // The code comes back to most lines, so theirs are sorted: neighbours in it are then neighbours here.
  const ids = new Map(
    [...numbers]
      .filter(([part]) => part)
      .sort(([, a], [, b]) => (a[2] ?? 0) - (b[2] ?? 0) || a[0] - b[0])
      .map(([part, [line, column, file = 0]]) => [part, idOf(file, line, column)]),
  );
  // An empty part stays next to the one before it.
  let last = 0;
  const lists = [
    places.map(({ file, line, column }) => idOf(files.indexOf(file, file), line, column)),
    parts.map((part) => (part ? (last = 2 * ids.get(part)!) : last + 1)),
    parts.map((part) => numbers.get(part)![3] ?? 0),
  ];
  const columns = [0, 1, 2].map((index) => positions.list.map((position) => position[index]));
  const shared = files.list.map((file, index) => sharedStart(file, files.list[index - 1] ?? ""));
  return {
    files: files.list.map((file, index) => file.slice(shared[index])),
    positions: pack([...columns, ...lists, shared]),
  };
}

function sharedStart(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}
