// The analysis, in layers that each import only earlier ones: labels, solver, heap, graph, operations, builtins,
// constraints, results.

import { isAsyncCall } from "../core/nodes.ts";
import type { Expression, Port, Program } from "../core/tree.ts";
import { nodesOf } from "../core/walk.ts";
import { Diagnostics } from "../diagnostics/diagnostic.ts";
import { library, outline } from "./builtins/library.ts";
import { isGlobal } from "./builtins/table.ts";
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
  const found = survey(program, diagnostics);
  const { nodes, catches } = found;
  const work = analysisLimits.work + analysisLimits.workPerNode * nodes;
  // Fewer contexts are less permissive, but still sound.
  for (const copies of [analysisLimits.copies, 0]) {
    const attempt = { ...found, copies, work, coarse: copies > 0 ? [] : program.ports, selfCheck };
    let solved = solve(program, { ...attempt, mishaps: catches });
    if (catches && !(solved && toleratesMishaps(solved))) solved = solve(program, { ...attempt, mishaps: false });
    if (!solved) continue;
    diagnostics.adopt(solved.verdicts.diagnostics);
    return diagnostics.failed ? undefined : summarise(program, solved);
  }
  diagnostics.report("analysis-limit", program.main.at, {});
  return undefined;
}

/** Handlers are given none if they would be refused for one, as for `error.stack`, or if one could blur their keys. */
const toleratesMishaps = ({
  verdicts: { diagnostics, blursHandler, hasUnknownKey, failsUnmarked },
}: Setting): boolean => !diagnostics.failed && !failsUnmarked && !(blursHandler && hasUnknownKey);

/** Nothing if the allowance of work runs out. */
function solve(program: Program, attempt: Attempt): Setting | undefined {
  const { copies, work, hasSetters, coarse, mishaps, selfCheck } = attempt;
  const heap = new Heap(new Solver(work), new Cells(), outline);
  try {
    const setting: Setting = {
      heap,
      graph: new CallGraph(program, heap, copies, (context) => constrainContext(setting, context)),
      ports: new Ports(heap, program.policy.lattice.top, coarse),
      verdicts: new Verdicts(new Diagnostics()),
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
function survey(program: Program, diagnostics: Diagnostics): Survey {
  const found = { nodes: 0, hasSetters: false, catches: false };
  const entries = new Set(program.entries.map(({ fn }) => fn));
  let probed: Expression | undefined;
  for (const fn of program.functions) {
    nodesOf(fn).forEach((node) => {
      if (node.type !== "Cast") found.nodes++;
      // Feature detection gives only the name of a type.
      if (node.type === "Unary" && node.operator === "typeof") probed = node.argument;
      if (node.type === "Global" && node !== probed && !isGlobal(node.name))
        diagnostics.report("unknown-global", node.at, { name: node.name });
      const members = node.type === "Object" ? node.properties : node.type === "Class" ? node.members : undefined;
      found.hasSetters ||= members?.some((member) => "kind" in member && member.kind === "set") ?? false;
      found.catches ||= node.type === "Try" && !entries.has(fn);
      found.catches ||= fn.async === true || (node.type === "Global" ? node.name === "Promise" : isAsyncCall(node));
    });
  }
  return found;
}
