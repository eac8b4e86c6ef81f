// The analysis, in layers that each import only earlier ones: labels, solver, heap, graph, operations, builtins,
// constraints, results.

import { isAsyncCall } from "../core/nodes.ts";
import type { Port, Program } from "../core/tree.ts";
import { nodesOf } from "../core/walk.ts";
import type { Diagnostics } from "../diagnostics/diagnostic.ts";
import { flexibilityTest } from "./builtins/flexibility.ts";
import { library, outline } from "./builtins/library.ts";
import { constrainContext } from "./constraints/index.ts";
import type { Setting } from "./constraints/visitor.ts";
import { CallGraph } from "./graph/calls.ts";
import { Crowded } from "./heap/data.ts";
import { Heap } from "./heap/heap.ts";
import { Ports } from "./heap/ports.ts";
import { Cells } from "./labels/cell.ts";
import { receiveMishaps } from "./operations/errors.ts";
import { Verdicts } from "./operations/verdicts.ts";
import { admitFailures } from "./results/exceptions.ts";
import { summarise } from "./results/index.ts";
import type { Analysis } from "./results/model.ts";
import { Exhausted, Solver } from "./solver/solver.ts";

const analysisLimits = {
  /** Nodes that may be analysed again for further calling contexts. */
  copies: 20_000,
  /** Solver steps: so many, and so many more for each node of the program. */
  work: 5_000_000,
  workPerNode: 200,
} as const;

/** What the text shows. */
interface Survey {
  nodes: number;
  hasSetters: boolean;
  flexible: boolean;
  catches: boolean;
}

interface Attempt extends Survey {
  copies: number;
  work: number;
  /** The ports whose data is modelled by few objects. */
  coarse: Port[];
  /** Whether a `catch` may receive the engine's own errors. */
  mishaps: boolean;
  selfCheck: boolean;
}

export function analyse(program: Program, diagnostics: Diagnostics, selfCheck = false): Analysis | undefined {
  const found = survey(program);
  const { nodes, catches } = found;
  const work = analysisLimits.work + analysisLimits.workPerNode * nodes;
  // Fewer contexts are less permissive, but still sound.
  for (const copies of [analysisLimits.copies, 0]) {
    const attempt = { ...found, copies, work, coarse: copies > 0 ? [] : program.ports, selfCheck };
    const solved = catches ? solveCatching(program, attempt) : solve(program, { ...attempt, mishaps: false });
    if (!solved) continue;
    const { traps, refusals } = solved.verdicts;
    for (const { refusal, at } of traps) diagnostics.refuse(refusal!, at);
    for (const [{ at }, refusal] of refusals) diagnostics.refuse(refusal, at);
    return diagnostics.failed ? undefined : summarise(program, solved);
  }
  diagnostics.report("analysis-limit", program.main.at, {});
  return undefined;
}

/** Handlers get no engine errors if they would be refused for one, as for `error.stack`, or if one could blur their keys. */
function solveCatching(program: Program, attempt: Omit<Attempt, "mishaps">): Setting | undefined {
  const solved = solve(program, { ...attempt, mishaps: true });
  const without = (): Setting | undefined => solve(program, { ...attempt, mishaps: false });
  if (!solved) return without();
  const { refusals, blursHandler, hasUnknownKey, failsUnmarked } = solved.verdicts;
  if (failsUnmarked || (blursHandler && hasUnknownKey)) return without();
  if (refusals.length === 0) return solved;
  const refused = ({ verdicts }: Setting): number => new Set(verdicts.refusals.map(([{ key }]) => key)).size;
  const other = without();
  return other && refused(other) < refused(solved) ? other : solved;
}

/** Nothing if the allowance of work runs out. */
function solve(program: Program, attempt: Attempt): Setting | undefined {
  const { copies, work, hasSetters, coarse, mishaps, selfCheck } = attempt;
  const heap = new Heap(new Solver(work), new Cells(), outline, attempt.flexible);
  try {
    const setting: Setting = {
      heap,
      graph: new CallGraph(program, heap, copies, (context) => constrainContext(setting, context)),
      ports: new Ports(heap, program.policy.lattice.top, coarse),
      verdicts: new Verdicts(),
      library,
      hasSetters,
      mishaps: mishaps ? (caught) => receiveMishaps(heap, setting.verdicts, caught) : undefined,
      catches: mishaps ? program.policy.catches : 0,
      closesIterators: program.closesIterators ?? false,
      reaches: new Map(),
      observations: selfCheck ? new Map() : undefined,
    };
    admitFailures(setting);
    setting.verdicts.pronounce();
    return setting;
  } catch (error) {
    if (error instanceof Exhausted) return undefined;
    if (!(error instanceof Crowded)) throw error;
    // The first crowded port turns coarse, and then all do.
    return solve(program, { ...attempt, coarse: coarse.length > 0 ? program.ports : [error.port] });
  }
}

/** Looks at all the code, reachable or not. */
function survey(program: Program): Survey {
  const found = { nodes: 0, hasSetters: false, flexible: false, catches: false };
  const entries = new Set(program.entries.map(({ fn }) => fn));
  const flexes = flexibilityTest();
  for (const fn of program.functions) {
    nodesOf(fn).forEach((node) => {
      if (node.type !== "Cast") found.nodes++;
      const members = node.type === "Object" ? node.properties : node.type === "Class" ? node.members : undefined;
      found.flexible ||= flexes(node);
      found.hasSetters ||= members?.some((member) => "kind" in member && member.kind === "set") ?? false;
      found.catches ||= node.type === "Try" && !entries.has(fn);
      found.catches ||= fn.async === true || (node.type === "Global" ? node.name === "Promise" : isAsyncCall(node));
    });
  }
  return found;
}
