import type { Labelled, Lattice } from "./api.ts";
import type { Label } from "./contract.ts";
import { features } from "./features.ts";

/** Registered, so that every compiled module recognises a mark, and a symbol, so that JSON cannot forge one. */
const BRAND = Symbol.for("penstock.labelled");

export const labelled = <T>(value: T, label: string): Labelled<T> => ({ [BRAND]: true, value, label }) as Labelled<T>;

export const isLabelled = (value: unknown): value is Labelled => (value as { [BRAND]?: true })?.[BRAND] === true;

export function parseLabel(lattice: Lattice, name: string): Label | undefined {
  if (features.principals) {
    if (lattice.principals && typeof name === "string" && name.includes("+")) {
      const parts = name.split("+").map((part) => parseLabel(lattice, part.trim()));
      return parts.includes(undefined) ? undefined : (parts as Label[]).reduce((a, b) => a | b);
    }
  }
  return lattice.labels.find((entry) => entry[0] === name)?.[1];
}

/** The name of the least label that has these bits. */
export function nameLabel(lattice: Lattice, bits: Label): string {
  if (features.principals) {
    if (lattice.principals && bits) {
      return lattice.labels.flatMap(([name, label]) => (label & bits ? [name] : [])).join("+");
    }
  }
  return lattice.labels.find((entry) => !(bits & ~entry[1]))![0];
}
