// The initial store. A declaration acts as an assignment, under the bottom pc, to a variable in its declared interval.

import type { Diagnostics } from "../diagnostics/diagnostic.ts";
import { nearest } from "../diagnostics/suggest.ts";
import { baseTypeOf } from "../syntax/while/operators.ts";
import type { Declaration, Raw } from "../syntax/while/tree.ts";
import { gamma, joinIntervals, type Interval } from "./intervals.ts";
import type { Loaded } from "./load.ts";
import type { Order } from "./order.ts";
import { labelOfLiteral } from "./source-typing.ts";
import type { Value } from "./terms.ts";
import { updateLabel } from "./values.ts";

export interface Inputs {
  values: ReadonlyMap<string, unknown>;
  /** The labels with which some of them arrive. */
  labels: ReadonlyMap<string, string>;
}

/** Reports each input that is missing, undeclared, of the wrong type, or labelled outside the lattice. */
export function checkInputs({ source, order, context }: Loaded, inputs: Inputs, diagnostics: Diagnostics): void {
  for (const name of inputs.values.keys()) {
    if (context.has(name)) continue;
    diagnostics.report("while-unknown-input", source.at.file.span(0), {
      name,
      suggestion: nearest(name, context.keys()),
    });
  }
  for (const {
    name: { text: name },
    base,
    initial,
    at,
  } of source.variables) {
    const value = inputs.values.get(name);
    const label = inputs.labels.get(name);
    if (!inputs.values.has(name)) {
      if (!initial) diagnostics.report("while-missing-input", at, { name });
    } else if (!isRaw(value) || baseTypeOf(value) !== base) {
      diagnostics.report("while-mistyped-input", at, { name, base });
    } else if (label !== undefined && !order.find(label)) {
      diagnostics.report("while-unknown-option-label", source.lattice.at, { name: label, known: order.labels });
    }
  }
}

const isRaw = (value: unknown): value is Raw => typeof value === "boolean" || Number.isSafeInteger(value);

/**
 * For inputs that `checkInputs` accepted. Aborts if a label lies above its variable's interval, unless `bounded` is
 * off: the flow-sensitive monitors know no upper bounds.
 */
export function initialStore({ source, order }: Loaded, inputs: Inputs, bounded = true): Map<string, Value> {
  const valueOf = (variable: Declaration): Value => {
    const { low, high } = declaredInterval(order, variable);
    return initialValue(order, variable, { low, high: bounded ? high : order.top }, inputs);
  };
  // A static label is also a cast at the boundary, which the inputs cross in turn before any declaration takes effect.
  const declarations = new Map(source.variables.map((variable) => [variable.name.text, variable]));
  for (const name of inputs.values.keys()) {
    const variable = declarations.get(name);
    if (variable && variable.label.text !== "?") valueOf(variable);
  }
  return new Map(source.variables.map((variable) => [variable.name.text, valueOf(variable)]));
}

function initialValue(order: Order, declaration: Declaration, declared: Interval, inputs: Inputs): Value {
  const {
    name: { text: name },
    initial,
    at,
  } = declaration;
  const given = inputs.values.has(name);
  const raw = (given ? inputs.values.get(name) : initial?.value) as Raw;
  // An input replaces the written value but not its label.
  const written = gamma(order, initial ? labelOfLiteral(order, initial) : "?");
  const arriving = gamma(order, order.resolve((given && inputs.labels.get(name)) || "?"));
  const interval = joinIntervals(order, written, arriving);
  const value = { raw: raw === 0 ? 0 : raw, interval, label: order.resolve(declaration.label.text) };
  return updateLabel(order, declared, value, { rule: "Initial-Err", subject: name, at });
}

function declaredInterval(order: Order, { label, interval }: Declaration): Interval {
  if (!interval) return gamma(order, order.resolve(label.text));
  return { low: order.resolve(interval.low.text), high: order.resolve(interval.high.text) };
}
