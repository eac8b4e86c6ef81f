// Data on its way in. One walk copies it, checks its marks against the policy, and finds the cells that they raise.

import type { Label, Layout } from "./contract.ts";
import { guarded } from "./errors.ts";
import { features } from "./features.ts";
import type { Instance, LinkedPort } from "./instance.ts";
import { descend, isKeyed, isList, labelsOfKey, misfitOf, pathTo, refusedBound, slotOfKey, type Spot } from "./keys.ts";
import { isLabelled, parseLabel } from "./labels.ts";
import { Fault, Stop } from "./signals.ts";
import { isObject, rebuild, tagOf } from "./tree.ts";
import { notData, unknownLabel } from "./wording.ts";

/** Lets data enter: raises its cells, and gives a fresh copy. Until then it leaves no trace on a living instance. */
export type Admission = () => unknown;

/** Checks and copies the data for port `id`. With no such port, only unknown labels are errors. */
export function admit(instance: Instance, id: number, root: unknown, path: string): Admission {
  const { manifest, entered } = instance;
  const port: Partial<LinkedPort> = manifest.ports[id] ?? { slot: [-1, -1] };
  const { place = -1 } = port;
  const ancestors: unknown[] = [];
  const raises: [cell: number, label: Label][] = [];

  const refuse = (spot: Spot, what: string): void => {
    if (id >= 0) throw new Fault("bad-data", notData(spot.path, spot.secrecy ? "not all data" : what), place);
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
    if (features.staticLabels) {
      if (typeof spot.labels === "number") spot.secrecy ||= spot.labels;
    }
    if (isLabelled(value)) {
      const label = parseLabel(manifest.lattice, value.label);
      if (label === undefined) {
        const name = spot.secrecy ? "*" : value.label;
        throw new Fault("unknown-mark", unknownLabel(spot.path, name, manifest.lattice), place);
      }
      mark(spot, label);
      return visit(value.value, spot);
    }
    if (features.keyedLabels) {
      if (isKeyed(spot.labels)) {
        const misfit = misfitOf(value, spot, spot.labels);
        if (misfit) throw new Fault("bad-data", notData(spot.path, misfit), place);
        // The keys that `*` covers are data, unless a length says which they are.
        const others = labelsOfKey(spot.labels);
        spot.keySecrecy = typeof others === "number" && isObject(value) && !isList(value) ? others : 0;
        const layout = manifest.layouts?.[spot.slot![1]];
        if (layout && isObject(value)) {
          if (spot.keySecrecy) raises.push([layout.shape, spot.keySecrecy]);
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
      // The policy may call an input secret though the program never reads it.
      if (id < 0) part.secrecy = -1;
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
      part.path = pathTo(part, kind, key);
      return visit(item, part);
    });
    ancestors.pop();
    return result ?? refuse(spot, `of type ${kind}`);
  };

  if (features.staticLabels) entered[id] |= port.floor ?? 0;
  const start: Spot = { path, labels: port.labels, slot: port.slot };
  // The result of a pure function is as secret as its arguments, which are not known here.
  if (features.hostCalls) start.secrecy = port.pure ? -1 : 0;
  // A getter in the data is the host's own code.
  const result = guarded(instance, () => visit(root, start), place, id < 0);
  return () => {
    if (features.cells) {
      for (const [cell, label] of raises) if (cell >= 0) instance.cells?.raise(cell, label, place);
    }
    return result;
  };
}
