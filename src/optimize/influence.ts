// Some things are allowed only while no secret can have had a part in them. That needs no label at run time: the graph
// shows which ports could have had one, and the instance knows what each port has brought.

import type { SiteKey } from "../analysis/graph/facts.ts";
import { flowsTo, type Label } from "../policy/types.ts";
import { propagate, type FlowGraph, type NodeId } from "./graph.ts";
import { staticLabels, type Proof } from "./proof.ts";

/** Sets of ports, as bits. */
export type Influences = Map<SiteKey, number>;

const sinksOf = ({ sinks }: FlowGraph, kind: "throw" | "misuse"): { site: SiteKey; node: NodeId }[] =>
  [...sinks].flatMap(([op, node]) => (op.op === kind ? [{ site: op.site, node }] : []));

function portsReaching(graph: FlowGraph): Int32Array {
  const ports = new Int32Array(graph.size);
  for (const { id, origin } of graph.cells) if (origin?.port && origin.arriving) ports[id] = 1 << (origin.port.id % 30);
  return propagate(graph.forward, ports);
}

/** For each `throw` that no static label above the console's can reach: the ports that can. */
export function quotableThrows({ graph, passes }: Proof, console: Label): Influences {
  const throws = sinksOf(graph, "throw");
  if (throws.length === 0) return new Map();
  const labels = propagate(graph.forward, staticLabels(graph), undefined, passes);
  const ports = portsReaching(graph);
  return new Map(
    throws.filter(({ node }) => flowsTo(labels[node], console)).map(({ site, node }) => [site, ports[node]]),
  );
}

/** For each call under a `try` whose misuse no static label can decide: the ports that can. */
export function catchableMisuses({ graph }: Proof): Influences {
  const calls = sinksOf(graph, "misuse");
  if (calls.length === 0) return new Map();
  const labels = propagate(graph.forward, staticLabels(graph));
  const ports = portsReaching(graph);
  // An annotation with the bottom label cuts the graph. Removing it must not end a run, so what reaches one counts everywhere.
  const cuts = graph.cells.flatMap(({ id, bound }) => (bound?.label === 0 ? [id] : []));
  for (const [op, node] of graph.sinks)
    if (op.op === "check" && op.bounds[0] === 0 && ANNOTATED.has(op.sink.kind)) cuts.push(node);
  if (cuts.some((node) => labels[node])) return new Map();
  const behindCuts = cuts.reduce((bits, node) => bits | ports[node], 0);
  return new Map(calls.filter(({ node }) => !labels[node]).map(({ site, node }) => [site, ports[node] | behindCuts]));
}

const ANNOTATED: ReadonlySet<string> = new Set(["cast", "variable", "result"]);
