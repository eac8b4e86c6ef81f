// How finely the analysis looks at a program. Past its allowance of work it starts again more coarsely, which is less
// permissive but still sound. No choice here depends on an annotation, or removing one could add a stop.

import type { Port, Program } from "../core/tree.ts";
import type { Setting } from "./constraints/visitor.ts";
import type { Copies } from "./graph/calls.ts";
import { CROWD, type Grain } from "./heap/heap.ts";
import { isObject } from "./heap/values.ts";

/** Nodes that may be analysed again for further calling contexts. */
const COPIES = 20_000;
/** Solver steps: so many, and so many more for each node of the program. */
const WORK = 2_500_000;
const WORK_PER_NODE = 200;
/** The coarsest analysis is polynomial too, so it needs some limit. */
const LAST_WORK_FACTOR = 20;

export interface Effort extends Grain {
  copies: Copies;
  work: number;
  /** The ports whose data is modelled by few objects. */
  coarse: Port[];
}

/** Each effort in turn. It is given back the unfinished analysis, which shows where the work went. */
export function* efforts({ ports }: Program, nodes: number, coarsest: boolean): Generator<Effort, void, Setting> {
  const work = WORK + WORK_PER_NODE * nodes;
  const crowded = { origins: new Set<object>(), reads: new Set<object>() };
  const flat = {
    coarse: ports,
    flat: true,
    isPooled: (origin) => crowded.origins.has(origin),
    isCrowded: ({ key }) => crowded.reads.has(key),
  } satisfies Partial<Effort>;
  const isCrowded: Grain["isCrowded"] = (read) => read.at.file.dependency || flat.isCrowded(read);
  // Contexts come back in the third, since without them a library's values often all meet.
  const finer: Effort[] = [
    { copies: { own: COPIES, dependencies: COPIES }, work, coarse: [] },
    { copies: { own: 0, dependencies: 0 }, work: work / 3, coarse: ports },
    { copies: { own: COPIES, dependencies: COPIES }, work: work / 2, ...flat, isPooled: undefined },
    { copies: { own: COPIES, dependencies: COPIES / 10 }, work, ...flat },
    { copies: { own: COPIES, dependencies: "none" }, work: work / 2, ...flat, isCrowded },
  ];
  for (const effort of coarsest ? [] : finer) noteCrowds(yield effort, crowded);
  const copies = { own: "none", dependencies: "none" } as const;
  yield { copies, work: LAST_WORK_FACTOR * work, ...flat, isPooled: () => true, isCrowded };
}

/** Objects that meet in large sets are hardly told apart anyway, so little is lost if they become one. */
function noteCrowds({ graph, verdicts }: Setting, { origins, reads }: Record<"origins" | "reads", Set<object>>): void {
  for (const read of verdicts.crowdedReads) reads.add(read);
  for (const { sites } of graph.contexts) {
    for (const { values } of sites) {
      if (!values || values.items.length <= CROWD) continue;
      for (const value of values.items) if (isObject(value) && value.origin) origins.add(value.origin);
    }
  }
}
