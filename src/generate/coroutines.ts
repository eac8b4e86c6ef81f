// Async functions and generators. Each stays an ordinary function with its own name, length and `this`, and hands its
// body, as a generator of the engine's, to the runtime.

import type * as ES from "estree";
import { pauses } from "../core/nodes.ts";
import type * as Core from "../core/tree.ts";
import { nodesOf } from "../core/walk.ts";
import {
  assign,
  block,
  call,
  callWith,
  conditional,
  declare,
  dot,
  id,
  literal,
  member,
  returning,
  statement,
  tryWith,
} from "./es.ts";
import { announced } from "./waits.ts";
import { unnamed, type Writer } from "./writer.ts";

export const generatorOf = (params: ES.Pattern[], body: ES.Statement[]): ES.FunctionExpression => ({
  type: "FunctionExpression",
  generator: true,
  params,
  body: block(body),
});

const yielding = (argument: ES.Expression, delegate = false): ES.Expression => ({
  type: "YieldExpression",
  argument,
  delegate,
});

export function awaitOf(w: Writer, node: Core.Await): ES.Expression {
  const value = w.value(node.argument);
  if (!w.out.factsOf(node)!.waits) return value;
  const ready = w.out.callHelper("isReady", assign(w.scratch(), unnamed(value)));
  return conditional(ready, dot(w.out.name("tasks"), "given"), yielding(announced(w, node, w.scratch())));
}

export function yieldOf(w: Writer, node: Core.Yield): ES.Expression {
  const { out, fn } = w;
  const value = w.value(node.argument);
  if (node.kind === "delegate")
    return yielding(out.callHelper(fn.async ? "delegateStream" : "delegate", announced(w, node, value)), true);
  return yielding(fn.async && node.kind === "yield" ? out.callHelper("emit", value) : value);
}

/** If its task never ends, any output outside the top level may be skipped, so all must allow the instance's secrets. */
export function lingerOf(w: Writer, node: Core.Intrinsic): ES.Expression {
  const { out } = w;
  if (!out.factsOf(node)?.waits) return w.value(node.args[0], false);
  const functions = out.program.functions.filter((fn) => fn !== w.fn && out.plan.analysis.contextsOf.has(fn));
  const bounds = functions.flatMap((fn) =>
    nodesOf(fn).flatMap((one) =>
      one.type === "Send" && !(one.to.kind === "host" && one.to.port.host!.pure) ? [one.label] : [],
    ),
  );
  const bound = (bounds as number[]).reduce((a, b) => a & b, -1);
  const place = out.places.ofCheck({ at: node.at, kind: "output" });
  return out.callHelper("linger", w.value(node.args[0]), literal(bound), literal(place));
}

/** What a body takes from the function around it, in its own code or in that of its arrows. */
function borrowings(w: Writer): { this: boolean; arguments: boolean; super: boolean } {
  const found = { this: false, arguments: false, super: false };
  const visit = (fn: Core.Fn): void => {
    for (const node of nodesOf(fn)) {
      if (node.type === "Super") found.super = true;
      if (node.type === "Variable" && (node.binding.kind === "this" || node.binding.kind === "arguments"))
        found[node.binding.kind] = true;
      if (node.type === "Closure" && node.fn.kind === "arrow") visit(node.fn);
    }
  };
  visit(w.fn);
  return found;
}

/** The statements of the ordinary function. `cache` is a variable that is new whenever the closure is. */
export function shellOf(w: Writer, body: ES.Statement[], cache?: ES.Identifier): ES.Statement[] {
  const { out, fn } = w;
  // Nothing of the program calls an entry.
  const isWatched = out.plan.evidence.functions.has(fn) && !out.isWaitingEntry(fn);
  if (isWatched) out.name("heap");
  out.name("tasks");
  // The engine closes a generator unannounced, which is harmless unless that can run code.
  const watched = isWatched ? [literal(fn.async || !out.program.closesIterators ? 1 : 2)] : [];
  const target: ES.Expression = { type: "MetaProperty", meta: id("new"), property: id("target") };
  const guard = statement(out.callHelper("notConstructed", target, literal(fn.name || "anonymous")));
  const start = fn.kind === "function" ? [guard] : [];
  if (!fn.generator && !nodesOf(fn).some(pauses)) return [...start, ...atOnce(w, body, watched)];
  const steps = stepsOf(w, body, cache);
  const started =
    fn.generator && !fn.async
      ? out.callHelper("startGenerator", steps, ...watched)
      : out.callHelper(fn.generator ? "startStream" : "startAsync", out.waits.of(fn), steps, ...watched);
  return [...start, returning(started)];
}

/** An async function that never pauses needs no generator. */
function atOnce({ out, fn }: Writer, body: ES.Statement[], watched: ES.Expression[]): ES.Statement[] {
  const [task, result, signal] = ["task", "outcome", "signal"].map((hint) => out.name(hint));
  const run = call({ type: "ArrowFunctionExpression", params: [], body: block(body), expression: false });
  const leave = returning(out.callHelper("leaveAsync", task, ...watched));
  return [
    declare("let", [[task, out.callHelper("enterAsync", out.waits.of(fn))], [result]]),
    tryWith([statement(assign(result, run))], [signal, [statement(call(dot(task, "fail"), signal)), leave]]),
    statement(call(dot(task, "finish"), result)),
    leave,
  ];
}

/** Making a generator function is slow, so where the body takes nothing from a call but its arguments, one serves all. */
function stepsOf(w: Writer, body: ES.Statement[], cache?: ES.Identifier): ES.Expression {
  const { out, fn } = w;
  const borrowed = borrowings(w);
  const isShared = cache && !borrowed.super && !borrowed.arguments && !out.assertions;
  const names = (): ES.Identifier[] =>
    isShared ? [...fn.params, ...(fn.rest ? [fn.rest] : [])].map(({ name }) => id(name)) : [];
  let inner: ES.Expression = generatorOf(names(), body);
  if (isShared) inner = assign(cache, inner, "??=");
  if (borrowed.super) inner = withParent(w, inner as ES.FunctionExpression);
  const self: ES.Expression = borrowed.this ? { type: "ThisExpression" } : literal(undefined);
  const passesArguments = borrowed.arguments || (out.assertions && fn.kind !== "arrow");
  return passesArguments
    ? call(dot(inner, "apply"), self, id("arguments"))
    : callWith(borrowed.this ? dot(inner, "call") : inner, [...(borrowed.this ? [self] : []), ...names()]);
}

/** `super` needs a method, whose object inherits from one that reads as the real `super` does. */
function withParent({ out }: Writer, value: ES.FunctionExpression): ES.Expression {
  const key = out.name("key");
  const read: ES.Expression = {
    type: "ArrowFunctionExpression",
    params: [key],
    body: member({ type: "Super" }, key, true),
    expression: true,
  };
  const common = { type: "Property", kind: "init", computed: false, shorthand: false } as const;
  const properties: ES.Property[] = [
    { ...common, method: false, key: id("__proto__"), value: out.callHelper("parentLike", read) },
    { ...common, method: true, key: id("body"), value },
  ];
  return dot({ type: "ObjectExpression", properties }, "body");
}
