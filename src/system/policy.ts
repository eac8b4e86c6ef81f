import { lstatSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

export const POLICY_FILE = "penstock.json";

/** Where a policy is looked for, nearest first. */
export function policyPlaces(folder: string): string[] {
  const here = resolve(folder);
  return [join(here, POLICY_FILE), ...(dirname(here) === here ? [] : policyPlaces(dirname(here)))];
}

/** The nearest policy. A broken link counts: reading it must fail, rather than a laxer policy apply. */
export const findPolicy = (folder: string): string | undefined =>
  policyPlaces(folder).find((path) => lstatSync(path, { throwIfNoEntry: false }));
