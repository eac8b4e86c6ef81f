// The functions that `start` returns.

import { admit } from "./admit.ts";
import type { Exports } from "./api.ts";
import type { Boundary } from "./contract.ts";
import { buildError, errorFor } from "./errors.ts";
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

export const exportIds = ({ ports }: Linked): number[] => [...ports.keys()].filter((id) => ports[id].kind === "export");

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

  return Object.fromEntries(
    exportIds(manifest).map((id, index) => [
      manifest.ports[id].name,
      (...args: unknown[]) => call(id, entries[index], args),
    ]),
  );
}

export const RUNNING: [string, string] = ["reentry", REENTERED];
export const OVER: [string, string] = ["instance-ended", ENDED];
