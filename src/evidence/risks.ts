// Errors that the engine raises. Whether one can be caught is decided from the graph of flows, with no label code.
// Only under a policy with `catches` is an operation that may fail a decision, and then through its handler's cells.

import type { SiteKey } from "../analysis/graph/facts.ts";
import { fallibility } from "../core/nodes.ts";
import type { Fn } from "../core/tree.ts";
import { nodesOf, type CoreNode } from "../core/walk.ts";
import type { Attempt, Builder } from "./builder.ts";
import { join, NONE, type Op, type Slot, type Term } from "./ops.ts";

export const failingSlot = (b: Builder, handler: object, part: "raw" | "capped"): Slot =>
  b.slot(handler, part, (context) => context.handlers?.get(handler)?.[part]);

/** The decisions between an operation and the nearest `catch`. Without one here, those of the callers count too. */
function sinceTry(b: Builder): { pc: Term; inherits: boolean } {
  let catching: Attempt | undefined = b.attempt;
  while (catching && !catching.catches) catching = catching.outer;
  const pc = [];
  for (let scope: Builder["scope"] | undefined = b.scope; scope; scope = scope.parent) {
    if (scope.own) pc.push(scope.own);
    if (scope === catching?.scope) break;
  }
  return { pc, inherits: !catching };
}

/** The engine checks the result of such a constructor in its caller, by what only the constructor has read. */
const mayEndBadly = (fn: Fn): boolean => fn.kind === "constructor" && nodesOf(fn).some(({ type }) => type === "Return");

/** Of its operands' labels, those that can decide whether an operation fails. */
function causes(b: Builder, site: SiteKey, operands: Term[]): Term[] {
  const { type } = site as CoreNode;
  const isCall = type === "Call" || type === "New" || type === "SuperCall";
  if (isCall && !b.analysis.facts.get(site)?.callsBuiltins) return operands.slice(0, 1);
  return type === "Put" ? operands.slice(0, 2) : operands;
}

/** Notes what may decide an error at an operation, and gives the label operations that must come before it. */
export function noteRisk(b: Builder, site: SiteKey, operands: Term[], at: CoreNode["at"]): Op[] {
  if (!b.isExposed) return [];
  const facts = b.analysis.facts.get(site);
  // A computed key is a site too, and can fail in its conversion.
  const isNode = "type" in site;
  const fails = (!isNode || fallibility(site as CoreNode) === "catchable") && !facts?.callees?.some(mayEndBadly);
  if (!fails && !facts?.callees) return [];
  const own = join(...causes(b, site, operands));
  const shown = facts ? [b.slot(site, "shown", (context) => context.sites.get(site)?.shown)] : NONE;
  const control = join(...(facts?.controls ?? []).map((operand) => operands[operand] ?? NONE));
  const local = b.isTried || facts?.audience === 2;
  b.result.lists.push([
    { op: "risk", site, value: fails ? join(own, shown) : undefined, control, local, ...sinceTry(b) },
  ]);
  if (!b.analysis.catches) return [];
  const slot = failingSlot(b, b.attempt?.handler ?? b.result.fn, "raw");
  b.effect({ cells: slot });
  return fails && own.length > 0 ? [{ op: "raise", slot, value: own, step: { at, how: "throw" } }] : [];
}
