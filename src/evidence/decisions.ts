// M-If-Refine for every kind of decision: before either way is taken, raise all that either might write.

import type { Span } from "../diagnostics/source.ts";
import type { Arrival, Attempt, Builder } from "./builder.ts";
import type { Op, Slot, Step, Term } from "./ops.ts";
import type { Effects, Region, Scope, Variable, WriteSets } from "./regions.ts";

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
    added([
      ...raisePcs(outer, governed, [scope.pc], step),
      ...raiseWriteSet(governed, clock, [scope.pc], at),
      ...raiseIfHandled(b, writeSets, governed, { scope: outer, region: scope.region, clock, at }),
    ]);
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
    added([
      ...raisePcs(scope, governed, label, { at, how: "branch" }),
      ...raiseWriteSet(governed, clock, pc, at),
      ...raiseIfHandled(b, writeSets, governed, { scope, region, clock, at }),
    ]);
  });
}

/** Where a decision stands. */
interface Standpoint {
  scope: Scope;
  region: Region;
  clock: number;
  at: Span;
}

/**
 * An exception that only some callers handle governs the rest of the function only for them. The write set has just
 * raised the function's `escape` cell, which the other contexts lack, so the rest is raised by that cell.
 */
function raiseIfHandled(
  b: Builder,
  writeSets: WriteSets,
  near: Effects,
  { scope, region, clock, at }: Standpoint,
): Op[] {
  if (!near.mayBeHandled || near.exit === b.root) return [];
  const far = writeSets.governed({ ...near, exit: b.root }, region);
  const label = [escapeSlot(b)];
  return [...raisePcs(scope, far, label, { at, how: "branch" }), ...raiseWriteSet(far, clock, label, at)];
}

const escapeSlot = (b: Builder): Slot => b.slot(b.result.fn, "escape", ({ cells }) => cells.escape);

/** Notes that an exception may leave from here. */
export function throwEffect(b: Builder): Partial<Effects> {
  let outermost: Attempt | undefined;
  for (let { attempt } = b; attempt; attempt = attempt.outer) {
    if (attempt.catches) return { exit: attempt.scope };
    outermost = attempt;
  }
  const contexts = b.analysis.contextsOf.get(b.result.fn)!.filter(({ throws }) => throws);
  // With no handler beyond the last `finally`, a run that throws gets no further.
  if (!contexts.some(({ audience }) => audience > 0)) return { exit: outermost?.scope };
  if (contexts.every(({ audience }) => audience > 0)) return { exit: b.root, cells: escapeSlot(b) };
  return { exit: outermost?.scope, cells: escapeSlot(b), mayBeHandled: true };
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
    const near = writeSets.governed(region.effects!, region);
    // The site has no `escape` cell in a context where nothing would handle it.
    const governed = near.mayBeHandled ? writeSets.governed({ ...near, exit: b.root }, region) : near;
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

/**
 * Under a policy with `catches`, any operation in a `try` may be a decision. Its sinks have had that label in their pc,
 * and its cells follow it by themselves, so only the shadows are left to raise, as the `try` is left.
 */
export function decideFailure(b: Builder, ops: Op[], failed: Slot, scope: Scope, clock: number, at: Span): void {
  const added = reserve(ops);
  const step: Step = { at, how: "throw" };
  scope.raised = true;
  b.deferred.push((writeSets) => {
    const governed = writeSets.governed(writeSets.whole(scope.region), scope.region);
    const links: Op[] = governed.cells ? [{ op: "link", from: failed, to: governed.cells, step }] : [];
    added([
      ...links,
      ...raisePcs(scope, { ...governed, exit: governed.exit ?? scope }, [failed], step),
      ...raiseWriteSet({ ...governed, cells: undefined }, clock, [failed], at),
    ]);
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
    if (scope.own) ops.push({ op: "refine", target: scope.own, value, step });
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
