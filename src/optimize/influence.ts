// Some things are allowed only while no secret can have had a part in them. That needs no label at run time: the graph
// shows which ports could have had one, and the instance knows what each port has brought.

import type { SiteKey } from "../analysis/graph/facts.ts";
import { flowsTo, type Label } from "../policy/types.ts";
import { propagate, type FlowGraph, type NodeId } from "./graph.ts";
import { staticLabels, type Proof } from "./proof.ts";

/** Sets of ports, as bits. */
export type Influences = Map<SiteKey, number>;

const sinksOf = ({ sinks }: FlowGraph, kind: "throw" | "risk"): { site: SiteKey; node: NodeId }[] =>
  [...sinks].flatMap(([op, node]) => (op.op === kind ? [{ site: op.site, node }] : []));

function portsReaching(graph: FlowGraph, passes?: Int32Array): Int32Array {
  const ports = new Int32Array(graph.size);
  for (const { id, origin } of graph.cells) if (origin?.port && origin.arriving) ports[id] = 1 << (origin.port.id % 30);
  return propagate(graph.forward, ports, undefined, passes);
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

/** What may decide an engine error: these static labels, and whatever these ports bring. */
export interface Influence {
  labels: Label;
  ports: number;
}

/** For each operation whose engine errors a handler may be waiting for. */
export function catchableErrors({ graph }: Proof, catches: Label): Map<SiteKey, Influence> {
  const risks = sinksOf(graph, "risk");
  if (risks.length === 0) return new Map();
  // What has only not failed so far decides nothing above `catches`.
  const passes = new Int32Array(graph.size).fill(-1);
  for (const { id, cap } of graph.cells) if (cap !== undefined) passes[id] = 0;
  const statics = staticLabels(graph);
  for (const { id, cap } of graph.cells)
    if (cap !== undefined) for (const next of graph.cells[id].next) statics[next.id] |= cap;
  const labels = propagate(graph.forward, statics, undefined, passes);
  const ports = portsReaching(graph, passes);
  // An annotation within `catches` cuts the graph. Removing it must not end a run, so what reaches one counts everywhere.
  const cuts = graph.cells.flatMap(({ id, bound }) => (bound && flowsTo(bound.label, catches) ? [id] : []));
  for (const [op, node] of graph.sinks)
    if (op.op === "check" && flowsTo(op.bounds[0], catches) && ANNOTATED.has(op.sink.kind)) cuts.push(node);
  const influences = new Map<SiteKey, Influence>();
  const add = (known: Influence, node: NodeId): Influence => ({
    labels: known.labels | labels[node],
    ports: known.ports | ports[node],
  });
  const behindCuts = cuts.reduce(add, { labels: 0, ports: 0 });
  for (const { site, node } of risks) influences.set(site, add(influences.get(site) ?? behindCuts, node));
  return influences;
}

const ANNOTATED: ReadonlySet<string> = new Set(["cast", "variable", "result"]);
