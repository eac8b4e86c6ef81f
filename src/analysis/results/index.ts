import type { Fn, Program } from "../../core/tree.ts";
import type { Setting } from "../constraints/visitor.ts";
import type { Heap } from "../heap/heap.ts";
import { OTHERS } from "../heap/keys.ts";
import type { HeapObject } from "../heap/object.ts";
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
export function summarise(program: Program, { heap, graph, ports, verdicts, misuse, observations }: Setting): Analysis {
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
    printed: printedFunctions(heap, misuse),
    lasting: program.entries.length > 0 ? lastingCells(program, heap, graph, ports) : new Set(),
    vacant: vacantVariables(graph, indirect),
    guardedParents: verdicts.guardedParents,
    seesFloatBits: seesFloatBits(heap),
    predictions: observations && predictionsOf(observations, graph),
  };
}

/** A name counts, since a minifier gives each copy of a function another. A misused built-in may quote any class's. */
function printedFunctions({ objects }: Heap, misuse: boolean): Set<Fn> {
  const printed = new Set<Fn>();
  const add = (object?: HeapObject): unknown => object?.callable?.kind === "closure" && printed.add(object.callable.fn);
  for (const object of objects) {
    if (object.summaries?.text || object.views?.has("name") || object.views?.has(OTHERS)) add(object);
    if (misuse) add(object.maker);
  }
  return printed;
}
