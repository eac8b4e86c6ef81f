// Erasure. A check that cannot fail goes, and so does every label that no remaining check depends on. What is left
// holds, in the bits that matter, exactly what the full monitor would hold.

import type { SiteKey } from "../analysis/graph/facts.ts";
import type { Cell } from "../analysis/labels/cell.ts";
import type { Analysis } from "../analysis/results/model.ts";
import type { Fn } from "../core/tree.ts";
import type { Evidence, FnEvidence } from "../evidence/ops.ts";
import type { Label } from "../policy/types.ts";
import { propagate } from "./graph.ts";
import type { Proof } from "./proof.ts";
import { Pruner, type Transfers } from "./pruner.ts";

export interface Residue {
  /** The evidence that is left. Only functions that touch a label, or call one that does, have any. */
  evidence: Evidence;
  /** Whether a cell is kept. Those made later always are. */
  keeps(cell: Cell): boolean;
  transfersOf: Transfers;
  /** The bits that are kept. */
  mask: Label;
}

/** It uses up `full`, whose lists it prunes in place: a copy would double the largest thing that the compiler holds. */
export function erase(analysis: Analysis, full: Evidence, proof: Proof, optimize: boolean): Residue {
  const needed = optimize ? neededBits(proof) : everythingUsed(full, proof);
  const { graph } = proof;
  const keeps = keptCells(proof, needed);
  const transfersOf = keptTransfers(needed);
  let mask = 0;
  for (let node = 0; node < needed.length; node++) mask |= needed[node];
  const marking = new Set(
    graph.cells.filter((cell) => cell.origin?.arriving && keeps(cell)).map((cell) => cell.origin!.port),
  );
  const failing = new Set<unknown>(optimize ? proof.risks.map(({ check }) => check) : graph.sinks.keys());

  const needs = { proof, needed, mask, failing, marking, transfersOf };
  const pruners = [...full.functions.values()].map((fn) => new Pruner(fn, needs));
  const giving = new Set(pruners.flatMap((pruner) => pruner.takesFrom(analysis)));
  const watched = withCallers(
    analysis,
    pruners.filter((pruner) => pruner.touchesLabels() || giving.has(pruner.fn.fn)).map(({ fn }) => fn.fn),
  );
  const calls = (site: SiteKey): boolean =>
    analysis.facts.get(site)!.callees?.some((callee) => watched.has(callee)) ?? false;
  const functions = new Map<Fn, FnEvidence>();
  for (const pruner of pruners) {
    const { fn } = pruner.fn;
    if (!watched.has(fn)) continue;
    pruner.prune(giving.has(fn) || analysis.indirect.has(fn), calls);
    functions.set(fn, pruner.fn);
  }
  return { evidence: { functions }, keeps, transfersOf, mask };
}

/** For each node, the bits that it can hold and that can then fail a check or reach the host as a label. */
function neededBits({ graph, most, passes, risks }: Proof): Int32Array {
  const needed = new Int32Array(graph.size);
  for (const { node, excess } of risks) needed[node] |= excess;
  for (const [op, node] of graph.sinks) if (op.op === "reply") needed[node] = most[node];
  const takes = most.slice();
  for (const { id, bound } of graph.cells) if (bound) takes[id] &= passes[id];
  const capped = graph.cells.filter(({ cap }) => cap !== undefined);
  for (let rose = true; rose;) {
    propagate(graph.backward, needed, takes);
    // Any bit beyond the cap brings on all of it.
    const partial = capped.filter(({ id }) => needed[id] && needed[id] !== most[id]);
    for (const { id } of partial) needed[id] = most[id];
    rose = partial.length > 0;
  }
  return needed;
}

/** Without optimisation every variable and check stays. Only pcs, temporaries and cells that nothing reads are left out. */
function everythingUsed({ functions }: Evidence, { graph }: Proof): Int32Array {
  const needed = new Int32Array(graph.size);
  for (const [op, node] of graph.sinks) if (op.op === "check" || op.op === "reply") needed[node] = -1;
  for (const { id, bound } of graph.cells) if (bound) needed[id] = -1;
  for (const { shadows, frames } of functions.values()) {
    for (const context of frames.keys())
      for (const shadow of shadows) if (shadow.variable) needed[graph.shadowsOf(context) + shadow.index] = -1;
  }
  return propagate(graph.backward, needed);
}

/** A fan-out that nothing raises is kept too if it leads to a needed cell, since settling asks what it covers. */
function keptCells({ graph: { cells, backward, size } }: Proof, needed: Int32Array): Residue["keeps"] {
  const kept = new Int32Array(size);
  const takes = new Int32Array(size);
  for (const { id, fansOut } of cells) {
    if (needed[id]) kept[id] = 1;
    else if (fansOut) takes[id] = 1;
  }
  propagate(backward, kept, takes);
  const known = cells.length;
  return ({ id }) => id >= known || kept[id] === 1;
}

/** Made apart from `erase`, since a closure there would keep the whole graph alive. */
const keptTransfers =
  (needed: Int32Array): Transfers =>
  (context, site) =>
    context.sites.get(site)?.transfers?.filter(([from, to]) => needed[from.id] & needed[to.id]) ?? [];

export function withCallers({ contextsOf }: Analysis, functions: Iterable<Fn>): Set<Fn> {
  const all = new Set(functions);
  for (const fn of all)
    for (const { entrances } of contextsOf.get(fn)!) for (const { context } of entrances) all.add(context.fn);
  return all;
}
