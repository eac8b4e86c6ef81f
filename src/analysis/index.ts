import type { Expression, Fn, Port, Program } from "../core/tree.ts";
import { nodesOf } from "../core/walk.ts";
import { Diagnostics } from "../diagnostics/diagnostic.ts";
import { Builtins, isGlobal } from "./builtins/instances.ts";
import type { Cell } from "./cell.ts";
import { valuesOf } from "./constraints/expressions.ts";
import { constrainBody } from "./constraints/statements.ts";
import { Visitor } from "./constraints/visitor.ts";
import { Crowded, Data } from "./heap/data.ts";
import { Exhausted } from "./pool.ts";
import { findIndirect } from "./results/conventions.ts";
import { admitFailures, findThrows } from "./results/exceptions.ts";
import { fleetingFunctions, lastingCells } from "./results/lifetimes.ts";
import { wire } from "./results/wiring.ts";
import { World, type Budget } from "./world.ts";

/** Where every reference may point, and so which cells each operation reads and raises. Annotations play no part. */
export interface Analysis {
  world: World;
  /** The functions that take their labels through cells. */
  indirect: ReadonlySet<Fn>;
  /** The callbacks that cannot outlive the call that they are written in. */
  fleeting: ReadonlySet<Fn>;
  /** The cells that keep their labels from one exported call to the next. */
  lasting: ReadonlySet<Cell>;
}

const analysisLimits = {
  /** Nodes that may be analysed again for further calling contexts. */
  copies: 20_000,
  /** Solver steps: so many, and so many more for each node of the program. */
  work: 5_000_000,
  workPerNode: 200,
} as const;

export function analyse(program: Program, diagnostics: Diagnostics): Analysis | undefined {
  const { nodes, hasSetters } = survey(program, diagnostics);
  const work = analysisLimits.work + analysisLimits.workPerNode * nodes;
  // Fewer contexts are less permissive, but still sound.
  for (const copies of [analysisLimits.copies, 0]) {
    const world = solve(program, { copies, work }, hasSetters, copies > 0 ? [] : program.ports);
    if (!world) continue;
    diagnostics.adopt(world.diagnostics);
    if (diagnostics.failed) return undefined;
    const indirect = findIndirect(world);
    findThrows(world);
    wire(world, indirect);
    return {
      world,
      indirect,
      fleeting: fleetingFunctions(world),
      lasting: program.entries.length > 0 ? lastingCells(world) : new Set(),
    };
  }
  diagnostics.report("analysis-limit", program.main.at, {});
  return undefined;
}

/** The data of the `coarse` ports is modelled by few objects. The first crowded port joins them, and then all do. */
function solve(program: Program, budget: Budget, hasSetters: boolean, coarse: Port[]): World | undefined {
  const world = new World(program, new Diagnostics(), budget, {
    builtins: (owner) => new Builtins(owner),
    constrain: (owner, context) => constrainBody(new Visitor(owner, context, valuesOf)),
    hasSetters,
  });
  for (const port of coarse) world.ports.set(port, Data.entering(world, port, true));
  try {
    admitFailures(world);
  } catch (error) {
    if (error instanceof Exhausted) return undefined;
    if (!(error instanceof Crowded)) throw error;
    return solve(program, budget, hasSetters, coarse.length > 0 ? program.ports : [error.port]);
  }
  for (const verdict of world.verdicts) verdict();
  return world;
}

/** Looks at all the code, reachable or not. */
function survey(program: Program, diagnostics: Diagnostics): { nodes: number; hasSetters: boolean } {
  let nodes = 0;
  let hasSetters = false;
  let probed: Expression | undefined;
  for (const fn of program.functions) {
    nodesOf(fn).forEach((node) => {
      if (node.type !== "Cast") nodes++;
      // Feature detection gives only the name of a type.
      if (node.type === "Unary" && node.operator === "typeof") probed = node.argument;
      if (node.type === "Global" && node !== probed && !isGlobal(node.name))
        diagnostics.report("unknown-global", node.at, { name: node.name });
      const members = node.type === "Object" ? node.properties : node.type === "Class" ? node.members : undefined;
      hasSetters ||= members?.some((member) => "kind" in member && member.kind === "set") ?? false;
    });
  }
  return { nodes, hasSetters };
}
