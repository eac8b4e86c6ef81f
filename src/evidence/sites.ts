import type { SiteKey } from "../analysis/graph/facts.ts";
import { PC } from "../analysis/labels/join.ts";
import type { SiteFacts } from "../analysis/results/model.ts";
import type { Span } from "../diagnostics/source.ts";
import type { Builder } from "./builder.ts";
import { decideThrow } from "./decisions.ts";
import { join, NONE, type Op, type Slot, type Term } from "./ops.ts";
import { noteRisk } from "./risks.ts";

export const factsOf = (b: Builder, site: SiteKey): SiteFacts | undefined => b.analysis.facts.get(site);

export const siteSlot = (
  b: Builder,
  site: SiteKey,
  role: "result" | "choice" | "turns" | "escape" | "writes" | "shown",
): Slot => b.slot(site, role, (context) => context.sites.get(site)?.[role]);

export const operandSlot = (b: Builder, site: SiteKey, operand: number): Slot =>
  b.slot(site, operand, (context) => context.sites.get(site)?.operands?.[operand - PC]);

/** The label of the cells that a site reads for that purpose. */
export const resultOf = (b: Builder, site: SiteKey, role: "result" | "choice" | "turns" = "result"): Term =>
  factsOf(b, site)?.[role] ? [siteSlot(b, site, role)] : NONE;

export function writeEffect(b: Builder, site: SiteKey): void {
  if (factsOf(b, site)?.writes) b.effect({ cells: siteSlot(b, site, "writes") });
}

/** The operations that must precede a site: its operands' labels go to their cells, or to its callee. */
export function opening(b: Builder, site: SiteKey, facts: SiteFacts, operands: Term[], at: Span): Op[] {
  const step = { at, how: facts.callees ? "call" : "store" } as const;
  const ops: Op[] = [];
  for (const operand of facts.inputs) {
    const value = operand === PC ? b.fullPc : (operands[operand] ?? NONE);
    if (value.length > 0) ops.push({ op: "raise", slot: operandSlot(b, site, operand), value, step });
  }
  if (facts.callees && !facts.indirect) {
    const callee = operands[0];
    ops.push({
      op: "call",
      site,
      pc: join(b.fullPc, callee),
      args: operands.slice(1),
      floor: join(b.pc, callee),
      step,
    });
  } else if (facts.callees || facts.transfers || facts.waits) ops.push({ op: "open", site, step });
  return ops;
}

export interface Placement {
  /** The list that runs once the operands are evaluated, just before the operation. */
  ahead: () => Op[];
  /** Whether its operations must go there even if nothing could tell the difference. */
  early?: boolean;
}

/**
 * Adds the evidence of an operation whose operands have been walked, and gives the part of its result's label that
 * comes from cells or from a callee. `start` is the builder's noise from before the operands.
 */
export function perform(
  b: Builder,
  site: SiteKey,
  at: Span,
  operands: Term[],
  start: number,
  { ahead, early }: Placement,
): Term {
  const facts = factsOf(b, site);
  const ops = [...noteRisk(b, site, operands, at), ...(facts ? opening(b, site, facts, operands, at) : [])];
  if (ops.length > 0) {
    // Unless code of the program can run or be skipped in between, labels may as well be raised afterwards.
    const mayBeCutShort = facts?.callees || facts?.throws || facts?.waits || b.isExposed;
    const list = b.noise === start ? b.before(site) : early || mayBeCutShort ? ahead() : b.after(site);
    for (const op of ops) list.push(op);
  }
  if (!facts) return NONE;
  writeEffect(b, site);
  let result = resultOf(b, site);
  if (facts.callees) {
    const target = facts.indirect ? undefined : b.shadow("result$");
    b.after(site).push({ op: "close", site, target, step: { at, how: "return" } });
    // Taking in the pc is what lets a call whose inputs are all below the pc run as plain code.
    if (target) result = join(result, [target], b.pc);
  }
  if (facts.throws) decideThrow(b, [b.after(site)], siteSlot(b, site, "escape"), at);
  return result;
}
