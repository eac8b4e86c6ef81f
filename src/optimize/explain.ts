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

export function explain(proof: Proof): Map<Risk, Path[]> {
  const paths = new Map(proof.risks.map((risk): [Risk, Path[]] => [risk, []]));
  if (paths.size === 0) return paths;
  const relevant = new Int32Array(proof.graph.size);
  for (const { node, excess } of proof.risks) relevant[node] |= excess;
  propagate(proof.graph.backward, relevant);
  const trails = new Trails(proof, relevant);
  for (const { origins, ...source } of sourcesOf(proof, relevant)) {
    trails.search(origins, source.label);
    for (const [{ node, excess }, found] of paths) {
      if (trails.reach(node) && source.label & excess && found.length < MAX_PATHS)
        found.push({ ...source, steps: trails.stepsTo(node) });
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

const NOWHERE = -1;

/** The shortest ways from the origins of one source. A waypoint is an origin, or a node reached by a step that tells. */
class Trails {
  readonly #proof: Proof;
  readonly #relevant: Int32Array;
  #origins = new Map<NodeId, Step>();
  /** For each node, the latest waypoint on the way to it. */
  readonly #latest: Int32Array;
  /** For each node, the edge by which it was reached, and its origin. */
  readonly #edge: Int32Array;
  readonly #origin: Int32Array;
  readonly #queue: Int32Array;

  constructor(proof: Proof, relevant: Int32Array) {
    this.#proof = proof;
    this.#relevant = relevant;
    const table = (): Int32Array => new Int32Array(proof.graph.size);
    [this.#latest, this.#edge, this.#origin, this.#queue] = [table(), table(), table(), table()];
  }

  /** Forgets the search before. */
  search(origins: Map<NodeId, Step>, label: Label): void {
    const { graph, passes } = this.#proof;
    const { first, next, ends } = graph.forward;
    const [latest, queue] = [this.#latest.fill(NOWHERE), this.#queue];
    let queued = 0;
    this.#origins = origins;
    for (const node of origins.keys()) {
      queue[queued++] = latest[node] = this.#origin[node] = node;
      this.#edge[node] = NOWHERE;
    }
    for (let index = 0; index < queued; index++) {
      const node = queue[index];
      if (!(label & passes[node])) continue;
      for (let edge = first[node]; edge >= 0; edge = next[edge]) {
        const end = ends[edge];
        if (this.reach(end) || !(label & this.#relevant[end])) continue;
        const step = graph.stepOf(edge);
        latest[end] = step && tells(step, this.#stepAt(latest[node])) ? end : latest[node];
        this.#edge[end] = edge;
        this.#origin[end] = this.#origin[node];
        queue[queued++] = end;
      }
    }
  }

  reach(node: NodeId): boolean {
    return this.#latest[node] !== NOWHERE;
  }

  /** A long path keeps its origin and its end. */
  stepsTo(node: NodeId): Step[] {
    const starts = this.#proof.graph.backward.ends;
    const origin = this.#origin[node];
    const steps: Step[] = [];
    let waypoint = this.#latest[node];
    for (; waypoint !== origin && steps.length < MAX_STEPS; waypoint = this.#latest[starts[this.#edge[waypoint]]]) {
      const step = this.#stepAt(waypoint);
      // A write set's step already speaks of its branch.
      const merged = step.how === "branch" && steps[0]?.how === "write set" && steps[0].at === step.at;
      if (!merged) steps.unshift(step);
    }
    return [this.#stepAt(origin), ...steps];
  }

  #stepAt(waypoint: NodeId): Step {
    const edge = this.#edge[waypoint];
    return edge === NOWHERE ? this.#origins.get(waypoint)! : this.#proof.graph.stepOf(edge)!;
  }
}

/** Whether a step adds anything to the one before. The front end's temporaries have no name. */
const tells = (step: Step, last: Step): boolean =>
  !(step.how === "assign" && !step.name) && !(step.how === last.how && step.at.start === last.at.start);
