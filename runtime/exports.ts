// The exports that `start` returns.

import { admit } from "./admit.ts";
import type { Exports, RunError } from "./api.ts";
import type { Boundary } from "./contract.ts";
import { buildError, errorFor } from "./errors.ts";
import { features } from "./features.ts";
import { flush } from "./host.ts";
import type { Instance, Linked } from "./instance.ts";
import { labelled, nameLabel } from "./labels.ts";
import { Stop } from "./signals.ts";
import { ENDED, REENTERED, threw } from "./wording.ts";

/** Takes the answer of one call at a time. */
export interface Replies {
  given?: { failed?: boolean; value: unknown };
  expect(port: number): void;
  take(): NonNullable<Replies["given"]>;
}

export function repliesTo(instance: Instance, boundary: Boundary): Replies {
  const { manifest, options } = instance;
  let isLabelling = false;
  const replies: Replies = {
    expect(port) {
      const { returns } = manifest.ports[port];
      isLabelling = returns === null;
      instance.bound = returns ?? 0;
      instance.cells?.restart();
    },
    take() {
      const { given } = replies;
      replies.given = undefined;
      return given!;
    },
  };
  boundary.reply = (value, label = 0) => {
    replies.given = { value: isLabelling ? labelled(value, nameLabel(manifest.lattice, label)) : value };
  };
  boundary.reject = (text, place, label = 0) => {
    const shown = !isLabelling || !label || options.reveal;
    const at = manifest.places[place] ?? manifest.places.at(-1);
    const error = buildError("uncaught", threw("program", !!shown && text), at);
    if (isLabelling) error.label = nameLabel(manifest.lattice, label);
    replies.given = { failed: true, value: error };
  };
  return replies;
}

type Call = (...args: unknown[]) => unknown;

/** `callOf` is given a port's id, and its index among the exports. */
export function gatherExports({ ports }: Linked, callOf: (id: number, index: number) => Call): Exports {
  const ids = [...ports.keys()].filter((id) => ports[id].kind === "export");
  const exports = Object.fromEntries(ids.map((id, index) => [ports[id].name, callOf(id, index)]));
  if (features.exportedData) {
    for (const { name, data } of ports) if (data) Object.defineProperty(exports, name, { get: reading(exports[name]) });
  }
  return exports;
}

/** Data is sent only when the host reads it, so a secret constant stops no host that leaves it alone. */
function reading(call: Call): Call {
  let last: { value: unknown } | undefined;
  return () => {
    try {
      last = { value: call() };
    } catch (error) {
      // The instance is busy, and the host has this copy already.
      if (!last || (error as RunError).code !== "reentry") throw error;
    }
    return last.value;
  };
}

/** For a program that never waits. */
export function exportsOf(instance: Instance, boundary: Boundary, entries: (() => void)[]): Exports {
  const { manifest, options, received } = instance;
  const replies = repliesTo(instance, boundary);
  /** Why a call would be refused now. */
  let refusal: [code: string, message: string] | undefined;

  const call = (id: number, entry: () => void, args: unknown[]): unknown => {
    const { place, title } = manifest.ports[id];
    if (refusal) throw buildError(...refusal, manifest.places[place]);
    refusal = RUNNING;
    try {
      replies.expect(id);
      received[id] = admit(instance, id, args, title!)();
      entry();
      if (options.hold) flush(instance);
    } catch (signal) {
      // Arguments that are no data reached nothing, so the instance lives on.
      refusal = received[id] || signal instanceof Stop ? OVER : undefined;
      throw errorFor(instance, signal);
    } finally {
      received[id] = undefined;
    }
    refusal = undefined;
    const { failed, value } = replies.take();
    if (failed) throw value;
    return value;
  };

  return gatherExports(
    manifest,
    (id, index) =>
      (...args) =>
        call(id, entries[index], args),
  );
}

export const RUNNING: [string, string] = ["reentry", REENTERED];
export const OVER: [string, string] = ["instance-ended", ENDED];
