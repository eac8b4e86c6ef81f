// The analysis does not follow `undefined`, so that a method is surely there must be shown from how objects are made.

import type { Property } from "../../core/tree.ts";
import { constantKey, LINK, type FieldKey } from "./keys.ts";
import type { HeapObject } from "./object.ts";
import { isObject, isParent } from "./values.ts";
import { mayBe } from "./views.ts";

/** The keys under which these members leave a method. */
export function methodKeys(members: Pick<Property, "key" | "kind">[]): Set<FieldKey> {
  const keys = new Set<FieldKey>();
  for (const { key, kind } of members) {
    const name = constantKey(key);
    if (name === undefined) keys.clear();
    else if (kind === "method") keys.add(name);
    else keys.delete(name);
  }
  return keys;
}

const isClass = (maker?: HeapObject): maker is HeapObject =>
  maker?.callable?.kind === "closure" && maker.callable.fn.kind === "constructor";

/** Runs an action, perhaps more than once, if looking the key up may give anything but a method. */
export function ifMayLack(object: HeapObject, key: string, action: () => void): void {
  const seen = new Set<HeapObject>();
  /** Says whether the lookup ends at this holder. */
  const ends = (holder: HeapObject): boolean => {
    for (const changed of [holder.removed, holder.assigned]) changed.each((other) => mayBe(other, key) && action());
    holder.assigned.each((other) => other === LINK && action());
    if (holder.fixed?.has(key) && !holder.methods?.has(key)) action();
    return holder.fixed?.has(key) ?? false;
  };
  const search = (maker?: HeapObject): void => {
    if (!isClass(maker)) return action();
    if (seen.has(maker)) return;
    seen.add(maker);
    maker.field("prototype").values.each((prototype) => {
      if (!isObject(prototype) || ends(prototype)) return;
      prototype.prototypes.each(({ kind }) => kind === "builtin" && action());
      // A class that extends `null` never has an instance.
      maker.prototypes.each((parent) => isParent(parent) && search(parent));
      maker.assigned.each((other) => other === LINK && action());
    });
  };
  if (!ends(object)) search(object.maker);
}
