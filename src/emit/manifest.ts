// The manifest in the form that ships.

import type { Position } from "../../runtime/api.ts";
import type { DataLabels, Label, Place, Port } from "../../runtime/contract.ts";
import type { Linked, LinkedPort } from "../../runtime/instance.ts";
import { runtimeCodes } from "../diagnostics/codes/runtime.ts";
import { packManifest } from "./packed.ts";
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
  return { ...linked, packed: optimized ? packManifest(linked) : undefined };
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

const PACKED: ReadonlySet<string> = new Set(["places", "checks", "layouts", "files", "lines"]);

/** One line for each place, check, port and layout. */
export function manifestText(manifest: Linked): string {
  const block = (lines: string[]): string => `\n${lines.map((line) => `    ${line},\n`).join("")}  `;
  const valueText = (key: string, value: unknown): string => {
    if (key === "checks") return `{${block(Object.entries(value!).map(([id, check]) => `${id}: ${dataText(check)}`))}}`;
    return Array.isArray(value) && value.length > 1 ? `[${block(value.map(dataText))}]` : dataText(value);
  };
  const fields = Object.entries(manifest).filter(
    ([key, value]) => value !== undefined && !(manifest.packed && PACKED.has(key)),
  );
  return `{\n${fields.map(([key, value]) => `  ${key}: ${valueText(key, value)},\n`).join("")}}`;
}
