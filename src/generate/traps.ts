// Traps stand where the analysis predicted nothing, and so gave the code no label and no guard.

import type * as ES from "estree";
import { makesCalls } from "../analysis/results/model.ts";
import type * as Core from "../core/tree.ts";
import { id, literal, placed } from "./es.ts";
import type { Writer } from "./writer.ts";

export function variableOf({ kind, name }: Core.Binding): ES.Expression {
  if (kind === "this") return { type: "ThisExpression" };
  return kind === "new.target" ? { type: "MetaProperty", meta: id("new"), property: id("target") } : id(name);
}

/** For those of these variables, just filled by the engine, that must hold nothing. */
export function trapsOn({ out }: Writer, bindings: (Core.Binding | null | undefined)[]): ES.ExpressionStatement[] {
  const traps: ES.ExpressionStatement[] = [];
  for (const binding of bindings) {
    if (!binding || !out.plan.analysis.vacant.has(binding)) continue;
    traps.push({
      type: "ExpressionStatement",
      expression: out.callHelper("vacant", variableOf(binding), out.place(binding.at)),
    });
  }
  return traps;
}

export const vacant = ({ out }: Writer, { at }: Core.Expression, value: ES.Expression): ES.Expression =>
  out.callHelper("vacant", placed(value, at), out.place(at));

export const hasNoCallee = (w: Writer, node: Core.Call | Core.New): boolean => !makesCalls(w.out.factsOf(node));

/** Most of these are the program's own mistakes, which get the engine's usual message. */
export function uncalled(
  { out }: Writer,
  { type, callee: { at: named }, at }: Core.Call | Core.New,
  callee: ES.Expression,
  args: (ES.Expression | ES.SpreadElement)[],
): ES.Expression {
  const written = named.file.text.slice(named.start, named.end);
  const text = /^[\w$.#?]{1,80}$/.test(written) ? written : "(intermediate value)";
  return out.callHelper("uncalled", literal(text), out.place(at), literal(type === "New"), callee, ...args);
}
