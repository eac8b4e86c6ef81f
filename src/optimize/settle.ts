// Settling. Labels only rise, so they soon stop changing. Once no flow that a call or a loop could make would raise
// anything or fail a check, its plain copy does exactly what the monitored one would.

import type { SiteKey } from "../analysis/graph/facts.ts";
import type { Analysis, ContextSummary } from "../analysis/results/model.ts";
import { pauses } from "../core/nodes.ts";
import type { Fn, ForEach, Loop } from "../core/tree.ts";
import { walk } from "../core/walk.ts";
import type { Span } from "../diagnostics/source.ts";
import { sitesIn, type FnEvidence, type LoopExtent, type Slot } from "../evidence/ops.ts";
import { withCallers, type Residue } from "./erase.ts";
import { formsOf, type Form } from "./forms.ts";
import { conditionsOf, type Condition } from "./loops.ts";
import { Summaries, type Callees } from "./summaries.ts";

/** Each copy of a body copies the functions inside it, so those with deep nests of functions get none. */
const MAX_NESTED_FUNCTIONS = 3;
/** Only so many of the innermost loops of a nest get a plain copy. */
const MAX_NESTED_LOOPS = 3;

const MAX_BRIEF_OPERATIONS = 24;

export interface SettledLoop {
  conditions: Condition[];
  /** Whether it calls a watched function, which must then be told to run plain. */
  calls: boolean;
}

export interface Settlement {
  /** The calls that run plain once settled. */
  calls: Set<SiteKey>;
  loops: Map<Loop | ForEach, SettledLoop>;
  /** The watched functions that need a plain body too. */
  copied: Map<Fn, Form>;
  calleesOf(context: ContextSummary, site: SiteKey): Callees | undefined;
}

export const NO_SETTLEMENT: Settlement = {
  calls: new Set(),
  loops: new Map(),
  copied: new Map(),
  calleesOf: () => undefined,
};

export function settle(analysis: Analysis, residue: Residue): Settlement {
  const { facts, program, printed } = analysis;
  const { functions } = residue.evidence;
  const watchedAt = (site: SiteKey): Fn[] => (facts.get(site)!.callees ?? []).filter((fn) => functions.has(fn));
  const heights = nestingHeights(program.functions);
  // Two copies of a function that is turned into text would be laid out differently, and so tell whether the code
  // around it had settled, which can hang on a secret when another lies above it.
  const enclosing = new Set([...printed].flatMap(({ parent }) => parent ?? []));
  for (const { parent } of enclosing) if (parent) enclosing.add(parent);
  const isPinned = ({ fn, lists }: FnEvidence): boolean =>
    // Other tasks raise labels while it is paused, and the work that it leaves must be watched whenever that runs.
    fn.async ||
    fn.generator ||
    sitesIn(lists).some((site) => facts.get(site)!.waits) ||
    enclosing.has(fn) ||
    heights.get(fn)! > MAX_NESTED_FUNCTIONS ||
    lists.some((ops) => ops.some(({ op }) => op === "admit"));
  const pinned = withCallers(
    analysis,
    [...functions.values()].filter(isPinned).map(({ fn }) => fn),
  );
  const isFree = (site: SiteKey): boolean => !facts.get(site)!.waits && !watchedAt(site).some((fn) => pinned.has(fn));
  const brief = briefFunctions(functions, watchedAt, (site) => facts.get(site)!.callsBack);
  const isWorthTesting = (site: SiteKey): boolean =>
    watchedAt(site).some((fn) => facts.get(site)!.callsBack || !brief.has(fn));

  const calls = new Set<SiteKey>();
  const loops: Settlement["loops"] = new Map();
  const tested = new Set<SiteKey>();
  const readSlots: [FnEvidence, Slot, SiteKey][] = [];
  for (const evidence of functions.values()) {
    for (const site of sitesIn(evidence.lists)) {
      // An exception would skip the end of the plain stretch.
      if (isCall(site) && !facts.get(site)!.throws && isFree(site) && isWorthTesting(site)) calls.add(site);
    }
    if (heights.get(evidence.fn)! > MAX_NESTED_FUNCTIONS) continue;
    const readsOf = (site: SiteKey): Slot => {
      const slot: Slot = { kind: "slot", index: evidence.slots.length };
      evidence.slots.push(slot);
      readSlots.push([evidence, slot, site]);
      return slot;
    };
    for (const [node, extent] of innerLoops(evidence)) {
      const sites = sitesIn(evidence.lists.slice(extent.repeat, extent.end));
      // The engine would go on calling an iterator of the program's between plain turns.
      if (!sites.every(isFree) || (node.type === "ForEach" && facts.get(node)!.callees)) continue;
      if (enclosing.has(evidence.fn) && [...printed].some(({ at }) => isWithin(at, node.at))) continue;
      if ((evidence.fn.async || evidence.fn.generator) && mayPause(node)) continue;
      const conditions = conditionsOf(evidence, extent, readsOf);
      if (!conditions) continue;
      loops.set(node, { conditions, calls: sites.some((site) => watchedAt(site).length > 0) });
      for (const site of sites) tested.add(site);
    }
  }
  for (const site of calls) tested.add(site);
  const copied = new Set<Fn>();
  const copyCallees = (site: SiteKey): void => watchedAt(site).forEach((fn) => copied.add(fn));
  tested.forEach(copyCallees);
  for (const fn of copied) sitesIn(functions.get(fn)!.lists).forEach(copyCallees);
  const summaries = new Summaries(analysis, residue, tested, copied);
  for (const [evidence, slot, site] of readSlots) summaries.fill(evidence, slot, site);
  return {
    calls,
    loops,
    copied: formsOf(analysis, copied),
    calleesOf: (context, site) => summaries.at(context, site),
  };
}

function mayPause(loop: Loop | ForEach): boolean {
  let found = false;
  walk([loop], (node) => (found ||= pauses(node)));
  return found;
}

const isWithin = (inner: Span, outer: Span): boolean =>
  inner.file === outer.file && inner.start >= outer.start && inner.end <= outer.end;

const isCall = (site: SiteKey): boolean => "type" in site && (site.type === "Call" || site.type === "New");

/** The functions that make too few label operations, callees included, to be worth a test at each call. */
function briefFunctions(
  functions: Map<Fn, FnEvidence>,
  calleesAt: (site: SiteKey) => Fn[],
  repeats: (site: SiteKey) => boolean,
): Set<Fn> {
  const costs = new Map<Fn, number>();
  // Each call adds to the cost, so a deeper chain of calls is too costly whatever it holds.
  const costOf = (fn: Fn, allowance: number): number => {
    if (costs.has(fn)) return costs.get(fn)!;
    const { lists, loops } = functions.get(fn)!;
    const sites = sitesIn(lists);
    let cost = loops.size > 0 || sites.some(repeats) ? Infinity : lists.reduce((sum, ops) => sum + ops.length, 0);
    for (const site of cost <= allowance ? sites : [])
      for (const callee of calleesAt(site)) if (cost <= allowance) cost += costOf(callee, allowance - cost);
    return cost;
  };
  for (const fn of functions.keys()) costs.set(fn, costOf(fn, MAX_BRIEF_OPERATIONS));
  return new Set([...functions.keys()].filter((fn) => costs.get(fn)! <= MAX_BRIEF_OPERATIONS));
}

/** How many levels of functions lie inside each. */
function nestingHeights(functions: Fn[]): Map<Fn, number> {
  const heights = new Map(functions.map((fn) => [fn, 0]));
  for (const fn of functions) {
    for (let inner = fn; inner.parent && heights.get(inner.parent)! <= heights.get(inner)!; inner = inner.parent) {
      heights.set(inner.parent, heights.get(inner)! + 1);
    }
  }
  // The top level is never copied as a whole, and its loops seldom hold its deepest functions.
  for (const fn of functions) if (fn.kind === "main") heights.set(fn, 0);
  return heights;
}

/** Loops are listed as they end, so those inside one come just before it. */
function innerLoops({ loops }: FnEvidence): [Loop | ForEach, LoopExtent][] {
  const open: { start: number; height: number }[] = [];
  return [...loops].filter(([, { start }]) => {
    let height = 1;
    while (open.length > 0 && open.at(-1)!.start >= start) height = Math.max(height, open.pop()!.height + 1);
    open.push({ start, height });
    return height <= MAX_NESTED_LOOPS;
  });
}
