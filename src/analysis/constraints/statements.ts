import type { ForEach, Statement, Try } from "../../core/tree.ts";
import type { Handler } from "../graph/nodes.ts";
import type { Value } from "../heap/object.ts";
import { NOTHING, STRINGS } from "../heap/values.ts";
import { deepLabel } from "../operations/conversions.ts";
import { flow } from "../operations/flow.ts";
import { iterate } from "../operations/iteration.ts";
import { shapeOf } from "../operations/reads.ts";
import { repeated } from "../operations/sequences.ts";
import { SetVar } from "../solver/set.ts";
import { closureOf } from "./literals.ts";
import type { Visitor } from "./visitor.ts";

export function constrainAll(v: Visitor, body: Statement[]): void {
  v.heap.solver.spend(body.length);
  for (const node of body) constrain(v, node);
}

function constrain(v: Visitor, node: Statement): void {
  switch (node.type) {
    case "Evaluate":
      return void v.values(node.expression);
    case "Declare":
      return v.write(node.binding, node.value ? v.values(node.value) : NOTHING, node.at);
    case "FunctionDeclaration":
      return v.write(node.binding, SetVar.of<Value>(closureOf(v, node.fn)), node.at);
    case "Block":
      return constrainAll(v, node.body);
    case "If":
      v.values(node.test);
      constrainAll(v, node.consequent);
      return constrainAll(v, node.alternate);
    case "Loop":
      constrainAll(v, node.init);
      for (const part of [node.test, node.update]) if (part) v.values(part);
      return constrainAll(v, node.body);
    case "ForEach":
      return constrainForEach(v, node);
    case "Switch":
      v.values(node.discriminant);
      for (const { test, body } of node.cases) {
        if (test) v.values(test);
        constrainAll(v, body);
      }
      return;
    case "Jump":
      return;
    case "Return":
      return node.value && v.values(node.value).into(v.context.returns);
    case "Throw": {
      const thrown = v.operand(node.value, 0);
      const op = v.operation(node, node.at);
      thrown.values.into(v.handler.values);
      op.raise(0, v.handler.cell);
      op.site.shown = deepLabel(op, thrown, false);
      return;
    }
    case "Try":
      return constrainTry(v, node);
  }
}

function constrainForEach(v: Visitor, node: ForEach): void {
  const source = v.operand(node.source, 0);
  const values = v.perform(node, node.at, (op) => {
    const items =
      node.kind === "of" ? iterate(op, source, "for…of") : repeated(flow(STRINGS), shapeOf(op, source, false));
    op.site.turns = items.count;
    return items.from(0);
  });
  v.write(node.binding, values, node.at);
  constrainAll(v, node.body);
}

function reachOf({ setting: { reaches, graph }, context, handler }: Visitor, node: Try): Handler["reach"] {
  if (!reaches.has(node)) reaches.set(node, { audience: node.closing ? 0 : graph.entries.has(context) ? 1 : 2 });
  if (node.closing) graph.closings.push([reaches.get(node)!, handler.reach, context]);
  return reaches.get(node)!;
}

function constrainTry(v: Visitor, node: Try): void {
  const { heap, setting } = v;
  const outer = v.handler;
  const reach = reachOf(v, node);
  const handlers = (v.context.caught ??= new Map());
  const failing = (): Handler["failing"] => (setting.catches ? v.failing() : undefined);
  const passing = node.finalizer ? { ...outer, reach, failing: failing() } : outer;
  if (node.finalizer) handlers.set(node.finalizer, passing);
  if (node.finalizer) passing.failing?.capped.leadTo(outer.failing!.raw);
  const catching = node.handler && {
    values: heap.values(),
    cell: heap.cells.cell(),
    caught: true,
    reach,
    failing: failing(),
  };
  v.handler = catching ?? passing;
  constrainAll(v, node.block);
  if (catching) {
    const { binding, body } = node.handler!;
    handlers.set(node, catching);
    if (binding) setting.mishaps?.(catching.values);
    catching.failing?.capped.leadTo(catching.cell);
    v.handler = passing;
    if (binding) v.write(binding, catching.values, node.at);
    constrainAll(v, body);
  }
  v.handler = outer;
  if (node.finalizer) constrainAll(v, node.finalizer);
}
