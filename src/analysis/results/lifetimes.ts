import type { Binding, Fn, Program } from "../../core/tree.ts";
import { nodesOf } from "../../core/walk.ts";
import type { CallGraph } from "../graph/calls.ts";
import { Context } from "../graph/nodes.ts";
import type { Heap } from "../heap/heap.ts";
import { TIMING } from "../heap/keys.ts";
import type { HeapObject, Values } from "../heap/object.ts";
import type { Ports } from "../heap/ports.ts";
import { isObject } from "../heap/values.ts";
import type { Cell } from "../labels/cell.ts";

/** The cells of whatever may outlive an exported call: all that the top level's variables and the inputs can reach. */
export function lastingCells(program: Program, heap: Heap, graph: CallGraph, ports: Ports): Set<Cell> {
  const cells = new Set([heap.realm.randomness]);
  const reached = new Set<HeapObject | Context>([graph.main]);
  const reach = (values: Values): void => values.items.forEach((value) => isObject(value) && reached.add(value));
  for (const [port, { root }] of ports.opened) {
    if (port.kind !== "input") continue;
    cells.add(root.cell);
    reach(root.values);
  }
  // A closure keeps only the variables that it mentions, not all those of the call that made it.
  const kept = new Set<Binding>();
  const free = freeVariables(program.functions);
  const keep = (scope: Context, variable: Binding): void => {
    const [cell, values] = [scope.captured?.get(variable), scope.variables.get(variable)];
    if (cell) cells.add(cell);
    if (values) reach(values);
  };
  for (const holder of reached) {
    if (holder instanceof Context) {
      for (const [variable, values] of holder.variables) {
        if ("type" in variable) reach(values);
        else if (holder === graph.main ? variable.captured : kept.has(variable)) keep(holder, variable);
      }
      for (const parent of holder.parents.items) reached.add(parent);
      continue;
    }
    // A suspended generator holds values that are in no variable.
    if (holder.kind === "generator") return new Set(heap.cells.all.filter(({ fansOut }) => !fansOut));
    // Waiting for it may move the clock of a later call.
    if (holder.kind === "promise" && graph.hasTimers) holder.field(TIMING).cell.leadTo(graph.clock);
    cells.add(holder.shape);
    reach(holder.prototypes);
    if (holder.callable?.kind === "closure") {
      reached.add(graph.contexts[holder.callable.scope]);
      for (const variable of free.get(holder.callable.fn) ?? []) {
        if (kept.has(variable)) continue;
        kept.add(variable);
        for (const scope of graph.contextsOf.get(variable.owner) ?? []) if (reached.has(scope)) keep(scope, variable);
      }
    }
    if (holder.buffer) reached.add(holder.buffer);
    for (const { cell, values, accessors } of holder.fields.values()) {
      cells.add(cell);
      reach(values);
      for (const { fn } of accessors?.items ?? []) reached.add(fn);
    }
  }
  return cells;
}

/** For each function, the variables of the functions around it that it mentions, or that its own inner functions do. */
function freeVariables(functions: Fn[]): Map<Fn, Set<Binding>> {
  const free = new Map(functions.map((fn) => [fn, new Set<Binding>()]));
  for (const fn of functions) {
    for (const node of nodesOf(fn)) {
      const variable = node.type === "SuperCall" ? node.this : "binding" in node ? node.binding : undefined;
      if (!variable || variable.owner.kind === "main") continue;
      for (let inner: Fn | undefined = fn; inner && inner !== variable.owner; inner = inner.parent)
        free.get(inner)!.add(variable);
    }
  }
  return free;
}

/** The functions that nothing ever holds, which can therefore run only within the operation that they are written in. */
export function nonEscapingFunctions(program: Program, heap: Heap, graph: CallGraph): Set<Fn> {
  const nonEscaping = new Set(program.functions.filter(({ kind }) => kind === "arrow"));
  const hold = ({ items }: Values): void => {
    for (const value of items)
      if (isObject(value) && value.callable?.kind === "closure") nonEscaping.delete(value.callable.fn);
  };
  for (const { variables, returns, exit } of graph.contexts) {
    for (const values of variables.values()) hold(values);
    hold(returns);
    hold(exit.values);
  }
  for (const { fields } of heap.objects) for (const { values } of fields.values()) hold(values);
  return nonEscaping;
}
