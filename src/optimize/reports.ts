import { Cell } from "../analysis/labels/cell.ts";
import type { Program } from "../core/tree.ts";
import { nodesOf } from "../core/walk.ts";
import { catalogue } from "../diagnostics/catalogue.ts";
import { SINK_WORDING, STEP_WORDING } from "../diagnostics/codes/monitor.ts";
import { noteAt, type Diagnostics } from "../diagnostics/diagnostic.ts";
import type { Span } from "../diagnostics/source.ts";
import type { Sink } from "../evidence/ops.ts";
import type { Lattice } from "../policy/types.ts";
import type { Path } from "./explain.ts";
import type { Risk } from "./proof.ts";

/** A check in words. */
export interface Report {
  at: Span;
  code: "stopped-output" | "stopped-assignment" | "stopped-branch" | "stopped-cast";
  sink: string;
  advice: string;
  paths: { path: Path; notes: [Span, string][] }[];
}

function codeOf({ kind, writeSet }: Sink): Report["code"] {
  if (writeSet) return "stopped-branch";
  if (kind === "cast" || kind === "declassify") return "stopped-cast";
  return kind === "variable" || kind === "result" ? "stopped-assignment" : "stopped-output";
}

export function reportOn(subject: Sink | Cell, paths: Path[], lattice: Lattice): Report {
  const { at, code, sink } =
    subject instanceof Cell
      ? ({ at: subject.origin!.at, code: "stopped-assignment", sink: subject.bound!.sink } as const)
      : { at: subject.at, code: codeOf(subject), sink: SINK_WORDING[subject.kind](subject.name) };
  const reused = paths[0]?.steps.findLast((step) => step.again)?.name;
  const noted = paths.map((path) => ({
    path,
    notes: path.steps.map(({ at, how, name }): [Span, string] => [
      at,
      STEP_WORDING[how]({ name, label: path.certain ? lattice.name(path.label) : "" }),
    ]),
  }));
  return { at, code, sink, advice: catalogue[code].advice!({ from: "", to: "", sink, reused }), paths: noted };
}

export const subjectOf = ({ check }: Risk): Sink | Cell => (check instanceof Cell ? check : check.sink);

/** Warns where a static label may reach a lower sink, and lists each `declassify`. */
export function warn(program: Program, reports: Map<Risk, Report>, diagnostics: Diagnostics): void {
  const { lattice } = program.policy;
  for (const [{ bound }, { at, sink, advice, paths }] of reports) {
    const [first] = paths;
    if (!first?.path.certain) continue;
    const notes = [...first.notes.map(([place, message]) => noteAt(place, message)), { message: advice }];
    diagnostics.report(
      "possible-leak",
      at,
      { from: lattice.name(first.path.label), to: lattice.name(bound), sink },
      notes,
    );
  }
  if (program.policy.declassify.length === 0) return;
  for (const fn of program.functions) {
    nodesOf(fn).forEach((node) => {
      if (node.type === "Cast" && node.released && node.label !== "?")
        diagnostics.report("declassified", node.at, { to: lattice.name(node.label) });
    });
  }
}
