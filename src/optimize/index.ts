import type { SiteKey } from "../analysis/graph/facts.ts";
import { Cell } from "../analysis/labels/cell.ts";
import type { Analysis } from "../analysis/results/model.ts";
import type { Diagnostics } from "../diagnostics/diagnostic.ts";
import type { Evidence, Sink } from "../evidence/ops.ts";
import { erase, type Residue } from "./erase.ts";
import { explain } from "./explain.ts";
import { FlowGraph } from "./graph.ts";
import { catchableErrors, quotableThrows, type Influence, type Influences } from "./influence.ts";
import { prove } from "./proof.ts";
import { reportOn, subjectOf, warn, type Report } from "./reports.ts";
import { NO_SETTLEMENT, settle, type Settlement } from "./settle.ts";
import { simplify } from "./simplify.ts";

/** All that the generator needs to know of labels. */
export interface Plan extends Residue {
  analysis: Analysis;
  optimized: boolean;
  settlement: Settlement;
  /** The checks that could fail. */
  reports: Map<Sink | Cell, Report>;
  /** Whether one of those is the static label of a cell. */
  boundsAtRisk: boolean;
  /** For a `throw` whose value may be quoted: the ports on which that hangs. */
  quotable: Influences;
  /** For an operation whose engine errors may be caught: what that hangs on. */
  catchable: Map<SiteKey, Influence>;
}

/** The proof and the explanations are the same with optimisation and without. */
export function planMonitor(
  analysis: Analysis,
  evidence: Evidence,
  optimized: boolean,
  diagnostics: Diagnostics,
): Plan {
  const { program } = analysis;
  const proof = prove(new FlowGraph(analysis, evidence));
  const reports = new Map(
    [...explain(proof)].map(([risk, paths]) => [risk, reportOn(subjectOf(risk), paths, program.policy.lattice)]),
  );
  warn(program, reports, diagnostics);
  const residue = erase(analysis, evidence, proof, optimized);
  // A self-checking build must see each function entered once.
  const settlement = optimized && !analysis.predictions ? settle(analysis, residue) : NO_SETTLEMENT;
  if (optimized) for (const fn of residue.evidence.functions.values()) simplify(fn, settlement);
  return {
    ...residue,
    analysis,
    optimized,
    settlement,
    reports: new Map([...reports].map(([risk, report]) => [subjectOf(risk), report])),
    boundsAtRisk: proof.risks.some(({ check }) => check instanceof Cell),
    quotable: quotableThrows(proof, program.policy.console),
    catchable: catchableErrors(proof, analysis.catches),
  };
}
