import type { Binding, Expression, Fn, Statement } from "../core/tree.ts";
import type { Span } from "../diagnostics/source.ts";
import type { Flows, Pc, Sink } from "./flows.ts";
import type { Known } from "./known.ts";
import type { Type, Types } from "./types.ts";

/** What the rules need while they check one function. */
export interface Context {
  fn: Fn;
  types: Types;
  known: Known;
  flows: Flows;
  /** A temporary has the type of the value that it was given. */
  temps: Map<Binding, Type>;
  /** The rules recur through these two, so that none need import the one that calls it. */
  typeOf(node: Expression, pc: Pc | undefined): Type;
  check(body: readonly Statement[], pc: Pc | undefined): void;
}

/** No pc stands for the bottom label. */
export function under(cx: Context, pc: Pc | undefined, type: Type, at: Span): Pc | undefined {
  return type.label === 0 ? pc : cx.flows.raise(pc, [{ type, at }]);
}

export function describe({ kind, sourceName }: Binding): string {
  return `the ${kind === "param" ? "parameter" : "variable"} \`${sourceName}\``;
}

export const describeResult = ({ name }: Fn): string => `the result of ${name ? `\`${name}\`` : "the function"}`;

export const variableSink = (binding: Binding): Sink => ({
  label: binding.label,
  name: describe(binding),
  declared: binding.at,
});
