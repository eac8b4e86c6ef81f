// The analysis, in layers that each import only earlier ones: labels, solver, heap, graph, operations, builtins,
// constraints, results.

import type { CompileOptions } from "../api.ts";
import { isAsyncCall } from "../core/nodes.ts";
import type { Program } from "../core/tree.ts";
import { nodesOf } from "../core/walk.ts";
import type { Diagnostics } from "../diagnostics/diagnostic.ts";
import { flexibilityTest } from "./builtins/flexibility.ts";
import { library, outline } from "./builtins/library.ts";
import { constrainContext } from "./constraints/index.ts";
import type { Setting } from "./constraints/visitor.ts";
import { efforts, type Effort } from "./effort.ts";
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

/** What the text shows. */
interface Survey {
  nodes: number;
  hasSetters: boolean;
  flexible: boolean;
  /** Whether a `catch` may receive the engine's own errors. */
  mishaps: boolean;
}

interface Attempt extends Survey, Effort {
  selfCheck?: boolean;
}

interface Outcome {
  setting: Setting;
  /** False if the allowance of work ran out. */
  solved: boolean;
}

export function analyse(
  program: Program,
  diagnostics: Diagnostics,
  { selfCheck, coarse = false }: CompileOptions = {},
): Analysis | undefined {
  const found = survey(program);
  const ladder = efforts(program, found.nodes, coarse);
  for (let effort = ladder.next(); !effort.done;) {
    const { setting, solved } = solveCatching(program, { ...found, ...effort.value, selfCheck });
    if (solved) {
      const { traps, refusals, warnings } = setting.verdicts;
      for (const { refusal, at } of traps) diagnostics.refuse(refusal!, at);
      for (const [{ at }, refusal] of [...refusals, ...warnings]) diagnostics.refuse(refusal, at);
      return diagnostics.failed ? undefined : summarise(program, setting);
    }
    effort = ladder.next(setting);
  }
  diagnostics.report("analysis-limit", program.main.at, {});
  return undefined;
}

/** Handlers get no engine errors if they would be refused for one, as for `error.stack`, or if one could blur their keys. */
function solveCatching(program: Program, attempt: Attempt): Outcome {
  const outcome = solve(program, attempt);
  if (!attempt.mishaps) return outcome;
  const without = (): Outcome => solve(program, { ...attempt, mishaps: false });
  if (!outcome.solved) return attempt.flat || program.files.some(({ dependency }) => dependency) ? outcome : without();
  const { refusals, blursHandler, hasUnknownKey, failsUnmarked } = outcome.setting.verdicts;
  if (failsUnmarked || (blursHandler && hasUnknownKey && !attempt.flat)) return without();
  if (refusals.length === 0) return outcome;
  const refused = ({ setting }: Outcome): number => new Set(setting.verdicts.refusals.map(([{ key }]) => key)).size;
  const other = without();
  return other.solved && refused(other) < refused(outcome) ? other : outcome;
}

function solve(program: Program, attempt: Attempt): Outcome {
  const { copies, work, hasSetters, coarse, mishaps, selfCheck } = attempt;
  const heap = new Heap(new Solver(work), new Cells(), outline, attempt.flexible, attempt);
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
    lookups: new Map(),
    observations: selfCheck ? new Map() : undefined,
  };
  try {
    admitFailures(setting);
    setting.verdicts.pronounce();
    return { setting, solved: true };
  } catch (error) {
    if (error instanceof Exhausted) return { setting, solved: false };
    if (!(error instanceof Crowded)) throw error;
    // The first crowded port turns coarse, and then all do.
    return solve(program, {
      ...attempt,
      work: heap.solver.allowance,
      coarse: coarse.length > 0 ? program.ports : [error.port],
    });
  }
}

/** Looks at all the code, reachable or not. */
function survey(program: Program): Survey {
  const found = { nodes: 0, hasSetters: false, flexible: false, mishaps: false };
  const entries = new Set(program.entries.map(({ fn }) => fn));
  const flexes = flexibilityTest();
  for (const fn of program.functions) {
    nodesOf(fn).forEach((node) => {
      if (node.type !== "Cast") found.nodes++;
      const members = node.type === "Object" ? node.properties : node.type === "Class" ? node.members : undefined;
      found.flexible ||= flexes(node);
      found.hasSetters ||= members?.some((member) => "kind" in member && member.kind === "set") ?? false;
      found.mishaps ||= node.type === "Try" && !entries.has(fn);
      found.mishaps ||= fn.async === true || (node.type === "Global" ? node.name === "Promise" : isAsyncCall(node));
    });
  }
  return found;
}
