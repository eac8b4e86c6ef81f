// Which cells and sites the label code will name. Numbers are given out before any code is written, so that cells and
// contexts which the code could not tell apart can share them.

import type { SiteKey } from "../analysis/graph/facts.ts";
import type { Cell } from "../analysis/labels/cell.ts";
import type { ContextSummary } from "../analysis/results/model.ts";
import { distinct } from "../core/lists.ts";
import { sitesIn, termsOf, type FnEvidence, type Slot, type Term } from "../evidence/ops.ts";
import type { Plan } from "../optimize/index.ts";

export type Use = "read" | "write";

/** The cell that takes the label of an indirect function's result. */
export const RESULT = "result";

export interface Usage {
  evidence: FnEvidence;
  cells: [subject: Slot | typeof RESULT, use: Use][];
  sites: SiteKey[];
}

export function usageOf({ analysis, settlement }: Plan, evidence: FnEvidence): Usage {
  const subjects = { read: new Set<Slot>(), write: new Set<Slot | typeof RESULT>() };
  const read = (term: Term): void => {
    for (const atom of term) if (atom.kind === "slot") subjects.read.add(atom);
  };
  const isIndirect = analysis.indirect.has(evidence.fn);
  for (const ops of evidence.lists) {
    for (const op of ops) {
      termsOf(op).forEach(read);
      if (op.op === "raise") subjects.write.add(op.slot);
      if (op.op === "give" && isIndirect && op.value.length > 0) subjects.write.add(RESULT);
    }
  }
  for (const loop of evidence.loops.keys())
    for (const { sources } of settlement.loops.get(loop)?.conditions ?? []) read(sources);
  return {
    evidence,
    cells: (["read", "write"] as const).flatMap((use) =>
      [...subjects[use]].map((subject): Usage["cells"][number] => [subject, use]),
    ),
    sites: distinct(sitesIn(evidence.lists)),
  };
}

export const cellIn = (
  context: ContextSummary,
  frame: (Cell | undefined)[],
  subject: Slot | typeof RESULT,
): Cell | undefined => (subject === RESULT ? context.cells.result : frame[subject.index]);

/** Visits every cell that the code, the records of its sites, or the host boundary may read or raise. */
export function forEachUse(plan: Plan, usages: Usage[], visit: (cell: Cell | undefined, use: Use) => void): void {
  for (const { evidence, cells, sites } of usages) {
    for (const [context, frame] of evidence.frames) {
      for (const [subject, use] of cells) visit(cellIn(context, frame, subject), use);
      for (const site of sites) {
        for (const [from, to] of plan.transfersOf(context, site)) {
          visit(from, "read");
          visit(to, "write");
        }
        const callees = plan.settlement.calleesOf(context, site);
        visit(callees?.reads, "read");
        visit(callees?.writes, "write");
      }
    }
  }
  for (const cell of plan.analysis.cells.all) if (cell.origin?.arriving) visit(cell, "write");
}
