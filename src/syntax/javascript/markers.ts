// The calls through which data enters and leaves: the markers of "penstock".

import type * as Js from "acorn";
import { array, intrinsic, send } from "../../core/build.ts";
import type { Expression, Port } from "../../core/tree.ts";
import type { Span } from "../../diagnostics/source.ts";
import type { DataLabels, Label } from "../../policy/types.ts";
import type { Context, Located } from "./context.ts";
import { constantText } from "./names.ts";
import type { Marker } from "./scope.ts";
import { readLabel } from "./tags.ts";

const USAGE: Readonly<Record<Marker, string>> = {
  input: 'input("name")',
  output: 'output("label", value)',
  cast: 'cast(value, "label")',
  declassify: 'declassify(value, "label")',
  host: "host.name(…)",
};

export function misusedMarker(cx: Context, name: Marker, node: Located): Expression {
  return cx.refuse("marker-misuse", node, { name, usage: USAGE[name] });
}

export function lowerMarkerCall(cx: Context, marker: Marker, node: Js.CallExpression): Expression {
  const at = cx.at(node);
  const { policy } = cx.shared.program;
  const textNode = node.arguments[marker === "input" || marker === "output" ? 0 : 1];
  const valueNode = node.arguments.find((argument) => argument !== textNode);
  const text = constantText(textNode);
  const wellFormed = marker !== "host" && node.arguments.length === (marker === "input" ? 1 : 2);
  if (!wellFormed || text === undefined || valueNode?.type === "SpreadElement") {
    cx.arguments(node.arguments);
    return misusedMarker(cx, marker, node);
  }
  if (!valueNode) {
    const labels = policy.inputs ? policy.inputs.get(text) : "?";
    if (labels === undefined) return cx.refuse("unlisted-input", node, { name: text });
    return { type: "Receive", at, port: portFor(cx, "input", text, labels, at), optional: false };
  }

  const value = cx.expression(valueNode);
  if (marker === "cast" && text === "?") return { type: "Cast", at, value, label: "?" };
  const label = readLabel(text, cx.at(textNode), policy.lattice, cx.shared.diagnostics);
  if (label === undefined) return value;
  if (marker === "cast") return { type: "Cast", at, value, label };
  if (marker === "output") return send({ kind: "output" }, label, intrinsic("copy", [value], at), at);
  const released: Label[] = policy.declassify.filter(({ to }) => to === label).map(({ from }) => from);
  if (released.length === 0) return cx.refuse("unlisted-declassify", node, { label: text });
  return { type: "Cast", at, value: intrinsic("release", [value], at), label, released };
}

export function lowerHostCall(cx: Context, name: string, node: Js.CallExpression): Expression {
  const at = cx.at(node);
  const args = array(cx.arguments(node.arguments), at);
  const listed = cx.shared.program.policy.host.get(name);
  if (!listed) return cx.refuse("unlisted-host-function", node, { name });
  const port = portFor(cx, "host", name, listed.returns, at);
  port.host = listed;
  return send({ kind: "host", port }, listed.accepts, intrinsic("copy", [args], at), at);
}

export function portFor(cx: Context, kind: Port["kind"], name: string, labels: DataLabels, at: Span): Port {
  const { ports, program } = cx.shared;
  let port = ports.get(`${kind} ${name}`);
  if (!port) {
    port = { id: program.ports.length, kind, name, labels, at };
    program.ports.push(port);
    ports.set(`${kind} ${name}`, port);
  }
  return port;
}
