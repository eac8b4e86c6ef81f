// Calls out to the host's own code.

import { admit } from "./admit.ts";
import type { PlaceId } from "./contract.ts";
import { guarded, hostFault } from "./errors.ts";
import { HIDDEN_FIELD, scrub } from "./exceptions.ts";
import { features } from "./features.ts";
import type { Instance } from "./instance.ts";
import { isLabelled } from "./labels.ts";
import { Fault, Mishap, Thrown } from "./signals.ts";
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
  const { name, title, floor = 0, throws } = instance.manifest.ports[id];
  // What it throws may quote what it would have returned.
  instance.entered[id] |= floor | throws!;
  let result;
  try {
    result = (instance.options.host as Functions)[name]!(...args);
  } catch (error) {
    if (features.hostFailures) {
      if (throws !== undefined) throw failureOf(instance, id, error, place);
    }
    throw hostFault(instance, error, place);
  }
  return admit(instance, id, result, title!)();
}

/** What a program is given of a host function's failure: a new error with its name and its message. */
export function failureOf(instance: Instance, id: number, error: unknown, place: PlaceId): Thrown | Fault {
  // Its label could be above the one that the policy gives a failure.
  if (isLabelled(error)) return hostFault(instance, error, place, true);
  const [name, message] = guarded(
    instance,
    () => {
      const parts = (Object(error) === error ? error : { message: String(error) }) as Partial<Error>;
      return [parts.name, parts.message].map((part) => (typeof part === "string" ? part : undefined));
    },
    place,
  );
  const type = [TypeError, RangeError, SyntaxError, URIError, ReferenceError].find((one) => one.name === name) ?? Error;
  const made = scrub(new type(message));
  if (name && name !== made.name) Object.defineProperty(made, "name", { ...HIDDEN_FIELD, value: name });
  const fault = hostFault(instance, made, place);
  return instance.manifest.ports[id].unexpected ? new Mishap(made, place, fault) : new Thrown(made, place);
}
