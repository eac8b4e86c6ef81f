import { isAsyncCall } from "../../core/nodes.ts";
import type { Fn, Program } from "../../core/tree.ts";
import type { CoreNode } from "../../core/walk.ts";
import type { Setting } from "../constraints/visitor.ts";
import type { Heap } from "../heap/heap.ts";
import { OTHERS } from "../heap/keys.ts";
import type { HeapObject } from "../heap/object.ts";
import { findIndirect } from "./conventions.ts";
import { assumedAbsent, seesFloatBits } from "./engine.ts";
import { exportKinds } from "./exports.ts";
import { exposedFunctions, findThrows, rootedFunctions } from "./handlers.ts";
import { findLeads } from "./leads.ts";
import { lastingCells, nonEscapingFunctions } from "./lifetimes.ts";
import type { Analysis } from "./model.ts";
import { portSummaries } from "./ports.ts";
import { predictionsOf } from "./predictions.ts";
import { reflectionOf } from "./reflection.ts";
import { reaching } from "./tasks.ts";
import { trappedPlaces, vacantVariables } from "./traps.ts";
import { wire } from "./wiring.ts";

/** Reads off the solved constraints all that later stages need. */
export function summarise(program: Program, setting: Setting): Analysis {
  const { heap, graph, ports, verdicts, mishaps, observations } = setting;
  const indirect = findIndirect(graph);
  findThrows(graph);
  const waiting = reaching(graph, ({ facts, key }) => facts.waits && (key as CoreNode).type !== "Yield");
  if (waiting.size > 0) findLeads(graph);
  for (const finish of graph.finishing) finish();
  return {
    program,
    cells: heap.cells,
    ...wire(graph, heap.cells, indirect, mishaps !== undefined),
    order: graph.order,
    waiting,
    callingHost: reaching(graph, ({ key }) => isAsyncCall(key as CoreNode)),
    audiences: new Map([...setting.reaches].map(([node, { audience }]) => [node, audience])),
    exposed: mishaps ? exposedFunctions(graph) : new Set(),
    rooted: rootedFunctions(graph),
    catches: setting.catches,
    ports: portSummaries(ports),
    exportKinds: exportKinds(program, graph),
    excludedKeys: ports.excludedKeys,
    assumedAbsent: assumedAbsent(heap, verdicts.unguarded),
    reflection: reflectionOf(setting),
    indirect,
    nonEscaping: nonEscapingFunctions(program, heap, graph),
    printed: printedFunctions(heap, mishaps !== undefined),
    lasting: program.entries.length > 0 ? lastingCells(program, heap, graph, ports) : new Set(),
    vacant: vacantVariables(graph, indirect),
    trapped: trappedPlaces(verdicts.refusals),
    guardedParents: verdicts.guardedParents,
    seesFloatBits: seesFloatBits(heap),
    predictions: observations && predictionsOf(observations, graph),
  };
}

/** A name counts, since a minifier gives each copy of a function another. An engine's error may quote any class's. */
function printedFunctions({ objects }: Heap, mishaps: boolean): Set<Fn> {
  const printed = new Set<Fn>();
  const add = (object?: HeapObject): unknown => object?.callable?.kind === "closure" && printed.add(object.callable.fn);
  for (const object of objects) {
    if (object.summaries?.text || object.views?.has("name") || object.views?.has(OTHERS)) add(object);
    if (mishaps) add(object.maker);
  }
  return printed;
}
