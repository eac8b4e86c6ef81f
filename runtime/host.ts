// Calls out to the host's own code.

import { admit } from "./admit.ts";
import type { PlaceId } from "./contract.ts";
import { guarded } from "./errors.ts";
import type { Instance } from "./instance.ts";
import { Fault } from "./signals.ts";
import { missingPort } from "./wording.ts";

type Functions = Record<string, ((...args: unknown[]) => unknown) | undefined>;

export function deliver(instance: Instance, action: () => void): void {
  if (instance.options.hold) instance.held.push(action);
  else guarded(instance, action);
}

export function flush(instance: Instance): void {
  for (const action of instance.held.splice(0)) guarded(instance, action);
}

/** A console that has only `log` gets every line. */
export function writeToConsole(instance: Instance, method: string, args: unknown[]): void {
  const target = (instance.options.console ?? console) as Functions;
  deliver(instance, () => (target[method] ?? target.log)!.apply(target, args));
}

export function requireHostFunctions({ manifest, options }: Instance): void {
  for (const { kind, name, place } of manifest.ports) {
    const given = (options.host as Functions | undefined)?.[name];
    if (kind === "host" && (typeof given !== "function" || given === ({} as Functions)[name])) {
      throw new Fault("missing-host", missingPort(`function host.${name}`), place);
    }
  }
}

export function callHost(instance: Instance, id: number, args: unknown[], place: PlaceId): unknown {
  const { name, title, floor = 0 } = instance.manifest.ports[id];
  // What it throws may quote what it would have returned.
  instance.entered[id] |= floor;
  const result = guarded(instance, () => (instance.options.host as Functions)[name]!(...args), place);
  return admit(instance, id, result, title!);
}
