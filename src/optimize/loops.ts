// When has a loop settled? Each thing that it writes is traced back, through the labels that die with the loop, to
// those that it starts from. So secret data can settle in a loop whose counter stays public.

import type { SiteKey } from "../analysis/graph/facts.ts";
import {
  join,
  NONE,
  opsIn,
  type Atom,
  type FnEvidence,
  type LoopExtent,
  type Op,
  type Shadow,
  type Slot,
  type Term,
} from "../evidence/ops.ts";
import type { Label } from "../policy/types.ts";

/** One thing that must hold of the join of `sources`. */
export type Condition = { sources: Term } & (
  | { kind: "below"; target: Shadow }
  | { kind: "passes"; bound: Label }
  | { kind: "covered"; slot: Slot }
  | { kind: "settled"; site: SiteKey }
);

/** A longer loop spends little of its time on labels, compared with what its conditions would cost to find. */
const MAX_OPERATIONS = 400;

/** Nothing if the loop has no labels to settle, or cannot. */
export function conditionsOf(
  { lists }: FnEvidence,
  extent: LoopExtent,
  readsOf: (site: SiteKey) => Slot,
): Condition[] | undefined {
  const ops = opsIn(lists.slice(extent.repeat, extent.end));
  if (ops.length > MAX_OPERATIONS || ops.every(({ op }) => op === "give") || ops.some(({ op }) => op === "admit"))
    return undefined;
  const fresh = startedBy(ops);
  const header = startedBy(opsIn(lists.slice(extent.start, extent.repeat)));
  const feeds = feedsOf(ops, readsOf);
  const trace = (term: Term): Term => {
    const reached = new Set(term);
    for (const atom of reached)
      if (fresh.has(atom) || header.has(atom)) for (const fed of feeds.get(atom) ?? NONE) reached.add(fed);
    return [...reached].filter((atom) => !fresh.has(atom));
  };

  const conditions: Condition[] = [];
  for (const [target, fed] of feeds) {
    if (fresh.has(target) || header.has(target)) continue;
    conditions.push({ kind: "below", target: target as Shadow, sources: trace(fed).filter((atom) => atom !== target) });
  }
  const raised = new Map<Slot, Term>();
  for (const op of ops) {
    if (op.op === "raise") raised.set(op.slot, join(raised.get(op.slot) ?? NONE, op.value));
    if (op.op === "check") conditions.push({ kind: "passes", bound: op.bounds[0], sources: trace(op.value) });
    if (op.op === "call" || op.op === "open")
      conditions.push({ kind: "settled", site: op.site, sources: trace(givenBy(op)) });
  }
  for (const [slot, value] of raised) conditions.push({ kind: "covered", slot, sources: trace(value) });
  return conditions.filter(({ kind, sources }) => kind === "settled" || sources.length > 0);
}

const givenBy = (op: Op): Term => (op.op === "call" ? join(op.pc, ...op.args) : NONE);

const startedBy = (ops: Op[]): Set<Atom> =>
  new Set(ops.flatMap((op) => ((op.op === "set" || op.op === "close") && op.target ? [op.target] : [])));

/** What flows into each shadow. A call's result may be anything that the callee is given or reads. */
function feedsOf(ops: Op[], readsOf: (site: SiteKey) => Slot): Map<Atom, Term> {
  const feeds = new Map<Atom, Term>();
  const given = new Map(ops.flatMap((op) => (op.op === "call" ? [[op.site, join(...op.args)] as const] : [])));
  for (const op of ops) {
    if (op.op === "set" || op.op === "refine") feeds.set(op.target, join(feeds.get(op.target) ?? NONE, op.value));
    if (op.op === "close" && op.target) feeds.set(op.target, join(given.get(op.site) ?? NONE, [readsOf(op.site)]));
  }
  return feeds;
}
