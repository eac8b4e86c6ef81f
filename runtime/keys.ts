// Following the policy's labels and the compiler's layouts from an entering object to its parts.

import { classifyKey } from "./classify.ts";
import type { DataLabels, Label, Layout, PlaceId, Slot } from "./contract.ts";
import { features } from "./features.ts";
import { Fault } from "./signals.ts";
import { isObject, tagOf, type Kind } from "./tree.ts";
import { unlistedKey } from "./wording.ts";

/** Where a part of the data stands. */
export interface Spot {
  path: string;
  labels?: DataLabels;
  slot?: Slot;
  /** Non-zero in secret data, of which no error may quote a key, a kind or the text of a mark. */
  secrecy?: Label;
  /** Under labels per key: the label of which keys this object has, beyond those listed. */
  keySecrecy?: Label;
  /** For a Set's member or a Map's key, the collection's shape cell: equal ones collapse, so they decide its size. */
  shape?: number;
  mayBePrimitive?: boolean;
}

export type Keyed = Exclude<DataLabels, Label | null>;

export const isKeyed = (labels?: DataLabels): labels is Keyed => typeof labels === "object" && labels !== null;

/** Without a key, as for a Map's entries, the labels of `*`. Nothing if the policy does not cover the key. */
export const labelsOfKey = ({ keys }: Keyed, key?: string): DataLabels | undefined =>
  (keys.find((entry) => entry[0] === key) ?? keys.find((entry) => entry[0] === "*"))?.[1];

/** A static label, at this level or below, to which `label` may not flow. */
export function refusedBound(labels: DataLabels | undefined, label: Label): Label | undefined {
  if (features.keyedLabels) {
    if (isKeyed(labels))
      return labels.keys.map((entry) => refusedBound(entry[1], label)).find((bound) => bound !== undefined);
  }
  return typeof labels === "number" && label & ~labels ? labels : undefined;
}

/** An array with a hole, or with any key but an index, is a record as far as labels go. */
export function isList(value: object): boolean {
  const keys = Object.keys(value);
  const isFull = tagOf(value) === "Array" && keys.length === (value as unknown[]).length;
  return isFull && keys.every((key) => classifyKey(key) === "index");
}

/** Without a key, the slot of a collection's contents. */
export const slotOfKey = (layout: Layout, key?: string, identifying?: boolean): Slot =>
  key === undefined
    ? ((identifying ? layout.members : layout.values) ?? layout.elements)
    : (layout.keys.find((entry) => entry[0] === key)?.[1] ??
      (classifyKey(key) === "name" ? layout.others : layout.elements));

/** Why labels per key cannot describe this value, which would otherwise enter with some of it unlabelled. */
export function misfitOf(value: unknown, spot: Spot, labels: Keyed): string | undefined {
  if (value === undefined || value === null || (spot.mayBePrimitive && !isObject(value))) return undefined;
  const kind = tagOf(value);
  if (!["Object", "Array", "Map", "Set"].includes(kind)) return "not an object, though the policy labels it per key";
  const others = labelsOfKey(labels);
  const exceedsOthers = (listed?: DataLabels): boolean =>
    listed !== others && (isKeyed(listed) || (Number(listed) & ~Number(others)) !== 0);
  if (kind === "Map" && labels.keys.some(([key, listed]) => exceedsOthers(listed) && (value as Set<string>).has(key))) {
    return "a Map, whose entries take the label of * and not those that the policy lists";
  }
  return undefined;
}

/** Gives a part of an object the labels of its key. */
export function descend(part: Spot, labels: Keyed, kind: Kind, key: string | undefined, place: PlaceId): void {
  const own = labelsOfKey(labels, key);
  if (own === undefined) throw new Fault("bad-data", unlistedKey(pathTo(part, kind, key)), place);
  if (key === "*" || !labels.keys.some((entry) => entry[0] === key)) part.secrecy ||= part.keySecrecy;
  part.labels = own;
}

/** A path ends where it enters secret data, whose depth is secret too. */
export const pathTo = ({ path, secrecy }: Spot, kind: Kind, key?: string): string =>
  secrecy ? path : path + (!key ? "[*]" : kind === "Array" ? `[${key}]` : `.${key}`);
