// Explanations are found at compile time, as shortest paths through the graph of flows. So they cost nothing until a
// stop, and can hold no value. A path shows how a secret may get to a check, which need not be how it did.

import type { Port } from "../core/tree.ts";
import type { Step } from "../evidence/ops.ts";
import type { Label } from "../policy/types.ts";
import { propagate, type NodeId } from "./graph.ts";
import type { Proof, Risk } from "./proof.ts";

const MAX_SOURCES = 24;
const MAX_PATHS = 4;
const MAX_STEPS = 10;

export interface Path {
  /** The port through which the label came, unless the program gave it. */
  port?: Port;
  /** The label that it carries. Where the host gives it, the most that it may be. */
  label: Label;
  certain: boolean;
  steps: Step[];
}

interface Source extends Omit<Path, "steps"> {
  origins: Map<NodeId, Step>;
}

interface Trail {
  step: Step;
  previous?: Trail;
  origin: Step;
}

export function explain(proof: Proof): Map<Risk, Path[]> {
  const paths = new Map(proof.risks.map((risk): [Risk, Path[]] => [risk, []]));
  if (paths.size === 0) return paths;
  const relevant = new Int32Array(proof.graph.size);
  for (const { node, excess } of proof.risks) relevant[node] |= excess;
  propagate(proof.graph.backward, relevant);
  for (const { origins, ...source } of sourcesOf(proof, relevant)) {
    const trails = search(proof, origins, source.label, relevant);
    for (const [{ node, excess }, found] of paths) {
      const trail = trails.get(node);
      if (trail && source.label & excess && found.length < MAX_PATHS) found.push({ ...source, steps: stepsOf(trail) });
    }
  }
  return paths;
}

/** Static labels come first, since they are surely there. */
function sourcesOf({ graph }: Proof, relevant: Int32Array): Source[] {
  const sources = new Map<string, Source>();
  const add = (node: NodeId, origin: Step, port: Port | undefined, label: Label, certain: boolean): void => {
    if (!(label & relevant[node])) return;
    const key = `${certain} ${port?.id} ${label}`;
    if (!sources.has(key)) sources.set(key, { port, label, certain, origins: new Map() });
    sources.get(key)!.origins.set(node, origin);
  };
  for (const [{ origin, port, label }, node] of graph.constants) add(node, origin, port, label, true);
  for (const { id, origin, initial } of graph.cells) {
    if (!origin) continue;
    const { at, port, arriving } = origin;
    const step: Step = port ? { at, how: "input", name: port.name } : { at, how: "labelled" };
    add(id, step, port, initial, true);
    add(id, step, port, arriving, false);
  }
  return [...sources.values()].sort((a, b) => Number(b.certain) - Number(a.certain)).slice(0, MAX_SOURCES);
}

function search(
  { graph, passes }: Proof,
  origins: Map<NodeId, Step>,
  label: Label,
  relevant: Int32Array,
): Map<NodeId, Trail> {
  const { first, next, ends } = graph.forward;
  const trails = new Map<NodeId, Trail>([...origins].map(([node, step]) => [node, { step, origin: step }]));
  for (const [node, trail] of trails) {
    if (!(label & passes[node])) continue;
    for (let edge = first[node]; edge >= 0; edge = next[edge]) {
      if (trails.has(ends[edge]) || !(label & relevant[ends[edge]])) continue;
      const step = graph.steps[edge];
      trails.set(ends[edge], step && tells(step, trail.step) ? { step, previous: trail, origin: trail.origin } : trail);
    }
  }
  return trails;
}

/** Whether a step adds anything to the one before. The front end's temporaries have no name. */
const tells = (step: Step, last: Step): boolean =>
  !(step.how === "assign" && !step.name) && !(step.how === last.how && step.at.start === last.at.start);

/** A long path keeps its origin and its end. */
function stepsOf(last: Trail): Step[] {
  const steps: Step[] = [];
  for (let trail = last; trail.previous && steps.length < MAX_STEPS; trail = trail.previous) {
    // A write set's step already speaks of its branch.
    const merged = trail.step.how === "branch" && steps[0]?.how === "write set" && steps[0].at === trail.step.at;
    if (!merged) steps.unshift(trail.step);
  }
  return [last.origin, ...steps];
}
