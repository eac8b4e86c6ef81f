// Calls out to the host's own code.

import { admit } from "./admit.ts";
import type { PlaceId } from "./contract.ts";
import { mayQuote } from "./errors.ts";
import type { Instance } from "./instance.ts";
import { Fault } from "./signals.ts";
import { missingPort, threw } from "./wording.ts";

type Functions = Record<string, ((...args: unknown[]) => unknown) | undefined>;

/** What the host throws becomes a fault, which no handler of the program catches. */
export function guarded<T>(instance: Instance, action: () => T, place: PlaceId = -1): T {
  try {
    return action();
  } catch (error) {
    const fault = new Fault("host-error", threw("host", mayQuote(instance) && String(error)), place);
    throw Object.assign(fault, { trace: new Error() });
  }
}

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
  const { name } = instance.manifest.ports[id];
  const result = guarded(instance, () => (instance.options.host as Functions)[name]!(...args), place);
  try {
    return admit(instance, id, result);
  } catch (signal) {
    // A getter of the result is the host's code too, so only a refusal passes unwrapped.
    if (Object.hasOwn(Object(signal), "place")) throw signal;
    return guarded(
      instance,
      () => {
        throw signal;
      },
      place,
    );
  }
}
