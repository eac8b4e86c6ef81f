import { hasBoundCell, hasNoLabel, needsCell } from "../analysis/labels/variables.ts";
import type { Binding } from "../core/tree.ts";
import type { Span } from "../diagnostics/source.ts";
import type { Builder } from "./builder.ts";
import { raiseVariable } from "./decisions.ts";
import { constant, join, NONE, type Op, type Step, type Term } from "./ops.ts";
import type { Variable } from "./regions.ts";
import { operandSlot, resultOf, writeEffect } from "./sites.ts";

export function readVariable(b: Builder, binding: Binding): Term {
  const { label, at, sourceName: name } = binding;
  if (label !== undefined) {
    const pcs = needsCell(binding) && !hasBoundCell(binding) ? resultOf(b, binding) : NONE;
    return join(constant(label, { at, how: "labelled", name }), pcs);
  }
  if (hasNoLabel(binding)) return NONE;
  return needsCell(binding) ? resultOf(b, binding) : [localOf(b, binding).shadow!];
}

/** Until it is declared it counts as always in scope, which is right for a `var`. */
function localOf(b: Builder, binding: Binding): Variable {
  let variable = b.variables.get(binding);
  if (!variable) {
    const { label, interval, name, sourceName, kind } = binding;
    const bound = label ?? interval?.high;
    variable = {
      name: kind === "temp" ? "" : sourceName,
      shadow: label === undefined ? b.shadow(`${name}$`, kind !== "temp") : undefined,
      bound: bound === b.analysis.program.policy.lattice.top ? undefined : bound,
      sink: "variable",
      from: -1,
      until: Infinity,
    };
    b.variables.set(binding, variable);
  }
  return variable;
}

/** A new binding starts at its value's label: the pc is left out, since it cannot be seen outside the pc's scope. */
export function declare(b: Builder, binding: Binding, value: Term, at: Span): Op[] {
  if (hasNoLabel(binding)) return [];
  if (binding.captured) return writeCaptured(b, binding, value, at);
  const variable = localOf(b, binding);
  variable.from = b.clock++;
  b.declared.push(variable);
  const step: Step = { at, how: "assign", name: variable.name, again: binding.reassigned };
  if (!variable.shadow) return raiseVariable(variable, value, step);
  const floor = constant(binding.interval?.low ?? 0, { at: binding.at, how: "labelled", name: variable.name });
  return [
    { op: "set", target: variable.shadow, value: join(value, floor), step },
    ...raiseVariable(variable, NONE, step),
  ];
}

export function assign(b: Builder, binding: Binding, value: Term, at: Span): Op[] {
  if (binding.kind === "temp" && !b.variables.has(binding)) return declare(b, binding, value, at);
  if (binding.captured) return writeCaptured(b, binding, value, at);
  return assignLocal(b, localOf(b, binding), value, at);
}

export function assignLocal(b: Builder, variable: Variable, value: Term, at: Span, how: Step["how"] = "assign"): Op[] {
  b.effect({ variables: new Set([variable]) });
  return value.length === 0
    ? []
    : raiseVariable(variable, value, { at, how, name: variable.name, again: how === "assign" });
}

function writeCaptured(b: Builder, binding: Binding, value: Term, at: Span): Op[] {
  const { label, sourceName: name } = binding;
  if (needsCell(binding)) writeEffect(b, binding);
  if (value.length === 0) return [];
  if (label !== undefined) return [{ op: "check", value, bounds: [label], sink: { at, kind: "variable", name } }];
  return [
    {
      op: "raise",
      slot: operandSlot(b, binding, 0),
      value,
      step: { at, how: "assign", name, again: binding.reassigned },
    },
  ];
}
