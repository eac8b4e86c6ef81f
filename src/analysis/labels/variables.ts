// Where a variable's label is kept.

import type { Binding } from "../../core/tree.ts";

/**
 * Whether a variable's label lives in a cell. Otherwise it is a shadow variable, or a constant. `this` needs no label
 * of its own: a call on a secret receiver is a secret decision, which covers all that the callee does.
 */
export const needsCell = (binding: Binding): boolean => binding.captured && !hasNoLabel(binding);

/**
 * Whether its static label bounds its cell. A labelled constant may be declared under any pc, so its cell has no bound,
 * and is read with the label: were it not, removing the annotation could add a stop.
 */
export const hasBoundCell = ({ label, reassigned }: Binding): boolean => label !== undefined && reassigned;

export const hasNoLabel = ({ kind, reassigned, exposed }: Binding): boolean =>
  kind === "this" ||
  kind === "new.target" ||
  (kind === "self" && !exposed) ||
  kind === "arguments" ||
  (kind === "function" && !reassigned);
