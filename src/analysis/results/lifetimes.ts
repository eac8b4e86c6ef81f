import type { Fn } from "../../core/tree.ts";
import type { Cell } from "../cell.ts";
import { Context } from "../context.ts";
import type { HeapObject } from "../heap/object.ts";
import { isObject, type Values } from "../heap/values.ts";
import type { World } from "../world.ts";

/** The cells of whatever may outlive an exported call: all that the top level's variables and the inputs can reach. */
export function lastingCells(world: World): Set<Cell> {
  const cells = new Set([world.randomness]);
  const reached = new Set<HeapObject | Context>([world.main]);
  const reach = (values: Values): void => values.items.forEach((value) => isObject(value) && reached.add(value));
  for (const [port, { root }] of world.ports) {
    if (port.kind !== "input") continue;
    cells.add(root.cell);
    reach(root.values);
  }
  for (const holder of reached) {
    if (holder instanceof Context) {
      for (const cell of holder.captured.values()) cells.add(cell);
      for (const [variable, values] of holder.variables) if ("type" in variable || variable.captured) reach(values);
      for (const parent of holder.parents.items) reached.add(parent);
      continue;
    }
    cells.add(holder.shape);
    reach(holder.prototypes);
    if (holder.callable?.kind === "closure") reached.add(holder.callable.scope);
    if (holder.buffer) reached.add(holder.buffer);
    for (const { cell, values, accessors } of holder.fields.values()) {
      cells.add(cell);
      reach(values);
      for (const { fn } of accessors?.items ?? []) reached.add(fn);
    }
  }
  return cells;
}

/** The functions that nothing ever holds, which can therefore run only within the operation that they are written in. */
export function fleetingFunctions(world: World): Set<Fn> {
  const fleeting = new Set(world.program.functions.filter(({ kind }) => kind === "arrow"));
  const hold = ({ items }: Values): void => {
    for (const value of items)
      if (isObject(value) && value.callable?.kind === "closure") fleeting.delete(value.callable.fn);
  };
  for (const { variables, returns, exit } of world.contexts) {
    for (const values of variables.values()) hold(values);
    hold(returns);
    hold(exit.values);
  }
  for (const { fields } of world.objects) for (const { values } of fields.values()) hold(values);
  return fleeting;
}
