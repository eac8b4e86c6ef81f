// The manifest in the form that ships.

import type { Position } from "../../runtime/api.ts";
import type { DataLabels, Label, Place, Port } from "../../runtime/contract.ts";
import type { Linked, LinkedPort } from "../../runtime/instance.ts";
import { pack, WORTH_PACKING } from "../core/pack.ts";
import { runtimeCodes } from "../diagnostics/codes/runtime.ts";
import { dataText } from "./text.ts";
import type { Unit } from "../generate/unit.ts";

const staticLabelsOf = (labels?: DataLabels): Label[] =>
  typeof labels === "number" ? [labels] : (labels?.keys.flatMap(([, part]) => staticLabelsOf(part)) ?? []);

const titleOf = ({ kind, name }: Port): string =>
  ({ input: `input("${name}")`, host: `host.${name}()`, export: `${name}'s arguments` })[kind];

/** An export's parameters that are all `?` need no walk by key. */
const simplified = ({ kind, labels }: Port): DataLabels =>
  kind === "export" && typeof labels === "object" && labels?.keys.every(([, part]) => part === null) ? null : labels;

export function linkManifest(
  { manifest, program, optimized }: Unit,
  printed: Pick<Linked, "files" | "lines" | "size">,
): Linked {
  const { labels, principals, console, constants, waits, layouts } = manifest;
  const places = [...manifest.places];
  const ports = manifest.ports.map((port) => linkPort(port, places));
  places.push({ file: program.main.at.file.name, line: 1, column: 1 });
  const linked: Linked = {
    lattice: { labels, principals, console },
    constants: constants || undefined,
    waits: waits || undefined,
    places: places.map(({ file, line, column }): Position => ({ file, line, column })),
    checks: byPlace(places, "check"),
    quotable: byPlace(places, "quotable"),
    ports,
    layouts: layouts.length > 0 ? layouts : undefined,
    ...printed,
  };
  const size = places.reduce((sum, { file }) => sum + file.length + PLACE_SIZE, printed.lines.length);
  return optimized && size >= 2 * WORTH_PACKING ? { ...linked, ...packedPlaces(linked) } : linked;
}

/** About what a place takes as plain text, beside the name of its file. */
const PLACE_SIZE = 28;

function packedPlaces({ places, files: printed, lines }: Linked): Pick<Linked, "files" | "packed"> {
  const files = [...new Set([...printed, ...places.map(({ file }) => file)])];
  const numbers = new Map(files.map((file, number) => [file, number]));
  const parts = lines
    .slice(1)
    .split(/[,;]/)
    .map((part) => (part ? part.split(":").map(Number) : []));
  const wanted = [
    places.map(({ file, line, column }) => [numbers.get(file)!, line, column]),
    parts.map(([line, column, file = 0]) => (line ? [file, line, column] : [])),
  ];
  // Lines come back often, so theirs are sorted: neighbours in the code are then neighbours here.
  const positions: number[][] = [];
  const ids = wanted.map((list) => {
    const keys = list.map(String);
    const unique = [...new Map(keys.map((key, index) => [key, list[index]]))].filter(([key]) => key);
    if (list !== wanted[0]) unique.sort(([, a], [, b]) => a[0] - b[0] || a[1] - b[1]);
    const found = new Map(unique.map(([key, position]) => [key, positions.push(position) - 1]));
    return keys.map((key) => found.get(key) ?? -1);
  });
  const columns = [0, 1, 2].map((index) => positions.map((position) => position[index]));
  const shared = files.map((file, index) => sharedStart(file, files[index - 1] ?? ""));
  return {
    files: files.map((file, index) => file.slice(shared[index])),
    packed: pack([...columns, ...ids, parts.map((part) => part[3] ?? 0), shared]),
  };
}

function sharedStart(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/** A static label is a cast at the boundary, so such a port adds a check to `places`. */
function linkPort(port: Port, places: Place[]): LinkedPort {
  const statics = staticLabelsOf(port.labels);
  const title = titleOf(port);
  const linked: LinkedPort = {
    ...port,
    labels: simplified(port) ?? undefined,
    title: port.kind === "input" ? undefined : title,
    floor: statics.reduce((a, b) => a | b, 0) || undefined,
  };
  if (statics.length === 0) return linked;
  const advice = runtimeCodes["mark-too-high"].advice!({ label: "", sink: title, bound: "" });
  const check = { code: "mark-too-high", sink: title, advice, paths: [] };
  return { ...linked, place: places.push({ ...places[port.place], check }) - 1 };
}

function byPlace<K extends keyof Place>(places: Place[], key: K): Record<number, Place[K]> | undefined {
  const entries = places.flatMap((place, id) => (place[key] === undefined ? [] : [[id, place[key]] as const]));
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** One line for each place, check, port and layout. */
export function manifestText(manifest: Linked): string {
  const block = (lines: string[]): string => `\n${lines.map((line) => `    ${line},\n`).join("")}  `;
  const valueText = (key: string, value: unknown): string => {
    if (key === "checks") return `{${block(Object.entries(value!).map(([id, check]) => `${id}: ${dataText(check)}`))}}`;
    return Array.isArray(value) && value.length > 1 ? `[${block(value.map(dataText))}]` : dataText(value);
  };
  const fields = Object.entries(
    manifest.packed ? { ...manifest, places: undefined, lines: undefined } : manifest,
  ).filter(([, value]) => value !== undefined);
  return `{\n${fields.map(([key, value]) => `  ${key}: ${valueText(key, value)},\n`).join("")}}`;
}
