// The functions that `start` returns.

import { admit } from "./admit.ts";
import type { Exports } from "./api.ts";
import type { Boundary } from "./contract.ts";
import { buildError, errorFor } from "./errors.ts";
import { flush } from "./host.ts";
import type { Instance } from "./instance.ts";
import { labelled, nameLabel } from "./labels.ts";
import { Stop } from "./signals.ts";
import { ENDED, REENTERED, threw } from "./wording.ts";

export function exportsOf(instance: Instance, boundary: Boundary, entries: (() => void)[]): Exports {
  const { manifest, options, received } = instance;
  /** Why a call would be refused now. */
  let refusal: [code: string, message: string] | undefined;
  let isLabelling = false;
  let outcome: unknown;
  let failed = false;

  boundary.reply = (value, label = 0) => {
    failed = false;
    outcome = isLabelling ? labelled(value, nameLabel(manifest.lattice, label)) : value;
  };
  boundary.reject = (text, place, label = 0) => {
    const shown = !isLabelling || !label || options.reveal;
    const error = buildError("uncaught", threw("program", !!shown && text), manifest.places[place]);
    if (isLabelling) error.label = nameLabel(manifest.lattice, label);
    failed = true;
    outcome = error;
  };

  const call = (id: number, entry: () => void, args: unknown[]): unknown => {
    const { place, returns, title } = manifest.ports[id];
    if (refusal) throw buildError(...refusal, manifest.places[place]);
    refusal = RUNNING;
    isLabelling = returns === null;
    instance.bound = returns ?? 0;
    try {
      instance.cells?.restart();
      received[id] = admit(instance, id, args, title!);
      entry();
      if (options.hold) flush(instance);
    } catch (signal) {
      // Arguments that are no data reached nothing, so the instance lives on.
      refusal = received[id] || signal instanceof Stop ? OVER : undefined;
      throw errorFor(instance, signal);
    } finally {
      received[id] = undefined;
    }
    const result = outcome;
    refusal = outcome = undefined;
    if (failed) throw result;
    return result;
  };

  const ids = [...manifest.ports.keys()].filter((id) => manifest.ports[id].kind === "export");
  return Object.fromEntries(
    ids.map((id, index) => [manifest.ports[id].name, (...args: unknown[]) => call(id, entries[index], args)]),
  );
}

const RUNNING: [string, string] = ["reentry", REENTERED];
const OVER: [string, string] = ["instance-ended", ENDED];
