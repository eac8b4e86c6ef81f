// The values of the paper's language: booleans, and integers that are always exact. Adding zero turns -0 into 0.

import type { PlaceId } from "./contract.ts";
import { Fault } from "./signals.ts";

export function exact(value: number, place: PlaceId): number {
  if (!Number.isSafeInteger(value)) throw new Fault("overflow", "The integer is too large to be exact.", place);
  return value + 0;
}

export function remainder(a: number, b: number, place: PlaceId): number {
  if (b === 0) throw new Fault("division-by-zero", "Division by zero.", place);
  return (a % b) + 0;
}

/** Dividing an exact multiple cannot round. */
export const quotient = (a: number, b: number, place: PlaceId): number => (a - remainder(a, b, place)) / b + 0;

export const both = (a: boolean, b: boolean): boolean => a && b;
export const either = (a: boolean, b: boolean): boolean => a || b;

function initialValue(name: string, value: unknown, fits: boolean, type: string, place: PlaceId): unknown {
  if (!fits) throw new Fault("input-type", `The input ${name} must be ${type}.`, place);
  return value;
}

export function initialBool(name: string, given: unknown, fallback: unknown, place: PlaceId): unknown {
  const value = given === undefined ? fallback : given;
  return initialValue(name, value, typeof value === "boolean", "true or false", place);
}

export function initialInt(name: string, given: unknown, fallback: unknown, place: PlaceId): unknown {
  const value = given === undefined ? fallback : given;
  return (initialValue(name, value, Number.isSafeInteger(value), "an integer", place) as number) + 0;
}
