// Completes a manifest for the runtime, and works out which parts of the runtime it calls for.

import type { DataLabels, Label, Manifest, Place, Port, Slot } from "../../runtime/contract.ts";
import type { Linked, LinkedPort } from "../../runtime/instance.ts";
import { runtimeCodes } from "../diagnostics/codes/runtime.ts";
import { runtimeFor, type Features } from "./runtime.ts";
import { dataText } from "./text.ts";
import type { Unit } from "./unit.ts";

const staticLabelsOf = (labels: DataLabels): Label[] =>
  typeof labels === "number" ? [labels] : (labels?.keys.flatMap(([, part]) => staticLabelsOf(part)) ?? []);

const hasCell = ([cell, layout]: Slot): boolean => cell >= 0 || layout >= 0;

const titleOf = ({ kind, name }: Port): string =>
  ({ input: `input("${name}")`, host: `host.${name}()`, export: `${name}'s arguments` })[kind];

/** An export's parameters that are all `?` need no walk by key. */
const simplified = ({ kind, labels }: Port): DataLabels =>
  kind === "export" && typeof labels === "object" && labels?.keys.every(([, part]) => part === null) ? null : labels;

export function linkManifest({ manifest, program }: Unit, printed: Pick<Linked, "files" | "lines" | "size">): Linked {
  const places: Place[] = [...manifest.places];
  const ports = manifest.ports.map((port): LinkedPort => {
    const statics = staticLabelsOf(port.labels);
    const title = titleOf(port);
    const linked = { ...port, labels: simplified(port), title, floor: statics.reduce((a, b) => a | b, 0) };
    if (statics.length === 0) return linked;
    // The policy's label is a cast, so the port's place is also a check.
    const advice = runtimeCodes["mark-too-high"].advice!({ label: "", sink: title, bound: "" });
    const { file, line, column } = places[port.place];
    const check = { code: "mark-too-high", sink: title, advice, paths: [] };
    return { ...linked, place: places.push({ file, line, column, check }) - 1 };
  });
  const start = places.push({ file: program.main.at.file.name, line: 1, column: 1 }) - 1;
  return { ...manifest, places, ports, start, ...printed };
}

/** `code` is the printed program. A mention of one of the boundary's methods counts as a use. */
export function featuresOf({ ports, principals }: Manifest, helpers: Iterable<string>, code: string): Features {
  const needed = runtimeFor(helpers);
  const staticLabels = ports.some((port) => staticLabelsOf(port.labels).length > 0);
  return {
    cells: ports.some((port) => hasCell(port.slot)),
    layouts: ports.some((port) => port.slot[1] >= 0),
    staticLabels,
    keyedLabels: ports.some(({ labels }) => typeof labels === "object" && labels !== null),
    principals,
    outputs: /\boutput\b/.test(code),
    console: /(?<!Math\.)\blog\b/.test(code),
    hostCalls: ports.some((port) => port.kind === "host"),
    exports: ports.some((port) => port.kind === "export"),
    throws: needed.has("Thrown"),
    stops: staticLabels || needed.has("Stop"),
  };
}

/** One line for each place, port and layout. */
export function manifestText(manifest: Linked): string {
  const fields = Object.entries(manifest).map(([key, value]: [string, unknown]) => {
    const isList = ["places", "ports", "layouts"].includes(key) && Array.isArray(value) && value.length > 0;
    return `  ${key}: ${isList ? `[\n${value.map((item) => `    ${dataText(item)},\n`).join("")}  ]` : dataText(value)},\n`;
  });
  return `{\n${fields.join("")}}`;
}
