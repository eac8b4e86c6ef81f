// Projections: one run, read out of a paired execution.

import { pushBraces, pushSequence, type Frame } from "../control.ts";
import type { SingleThread, Store } from "../machine.ts";
import type { Label } from "../order.ts";
import type { Value } from "../terms.ts";
import type { PairedStore, PairedThread, PairedTransition } from "./machine.ts";
import { project, type Side } from "./values.ts";

export function projectStore(store: PairedStore, side: Side): Store {
  return new Map(Array.from(store, ([name, value]) => [name, project(value, side)]));
}

/** A step's output, unless it was the other side's alone. */
export function projectOutput(
  { output, side: actor }: Pick<PairedTransition, "output" | "side">,
  side: Side,
): { channel: Label; value: Value } | undefined {
  if (!output || (actor && actor !== side)) return undefined;
  return { channel: output.channel, value: project(output.value, side) };
}

/** One side of a pair becomes a command in braces, also when it has already finished. */
export function projectThread({ command, frame }: PairedThread, side: Side): SingleThread {
  if (command.type === "Decided") return { command: { ...command, test: project(command.test, side) }, frame };
  if (command.type !== "Pair") return { command, frame };
  const graft = (local: Frame): Frame => {
    if (local.kind === "root") return pushBraces(frame, local.pc, command.branch);
    if (local.kind === "sequence") return pushSequence(graft(local.outer), local.next);
    return pushBraces(graft(local.outer), local.pc, local.branch, local.count);
  };
  const inner = projectThread(command.sides[side - 1], side);
  return { command: inner.command, frame: graft(inner.frame) };
}
