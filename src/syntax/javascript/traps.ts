import { evaluate } from "../../core/build.ts";
import type { Expression, Fn } from "../../core/tree.ts";
import { walk } from "../../core/walk.ts";

/** A refusal whose trap found no place in the tree stands at the top of its function, so that none is lost. */
export function placeTraps(traps: ReadonlyMap<Expression, Fn>): void {
  const unplaced = new Map(traps);
  for (const fn of new Set(traps.values())) walk(fn.body, (node) => unplaced.delete(node as Expression));
  for (const [trap, fn] of unplaced) fn.body.unshift(evaluate(trap));
}
