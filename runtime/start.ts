import { admit } from "./admit.ts";
import type { CompiledProgram, Exports, StartOptions } from "./api.ts";
import type { Body, Boundary } from "./contract.ts";
import { errorFor } from "./errors.ts";
import { exportsOf } from "./exports.ts";
import { features } from "./features.ts";
import { callHost, deliver, flush, requireHostFunctions, writeToConsole } from "./host.ts";
import type { Instance, Linked, Loader } from "./instance.ts";
import { isLabelled, labelled, nameLabel } from "./labels.ts";
import { unpacked } from "./packed.ts";
import { isFaithful } from "./reprinting.ts";
import { Fault } from "./signals.ts";
import { startTurns } from "./tasks/turns.ts";
import { missingPort, notData, REWRITTEN } from "./wording.ts";

/** Joins a printed program to the runtime. */
export function link(manifest: Linked, loader: Loader, ...helpers: never[]): CompiledProgram {
  if (features.packed) {
    if (manifest.packed) manifest = unpacked(manifest, manifest.packed);
  }
  const [body, mark] = loader(...helpers);
  const anchor = String(loader).length === manifest.size && mark;
  const { lattice } = manifest;

  function start(options: StartOptions = {}): Exports | Promise<Exports> {
    const instance: Instance = {
      manifest,
      options,
      anchor,
      entered: [],
      received: [],
      held: [],
      bound: lattice.console,
    };
    const checked: Body = (boundary) => {
      if (!isFaithful(mark)) throw new Fault("closed-world", REWRITTEN, -1);
      if (features.hostCalls) requireHostFunctions(instance);
      return body(boundary);
    };
    if (features.tasks) {
      return startTurns(instance, boundaryOf(instance), checked);
    } else {
      return startAtOnce(instance, boundaryOf(instance), checked);
    }
  }

  return { start, labelled, lattice };
}

function startAtOnce(instance: Instance, boundary: Boundary, body: Body): Exports {
  try {
    const entries = body(boundary);
    flush(instance);
    if (features.exports) {
      return exportsOf(instance, boundary, entries);
    } else {
      return {};
    }
  } catch (signal) {
    throw errorFor(instance, signal);
  }
}

function boundaryOf(instance: Instance): Boundary {
  const { manifest, options, received } = instance;
  const boundary = {
    entered: instance.entered,
    open(cells) {
      instance.cells = cells;
      const inputs = options.inputs ?? {};
      // Otherwise its `value` would enter as an unlabelled input.
      if (isLabelled(inputs)) throw new Fault("bad-data", notData("inputs", "labelled as a whole"), -1);
      for (const [name, value] of Object.entries(inputs)) {
        const id = manifest.ports.findIndex((port) => port.kind === "input" && port.name === name);
        received[id] = admit(instance, id, value, `input("${name}")`)();
        if (features.mishaps) boundary.unread[id] = true;
      }
    },
    receive(id, place, optional) {
      if (features.mishaps) boundary.unread[id] = false;
      if (optional || id in received) return received[id];
      throw new Fault("missing-input", missingPort(`input("${manifest.ports[id].name}")`), place);
    },
  } as Boundary;
  if (features.mishaps) boundary.unread = [];
  if (features.outputs) {
    boundary.output = (label, value) =>
      deliver(instance, () => options.onOutput?.(nameLabel(manifest.lattice, label), value));
  }
  if (features.console) boundary.log = (method, args) => writeToConsole(instance, method, args);
  if (features.hostCalls) boundary.host = (id, args, place) => callHost(instance, id, args, place);
  return boundary;
}
