import type { Cell } from "../analysis/labels/cell.ts";
import type { Op } from "../evidence/ops.ts";
import { flowsTo, type Label } from "../policy/types.ts";
import { propagate, type FlowGraph, type NodeId } from "./graph.ts";

export type Check = Extract<Op, { op: "check" }>;

/** A check that could fail: one in the code, or the bound of a cell. */
export interface Risk {
  node: NodeId;
  check: Check | Cell;
  bound: Label;
  /** The bits on which it could. */
  excess: Label;
}

/** What the policy allows to happen, whichever branches are taken. */
export interface Proof {
  graph: FlowGraph;
  /** For each node, the most that it can hold. */
  most: Int32Array;
  /** For each node, the bits that get past it. */
  passes: Int32Array;
  /** With none, the program is proved safe. */
  risks: Risk[];
}

export function prove(graph: FlowGraph): Proof {
  const passes = new Int32Array(graph.size).fill(-1);
  for (const { id, bound } of graph.cells) if (bound) passes[id] = bound.label;
  const capped = graph.cells.filter(({ cap }) => cap !== undefined);
  for (const { id, cap } of capped) passes[id] = cap!;
  const most = staticLabels(graph);
  for (const { id, origin } of graph.cells) if (origin) most[id] |= origin.arriving;
  for (let rose = true; rose;) {
    propagate(graph.forward, most, undefined, passes);
    const overflowing = capped.filter(({ id, cap }) => most[id] & ~cap! && cap! & ~most[id]);
    for (const { id, cap } of overflowing) most[id] |= cap!;
    rose = overflowing.length > 0;
  }

  const risks: Risk[] = [];
  for (const [check, node] of graph.sinks) {
    if (check.op !== "check" || check.bounds.some((bound) => flowsTo(most[node], bound))) continue;
    const excess = check.bounds.reduce((bits, bound) => bits | (most[node] & ~bound), 0);
    risks.push({ node, check, bound: check.bounds[0], excess });
  }
  for (const cell of graph.cells) {
    const excess = cell.bound && most[cell.id] & ~passes[cell.id];
    if (excess) risks.push({ node: cell.id, check: cell, bound: cell.bound!.label, excess });
  }
  return { graph, most, passes, risks };
}

/** The labels that nodes have from annotations and from the policy, before any flow. */
export function staticLabels(graph: FlowGraph): Int32Array {
  const labels = new Int32Array(graph.size);
  for (const { id, initial } of graph.cells) labels[id] = initial;
  for (const [{ label }, node] of graph.constants) labels[node] = label;
  return labels;
}
