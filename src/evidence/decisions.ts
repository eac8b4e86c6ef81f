// M-If-Refine for every kind of decision: before either way is taken, raise all that either might write.

import type { Span } from "../diagnostics/source.ts";
import type { Arrival, Attempt, Builder } from "./builder.ts";
import type { Op, Slot, Step, Term } from "./ops.ts";
import type { Effects, Scope, Variable } from "./regions.ts";

/** Opens a decision whose arms are walked next, each as one region. Leaving its scope ends it. */
export function openBranch(b: Builder, ops: Op[], label: Term, at: Span): void {
  const outer = b.scope;
  const step: Step = { at, how: "branch" };
  const scope = b.enter("choice", ops, label, step);
  scope.raised = true;
  const added = reserve(ops);
  const clock = b.clock++;
  b.deferred.push((writeSets) => {
    const governed = writeSets.governed(writeSets.whole(scope.region), scope.region);
    added([...raisePcs(outer, governed, [scope.pc], step), ...raiseWriteSet(governed, clock, [scope.pc], at)]);
  });
}

/** A decision between going on and jumping to the end of a scope, as a loop's test is. */
export function decideExit(b: Builder, ops: Op[], label: Term, target: Scope, at: Span): void {
  const { scope, pc } = b;
  const region = b.effect({ exit: target });
  const added = reserve(ops);
  const clock = b.clock++;
  b.deferred.push((writeSets) => {
    const governed = writeSets.governed(region.effects!, region);
    added([...raisePcs(scope, governed, label, { at, how: "branch" }), ...raiseWriteSet(governed, clock, pc, at)]);
  });
}

/** Notes that an exception may leave from here. */
export function throwEffect(b: Builder): Partial<Effects> {
  let outermost: Attempt | undefined;
  for (let { attempt } = b; attempt; attempt = attempt.outer) {
    if (attempt.catches) return { exit: attempt.scope };
    outermost = attempt;
  }
  const { fn } = b.result;
  const escapes = b.analysis.world.contextsOf.get(fn)!.some(({ cells }) => cells.escape);
  // With no handler beyond the last `finally`, a run that throws gets no further.
  if (!escapes) return { exit: outermost?.scope };
  return { exit: b.root, cells: b.slot(fn, "escape", ({ cells }) => cells.escape) };
}

/**
 * Whether an operation threw is a decision that is known only afterwards, and then `ops` may have been skipped. So
 * the cells that it governs follow `escape` by themselves, and each handler on the way raises the rest on arrival.
 */
export function decideThrow(b: Builder, lists: Op[][], escape: Slot, at: Span): void {
  const { scope, attempt } = b;
  const region = b.effect(throwEffect(b));
  const additions = lists.map((ops) => reserve(ops));
  const arrivals = arrivalsFrom(attempt);
  const clock = b.clock++;
  const step: Step = { at, how: "throw" };
  b.deferred.push((writeSets) => {
    const governed = writeSets.governed(region.effects!, region);
    const local = { ...governed, cells: undefined };
    for (const added of additions) {
      const links: Op[] = governed.cells ? [{ op: "link", from: escape, to: governed.cells, step }] : [];
      added([...links, ...raisePcs(scope, governed, [escape], step), ...raiseWriteSet(local, clock, [escape], at)]);
    }
    for (const arrival of arrivals) {
      const raises = [
        ...raisePcs(arrival.scope, governed, [escape], step),
        ...raiseWriteSet(local, arrival.clock, [escape], at),
      ];
      for (const op of raises) arrival.ops.push(op);
    }
  });
}

function arrivalsFrom(innermost: Attempt | undefined): Arrival[] {
  const arrivals = [];
  for (let attempt = innermost; attempt; attempt = attempt.outer) {
    arrivals.push(attempt.arrival);
    if (attempt.catches) break;
  }
  return arrivals;
}

/** Keeps a place in a list for operations that are only known later. */
function reserve(ops: Op[]): (added: Op[]) => void {
  const mark: Op = { op: "give", value: [] };
  ops.push(mark);
  return (added) => void ops.splice(ops.indexOf(mark), 1, ...added);
}

function raisePcs(innermost: Scope, { exit }: Effects, value: Term, step: Step): Op[] {
  const ops: Op[] = [];
  for (let scope: Scope | undefined = innermost; exit && scope && scope.depth >= exit.depth; scope = scope.parent) {
    scope.raised = true;
    ops.push({ op: "refine", target: scope.pc, value, step });
  }
  return ops;
}

/** A variable that is declared later is only seen within the decision, and needs no raising. */
function raiseWriteSet({ variables, cells }: Effects, clock: number, value: Term, at: Span): Op[] {
  const inScope = [...variables]
    .filter(({ from, until }) => from <= clock && clock < until)
    .sort((a, b) => a.from - b.from);
  const ops = inScope.flatMap((variable) =>
    raiseVariable(variable, value, { at, how: "write set", name: variable.name }),
  );
  return cells ? [...ops, { op: "raise", slot: cells, value, step: { at, how: "write set" } }] : ops;
}

export function raiseVariable({ name, shadow, bound, sink: kind }: Variable, value: Term, step: Step): Op[] {
  const ops: Op[] = shadow && value.length > 0 ? [{ op: "refine", target: shadow, value, step }] : [];
  if (bound === undefined) return ops;
  const sink = { at: step.at, kind, name, writeSet: step.how === "write set" };
  return [...ops, { op: "check", value: shadow ? [shadow] : value, bounds: [bound], sink }];
}
