import type { Loaded } from "./load.ts";
import { printCommand } from "./print.ts";
import type { Execution } from "./steps.ts";

/** The part of an execution that is known before its first step. */
export function describe<S>(
  { order, context, command }: Loaded,
  states: ReadonlyMap<string, S>,
  typed: boolean,
): Omit<Execution<S>, "steps"> {
  const store = [...context].flatMap(([variable, { base, label }]) => {
    const state = states.get(variable);
    return state ? [{ variable, type: typed ? `${base}^${label}` : base, state }] : [];
  });
  return { lattice: { labels: order.labels, covers: order.covers() }, program: printCommand(command, typed), store };
}
