// Settling. Labels only rise, so they soon stop changing. Once no flow that a call or a loop could make would raise
// anything or fail a check, its plain copy does exactly what the monitored one would.

import type { Context } from "../analysis/context.ts";
import type { Analysis } from "../analysis/index.ts";
import type { SiteKey } from "../analysis/site.ts";
import type { Fn, ForEach, Loop } from "../core/tree.ts";
import { siteOf, type FnEvidence, type LoopExtent } from "../evidence/ops.ts";
import { withCallers, type Residue } from "./erase.ts";
import { conditionsOf, type Condition } from "./loops.ts";
import { Summaries, type Callees } from "./summaries.ts";

/** Each copy of a body copies the functions inside it, so those with deep nests of functions get none. */
const MAX_NESTED_FUNCTIONS = 3;
/** Only so many of the innermost loops of a nest get a plain copy. */
const MAX_NESTED_LOOPS = 3;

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
  copied: Set<Fn>;
  calleesOf(context: Context, site: SiteKey): Callees | undefined;
}

export const NO_SETTLEMENT: Settlement = {
  calls: new Set(),
  loops: new Map(),
  copied: new Set(),
  calleesOf: () => undefined,
};

export function settle(analysis: Analysis, residue: Residue): Settlement {
  const { world } = analysis;
  const { functions } = residue.evidence;
  const watchedAt = (site: SiteKey): Fn[] =>
    [...(world.facts.get(site)!.callees ?? [])].filter((fn) => functions.has(fn));
  const heights = nestingHeights(world.program.functions);
  const isPinned = ({ fn, lists }: FnEvidence): boolean =>
    heights.get(fn)! > MAX_NESTED_FUNCTIONS || lists.some((ops) => ops.some(({ op }) => op === "admit"));
  const pinned = withCallers(
    analysis,
    [...functions.values()].filter(isPinned).map(({ fn }) => fn),
  );
  const isFree = (site: SiteKey): boolean => !watchedAt(site).some((fn) => pinned.has(fn));
  const summaries = new Summaries(analysis, residue, pinned);

  const settlement: Settlement = {
    calls: new Set(),
    loops: new Map(),
    copied: new Set(),
    calleesOf: (context, site) => summaries.at(context, site),
  };
  const copy = (site: SiteKey): void => watchedAt(site).forEach((fn) => settlement.copied.add(fn));
  for (const evidence of functions.values()) {
    for (const op of evidence.lists.flat()) {
      // An exception would skip the end of the plain stretch.
      if (op.op !== "close" || !isCall(op.site) || world.facts.get(op.site)!.throws || !isFree(op.site)) continue;
      settlement.calls.add(op.site);
      copy(op.site);
    }
    if (heights.get(evidence.fn)! > MAX_NESTED_FUNCTIONS) continue;
    for (const [node, extent] of innerLoops(evidence)) {
      const sites = evidence.lists.slice(extent.repeat, extent.end).flatMap((ops) => ops.flatMap(siteOf));
      // The engine would go on calling an iterator of the program's between plain turns.
      if (!sites.every(isFree) || (node.type === "ForEach" && world.facts.get(node)!.callees)) continue;
      const conditions = conditionsOf(evidence, extent, (site) => summaries.readsSlot(evidence, site));
      if (!conditions) continue;
      settlement.loops.set(node, { conditions, calls: sites.some((site) => watchedAt(site).length > 0) });
      sites.forEach(copy);
    }
  }
  for (const fn of settlement.copied) functions.get(fn)!.lists.forEach((ops) => ops.flatMap(siteOf).forEach(copy));
  return settlement;
}

const isCall = (site: SiteKey): boolean => "type" in site && (site.type === "Call" || site.type === "New");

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
