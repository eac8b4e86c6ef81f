import type { Cast, Port, Receive, Send } from "../core/tree.ts";
import type { Builder } from "./builder.ts";
import { constant, join, NONE, type Op, type Sink, type Term } from "./ops.ts";
import { perform, resultOf } from "./sites.ts";

/** M-Cast. */
export function castLabel(b: Builder, node: Cast): Term {
  const { label, released, at } = node;
  const value = b.label(node.value);
  if (label === "?") return freeze(b, node, value);
  const sink: Sink = { at, kind: released ? "declassify" : "cast" };
  if (value.length > 0)
    b.following(node.value).push({ op: "check", value, bounds: [label, ...(released ?? [])], sink });
  return constant(label, { at, how: "labelled" });
}

/** A term is read where it is used, by when it may have risen. A cast to a label hides that, so a cast to `?` must too. */
function freeze(b: Builder, node: Cast, value: Term): Term {
  if (value.every(({ kind }) => kind === "constant")) return value;
  const target = b.shadow("cast$");
  b.following(node.value).push({ op: "set", target, value });
  return [target];
}

export function receiveLabel(b: Builder, node: Receive | Send, port: Port): Term {
  // It may be missing, and that error comes before any stop.
  b.noise++;
  const { labels, name } = port;
  return typeof labels === "number" ? constant(labels, { at: node.at, how: "input", name }, port) : resultOf(b, node);
}

/** M-Out. */
export function sendLabel(b: Builder, node: Send): Term {
  const { to, label, at } = node;
  const sent = b.label(node.value);
  const host = to.kind === "host" ? to.port.host : undefined;
  const value = host?.pure ? sent : join(sent, b.fullPc);
  const sink: Sink = { at, kind: to.kind, name: "port" in to ? to.port.name : undefined };
  const op: Op = label === "?" ? { op: "reply", site: node, value } : { op: "check", value, bounds: [label], sink };
  b.following(node.value).push(op);
  if (to.kind !== "host") return NONE;
  b.following(node.value).push({ op: "admit", port: to.port });
  perform(b, node, at, [sent], -1, { ahead: () => b.following(node.value), early: true });
  if (host!.async) return NONE;
  return join(receiveLabel(b, node, to.port), host!.pure ? sent : NONE);
}
