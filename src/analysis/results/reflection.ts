import { table } from "../builtins/table.ts";
import { memberName } from "../heap/realm.ts";
import type { Environment, Replacement } from "../operations/operation.ts";

/** What the output must know of the built-ins that the program reaches by other ways than a member's name. */
export interface Reflection {
  /** The runtime's replacement for each global that has one. */
  globals: ReadonlyMap<string, string>;
  /** The members that reflection may hand out, by owner and name, and the replacements of those that have one. */
  members: string[][];
  replacements: string[];
}

export function reflectionOf({ heap, library, verdicts }: Environment): Reflection {
  const namesOf = (given?: Replacement): string[] =>
    given && (!given.onDemand || verdicts.demanded.has(given.name)) ? [given.name] : [];
  const { items } = heap.realm.exposed;
  const globals = Object.entries(table).flatMap(([global, { replacement }]) =>
    namesOf(replacement).map((name) => [global, name] as const),
  );
  return {
    globals: new Map(globals),
    members: items.map(({ owner, key }) => [owner.name!, memberName(key)!]),
    replacements: [...new Set(items.flatMap((member) => namesOf(library.replacementOf(member))))],
  };
}
