import type { Fn, Program } from "../../core/tree.ts";
import type { Setting } from "../constraints/visitor.ts";
import type { Heap } from "../heap/heap.ts";
import { findIndirect } from "./conventions.ts";
import { assumedAbsent, seesFloatBits } from "./engine.ts";
import { findThrows } from "./exceptions.ts";
import { lastingCells, nonEscapingFunctions } from "./lifetimes.ts";
import type { Analysis } from "./model.ts";
import { portSummaries } from "./ports.ts";
import { predictionsOf } from "./predictions.ts";
import { vacantVariables } from "./traps.ts";
import { wire } from "./wiring.ts";

/** Reads off the solved constraints all that later stages need. */
export function summarise(program: Program, { heap, graph, ports, verdicts, observations }: Setting): Analysis {
  const indirect = findIndirect(graph);
  findThrows(graph);
  return {
    program,
    cells: heap.cells,
    ...wire(graph, heap.cells, indirect),
    ports: portSummaries(ports),
    excludedKeys: ports.excludedKeys,
    assumedAbsent: assumedAbsent(heap, verdicts.unguarded),
    indirect,
    nonEscaping: nonEscapingFunctions(program, heap, graph),
    printed: printedFunctions(heap),
    lasting: program.entries.length > 0 ? lastingCells(program, heap, graph, ports) : new Set(),
    vacant: vacantVariables(graph, indirect),
    seesFloatBits: seesFloatBits(heap),
    predictions: observations && predictionsOf(observations, graph),
  };
}

function printedFunctions({ objects }: Heap): Set<Fn> {
  const printed = new Set<Fn>();
  for (const { callable, summaries } of objects)
    if (callable?.kind === "closure" && summaries?.text) printed.add(callable.fn);
  return printed;
}
