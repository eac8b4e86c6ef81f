import { makesCalls } from "../analysis/results/model.ts";
import type * as Core from "../core/tree.ts";
import type { Builder } from "./builder.ts";
import { join, NONE, type Op, type Term } from "./ops.ts";
import { factsOf, perform, resultOf } from "./sites.ts";

export function keyLabel(b: Builder, key: Core.Key): Term {
  if (key.kind !== "computed") return NONE;
  const { expression } = key;
  const label = b.label(expression);
  return join(
    label,
    perform(b, key, expression.at, [label], -1, { ahead: () => b.following(expression), early: true }),
  );
}

/** The list that runs once a member's object and key are known. */
function afterKey(b: Builder, { object, key }: Core.Get | Core.Delete, whole: object): Op[] {
  if (key.kind === "computed") return b.after(key);
  return object.type === "Super" ? b.before(whole) : b.following(object);
}

export function memberLabel(b: Builder, node: Core.Get | Core.Put | Core.Delete): Term {
  const start = b.noise;
  const object = node.object.type === "Super" ? NONE : b.label(node.object);
  if (node.type === "Put") return putLabel(b, node, object, start);
  const operands = [object, keyLabel(b, node.key)];
  return join(...operands, perform(b, node, node.at, operands, start, { ahead: () => afterKey(b, node, node) }));
}

/** The engine converts an assignment's key after its value, which matters where converting it makes a call. */
function putLabel(b: Builder, node: Core.Put, object: Term, start: number): Term {
  const { key, at } = node;
  if (key.kind !== "computed" || !makesCalls(factsOf(b, key))) {
    const operands = [object, keyLabel(b, key), b.label(node.value)];
    perform(b, node, at, operands, start, { ahead: () => b.following(node.value) });
    return operands[2];
  }
  const [given, value] = [b.label(key.expression), b.label(node.value)];
  const converted = perform(b, key, key.expression.at, [given], -1, { ahead: () => b.after(node.value), early: true });
  perform(b, node, at, [object, join(given, converted), value], -1, { ahead: () => b.after(key), early: true });
  return value;
}

export function spreadLabel(b: Builder, node: Core.Spread): Term {
  const label = b.label(node.argument);
  perform(b, node, node.at, [label], -1, { ahead: () => b.following(node.argument), early: true });
  return label;
}

export function callLabel(b: Builder, node: Core.Call | Core.New | Core.SuperCall): Term {
  const start = b.noise;
  const receiver = node.type === "Call" && node.receiver ? b.label(node.receiver) : NONE;
  const callee = node.type === "SuperCall" ? NONE : join(b.label(node.callee), receiver, resultOf(b, node, "choice"));
  const operands = [callee];
  for (const arg of node.args) operands.push(arg.type === "Spread" ? spreadLabel(b, arg) : b.label(arg));
  const result = perform(b, node, node.at, operands, start, { ahead: () => afterArguments(b, node) });
  const relevant = [...(factsOf(b, node)?.resultOperands ?? [])].map((operand) => operands[operand] ?? NONE);
  return node.type === "SuperCall" ? NONE : join(callee, ...relevant, result);
}

function afterArguments(b: Builder, node: Core.Call | Core.New | Core.SuperCall): Op[] {
  const last = node.args.at(-1);
  if (last?.type === "Spread") return b.after(factsOf(b, last)?.callees ? last : last.argument);
  if (last) return b.following(last);
  if (node.type === "SuperCall") return b.before(node);
  const { callee } = node;
  if (node.type === "New" || callee.type !== "Get" || node.receiver) return b.following(callee);
  return factsOf(b, callee)?.callees ? b.after(callee) : afterKey(b, callee, node);
}
