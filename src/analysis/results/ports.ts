import type { Port } from "../../core/tree.ts";
import type { DataNode } from "../heap/object.ts";
import type { Ports } from "../heap/ports.ts";
import type { DataLayout, PortSummary } from "./model.ts";

/** The cells of entering data, by path. */
export function portSummaries(ports: Ports): Map<Port, PortSummary> {
  const layouts = new Map<DataNode, DataLayout>();
  const layoutOf = (data: DataNode): DataLayout => {
    if (!layouts.has(data)) layouts.set(data, { shape: data.object.shape, parts: new Map(), deferred: data.deferred });
    return layouts.get(data)!;
  };
  const summaries = new Map(
    [...ports.opened].map(([port, { root, data }]) => [port, { cell: root.cell, layout: layoutOf(data) }]),
  );
  // The loop also meets the layouts that it adds.
  for (const [{ object, children }, { parts }] of layouts) {
    for (const [key, { cell }] of object.fields) {
      const child = children.get(key)?.data;
      parts.set(key, { cell, layout: child && layoutOf(child) });
    }
  }
  return summaries;
}
