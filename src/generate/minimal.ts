// Outside data unfolds into a tree of layouts, most of which raise the same cells once those share numbers.

import { classifyKey } from "../../runtime/classify.ts";
import type { Layout, Slot } from "../../runtime/contract.ts";
import { Interned } from "../core/lists.ts";

function mapSlots(layout: Layout, change: (slot: Slot) => Slot): Layout {
  const { keys, elements, others, members, values } = layout;
  return {
    ...layout,
    keys: keys.map(([key, slot]) => [key, change(slot)]),
    elements: change(elements),
    others: change(others),
    members: members && change(members),
    values: values && change(values),
  };
}

/** Without the keys that would get the same slot if they were not listed. */
function trimmed(layout: Layout): Layout {
  const isNeeded = ([key, slot]: Layout["keys"][number]): boolean =>
    String(slot) !== String(classifyKey(key) === "name" ? layout.others : layout.elements);
  return { ...layout, keys: layout.keys.filter(isNeeded) };
}

/** One layout for each set that no data could tell apart, and how a slot finds its own among those. */
export function minimalLayouts(layouts: Layout[]): { list: Layout[]; renumbered: (slot: Slot) => Slot } {
  let ids = layouts.map(() => 0);
  const renumbered = ([cell, layout]: Slot): Slot => [cell, ids[layout] ?? -1];
  for (let count = 1; ;) {
    const found = new Interned<Layout>();
    const { list } = found;
    ids = layouts.map((layout, index) => {
      const short = trimmed(mapSlots(layout, renumbered));
      return found.indexOf(ids[index] + JSON.stringify(short), short);
    });
    if (list.length <= count) return { list, renumbered };
    count = list.length;
  }
}
