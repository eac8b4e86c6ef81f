// A scene is one run: a world of secrets, the output that is watched, and whether the host marks its secrets.

import { inspect } from "node:util";
import { labelsOf, WORLDS } from "./host.js";

/** Between calls, the host waits for the next multiple of this, so that when it calls tells nothing. */
export const SLOT = 1_000_000;

export function scenesOf({ text, watches }) {
  const used = watches.filter((watch) => watch === 0 || text.includes(`watch === ${watch}`));
  const marked = used.flatMap((watch) => WORLDS.map((world) => ({ world, watch, marks: true })));
  return [...marked, { world: WORLDS[0], watch: used.at(-1), marks: false }];
}

export const lookAlike = ({ lattice }, observer, one, other) =>
  one.marks &&
  other.marks &&
  one.watch === other.watch &&
  Object.entries(labelsOf(lattice)).every(
    ([name, label]) => !lattice.flows(label, observer) || one.world[name] === other.world[name],
  );

/** The inputs of a scene, and the argument of each call. */
export function dataOf({ lattice }, { world, watch, marks }, labelled = (value) => value) {
  const secrets = Object.entries(labelsOf(lattice)).map(([name, label]) => [
    name,
    marks ? labelled(world[name], label) : world[name],
  ]);
  const inputs = { watch, low: 1, ...Object.fromEntries(secrets) };
  return { inputs, argumentOf: ({ secret }) => (secret ? inputs.pin : 2) };
}

/** Only the plain program's errors have a stack. */
const withoutStack = (value) => (value instanceof Error ? [value.name, value.message] : value);

export const eventOf = (label, kind, value) => ({
  label,
  text: `${kind} ${inspect(withoutStack(value), { depth: null, breakLength: Infinity, compact: true, maxArrayLength: null })}`,
});
