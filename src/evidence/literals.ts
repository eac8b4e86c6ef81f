import { keysOf } from "../core/nodes.ts";
import type { ArrayLiteral, Class, ObjectLiteral } from "../core/tree.ts";
import type { Builder } from "./builder.ts";
import { openBranch } from "./decisions.ts";
import { keyLabel, spreadLabel } from "./members.ts";
import { join, NONE, type Term } from "./ops.ts";
import { noteRisk } from "./risks.ts";
import { perform, resultOf, writeEffect } from "./sites.ts";
import { walkStatements } from "./statements.ts";
import { declare } from "./variables.ts";

// A new object's reference is public: the labels of what it holds go to its cells.

export function arrayLabel(b: Builder, node: ArrayLiteral): Term {
  const start = b.noise;
  const operands = node.elements.map((part) =>
    !part ? NONE : part.type === "Spread" ? spreadLabel(b, part) : b.label(part),
  );
  perform(b, node, node.at, operands, start, { ahead: () => b.after(node) });
  return NONE;
}

export function objectLabel(b: Builder, node: ObjectLiteral): Term {
  const start = b.noise;
  const operands = node.properties.flatMap((part) =>
    part.type === "Spread" ? [NONE, spreadLabel(b, part)] : [keyLabel(b, part.key), b.label(part.value)],
  );
  perform(b, node, node.at, operands, start, { ahead: () => b.after(node) });
  return NONE;
}

/** Static initialisers see the parent and the keys through `this`, so their choice is a decision that governs them. */
export function classLabel(b: Builder, node: Class): Term {
  const keys = keysOf(node).map((key) => b.label(key));
  const parent = join(...keys, ...(node.heritage ? [b.label(node.heritage), resultOf(b, node)] : []));
  const isChosen = node.heritage !== undefined || keys.length > 0;
  writeEffect(b, node);
  if (isChosen) {
    const { at } = node.heritage ?? node;
    const ops = node.heritage ? b.following(node.heritage) : b.before(node);
    if (node.self?.exposed) ops.push(...declare(b, node.self, parent, at));
    ops.push(...noteRisk(b, node, [parent], node.at));
    openBranch(b, ops, parent, at);
  }
  b.open("sequence");
  for (const member of node.members) {
    if (member.type === "StaticBlock") walkStatements(b, member.body);
    if (member.type !== "StaticField") continue;
    const value = b.label(member.value);
    perform(b, member, member.at, [value], -1, { ahead: () => b.following(member.value), early: true });
  }
  b.close();
  if (isChosen) b.leave();
  return parent;
}
