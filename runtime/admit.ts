// Data on its way in. One walk copies it, checks its marks against the policy, and finds the cells that they raise.

import type { Label, Layout } from "./contract.ts";
import { guarded } from "./errors.ts";
import { features } from "./features.ts";
import type { Instance, LinkedPort } from "./instance.ts";
import { descend, isKeyed, labelsOfKey, misfitOf, pathTo, refusedBound, slotOfKey, type Spot } from "./keys.ts";
import { isLabelled, parseLabel } from "./labels.ts";
import { Fault, Stop } from "./signals.ts";
import { isObject, rebuild, tagOf } from "./tree.ts";
import { notData, unknownLabel } from "./wording.ts";

/** An array may have named properties too, and is then a record as far as labels go. */
const isList = (value: object): boolean => Array.isArray(value) && Object.keys(value).every((key) => /^\d/.test(key));

/** A fresh copy of the data for port `id`. With no such port, only unknown labels are errors. */
export function admit(instance: Instance, id: number, root: unknown, path: string): unknown {
  const { manifest, entered } = instance;
  const port: Partial<LinkedPort> = manifest.ports[id] ?? { slot: [-1, -1] };
  const { place = -1 } = port;
  const ancestors: unknown[] = [];
  const raises: [cell: number, label: Label][] = [];

  const refuse = (spot: Spot, what: string): void => {
    if (id >= 0) throw new Fault("bad-data", notData(spot.path, what), place);
  };

  const mark = (spot: Spot, label: Label): void => {
    entered[id] |= label;
    spot.secrecy ||= label;
    if (features.staticLabels) {
      const bound = refusedBound(spot.labels, label);
      if (bound !== undefined) throw new Stop(place, label & ~bound, bound);
      if (typeof spot.labels === "number") return;
    }
    if (features.cells) raises.push([spot.slot![0], label]);
    if (features.layouts) raises.push([spot.shape ?? -1, label]);
  };

  const visit = (value: unknown, spot: Spot): unknown => {
    if (isLabelled(value)) {
      const label = parseLabel(manifest.lattice, value.label);
      if (label === undefined)
        throw new Fault("unknown-mark", unknownLabel(spot.path, value.label, manifest.lattice), place);
      mark(spot, label);
      return visit(value.value, spot);
    }
    if (features.keyedLabels) {
      if (isKeyed(spot.labels)) {
        const misfit = misfitOf(value, spot, spot.labels);
        if (misfit) refuse(spot, misfit);
        // The keys that `*` covers are data.
        const others = labelsOfKey(spot.labels);
        const layout = manifest.layouts?.[spot.slot![1]];
        if (layout && isObject(value)) {
          if (typeof others === "number" && !isList(value)) raises.push([layout.shape, others]);
          if (layout.labels) raises.push(...layout.labels);
        }
      }
    }
    if (typeof value === "symbol") return refuse(spot, "a symbol");
    if (ancestors.includes(value)) return refuse(spot, "a cycle");
    if (!isObject(value)) return value;
    const kind = tagOf(value);
    ancestors.push(value);
    const result = rebuild(value, kind, (item, key, identifying) => {
      // Far faster than a spread, since parts gain fields.
      const part: Spot = Object.assign({}, spot);
      if (features.staticLabels) {
        if (typeof spot.labels === "number") part.secrecy ||= spot.labels;
      }
      if (features.keyedLabels) {
        if (isKeyed(spot.labels)) descend(part, spot.labels, kind, key, place);
        // Like an object's own keys, a Map's are plain text whatever labels its values have per key.
        part.mayBePrimitive = kind === "Map" && identifying;
      }
      if (features.layouts) {
        const layout = manifest.layouts![spot.slot![1]] as Layout | undefined;
        if (layout) part.slot = slotOfKey(layout, key, identifying);
        part.shape = identifying ? layout?.shape : undefined;
      }
      part.path = pathTo(part, key);
      return visit(item, part);
    });
    ancestors.pop();
    return result ?? refuse(spot, `of type ${kind}`);
  };

  if (features.staticLabels) entered[id] |= port.floor ?? 0;
  // A getter in the data is the host's own code.
  const result = guarded(instance, () => visit(root, { path, labels: port.labels, slot: port.slot }), place);
  if (features.cells) {
    // Only now, so that refused data leaves no trace on a living instance.
    for (const [cell, label] of raises) if (cell >= 0) instance.cells?.raise(cell, label, place);
  }
  return result;
}
