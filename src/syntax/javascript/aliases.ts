// Outside strict mode, a parameter that was passed and its item of `arguments` are one variable.

import * as build from "../../core/build.ts";
import type { Binding, Expression } from "../../core/tree.ts";
import type { Span } from "../../diagnostics/source.ts";
import type { Alias, Context } from "./context.ts";

/** Makes the current function keep the two alike. `list` is its `arguments`. */
export function aliasParameters(cx: Context, list: Binding, follows: boolean): void {
  const { params, body, at } = cx.frame.fn;
  const [items, count] = [cx.generate("const", "items", at), cx.generate("const", "count", at)];
  body.push(
    build.declare(items, build.variable(list, at), at),
    build.declare(count, build.get(build.variable(list, at), build.named("length"), at), at),
  );
  params.forEach((param, index) => cx.aliases.set(param, { items, count, index, follows }));
}

/** A function that the body declares under a parameter's name is that parameter. */
export function passAlias(cx: Context, param: Binding): void {
  const declared = cx.declared(param.sourceName);
  if (declared.kind !== "function") return;
  cx.aliases.set(declared, cx.aliases.get(param)!);
  const { at } = declared;
  cx.frame.fn.body.push(build.evaluate(assignVariable(cx, param, cx.read(declared, at), at)));
}

function isLinked(cx: Context, { items, count, index, follows }: Alias, at: Span): Expression {
  const passed = build.binary("<", build.literal(index, at), cx.read(count, at), at);
  if (!follows) return passed;
  return build.logical("&&", passed, build.binary("in", build.literal(index, at), cx.read(items, at), at), at);
}

export function readVariable(cx: Context, binding: Binding, at: Span): Expression {
  const alias = cx.aliases.get(binding);
  if (!alias?.follows) return cx.read(binding, at);
  const item = build.get(cx.read(alias.items, at), build.computed(build.literal(alias.index, at)), at);
  const labelled: Expression = { type: "Cast", at, value: item, label: binding.label ?? "?" };
  return build.conditional(isLinked(cx, alias, at), labelled, cx.read(binding, at), at);
}

export function assignVariable(cx: Context, binding: Binding, value: Expression, at: Span): Expression {
  const assignment = build.assign(cx.mention(binding), value, at);
  const alias = cx.aliases.get(binding);
  if (!alias) return assignment;
  const key = build.computed(build.literal(alias.index, at));
  const copy = build.put(cx.read(alias.items, at), key, cx.read(binding, at), at);
  return build.sequence([assignment, build.logical("&&", isLinked(cx, alias, at), copy, at), cx.read(binding, at)], at);
}
