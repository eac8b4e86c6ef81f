// Shadows live in the function's own frame, so they survive a pause. What other tasks change meanwhile is in cells.

import type { Await, Yield } from "../core/tree.ts";
import type { Builder } from "./builder.ts";
import { constant, join, NONE, type Term } from "./ops.ts";
import { perform } from "./sites.ts";

function pause(b: Builder, node: Await | Yield, operand: Term): Term {
  const result = perform(b, node, node.at, [operand], -1, { ahead: () => b.following(node.argument), early: true });
  b.noise++;
  return result;
}

export function awaitLabel(b: Builder, node: Await): Term {
  const operand = b.label(node.argument);
  return join(operand, pause(b, node, operand));
}

export function yieldLabel(b: Builder, node: Yield): Term {
  if (node.kind === "start") return NONE;
  const { label, at, name } = b.result.fn;
  let operand = b.label(node.argument);
  if (label !== undefined) {
    const sink = { at: node.at, kind: "result", name } as const;
    b.following(node.argument).push({ op: "check", value: operand, bounds: [label], sink });
    operand = constant(label, { at, how: "labelled", name: name && `the result of ${name}` });
  }
  const result = pause(b, node, operand);
  // It may be resumed by `return`.
  b.effect({ exit: b.root });
  return node.kind === "delegate" ? join(operand, result) : result;
}
