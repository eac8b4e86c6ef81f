// Every flow that the program could make, as a graph. Its nodes are the cells, each shadow in each context, the
// constants and the checks.

import type { Cell } from "../analysis/labels/cell.ts";
import type { Analysis, ContextSummary } from "../analysis/results/model.ts";
import { Integers } from "../core/lists.ts";
import { opsIn, type Constant, type Evidence, receiversOf, type Op, type Step, type Term } from "../evidence/ops.ts";

export type NodeId = number;

/** For each node, a linked list of the edges that leave it (or reach it). -1 ends a list. */
export interface Adjacency {
  first: Int32Array;
  next: Int32Array;
  /** The other end of each edge. */
  ends: Int32Array;
}

export class FlowGraph {
  /** A cell's node is its id. */
  readonly cells: Cell[];
  readonly constants = new Map<Constant, NodeId>();
  /** The node that joins what a `check`, `reply`, `throw` or `risk` sees in all contexts. */
  readonly sinks = new Map<Op, NodeId>();
  readonly forward: Adjacency;
  readonly backward: Adjacency;
  size: number;
  readonly #from = new Integers();
  readonly #to = new Integers();
  /** For each edge, an index into the steps. Edges that are added in a row often share one. */
  readonly #stepIndices = new Integers();
  readonly #steps: (Step | undefined)[] = [undefined];
  readonly #bases = new Map<ContextSummary, NodeId>();
  readonly #evidence: Evidence;

  constructor({ cells, program }: Analysis, evidence: Evidence) {
    this.#evidence = evidence;
    this.cells = cells.all.slice();
    this.size = this.cells.length;
    for (const cell of this.cells) for (const next of cell.next) this.#add(cell.id, next.id);
    for (const fn of evidence.functions.values()) {
      for (const context of fn.frames.keys()) {
        // One node for its result, one for the decisions since the nearest `catch`, then one for each shadow.
        this.#bases.set(context, this.size);
        this.size += 2 + fn.shadows.length;
      }
    }
    const entries = new Set(program.entries.map(({ fn }) => fn));
    for (const fn of evidence.functions.values()) {
      const ops = opsIn(fn.lists);
      for (const [context, frame] of fn.frames) {
        const first = this.#from.length;
        this.#addContext(context, frame, ops);
        // The reader did not write an export's entry, so its steps would explain nothing.
        if (entries.has(fn.fn)) this.#stepIndices.items.fill(0, first, this.#from.length);
      }
    }
    this.forward = this.#adjacency(this.#from, this.#to);
    this.backward = this.#adjacency(this.#to, this.#from);
  }

  /** The node of the first shadow. The others follow by index. */
  shadowsOf(context: ContextSummary): NodeId {
    return this.#bases.get(context)! + 2;
  }

  stepOf(edge: number): Step | undefined {
    return this.#steps[this.#stepIndices.items[edge]];
  }

  #add(from: NodeId, to: NodeId, step?: Step): void {
    this.#from.push(from);
    this.#to.push(to);
    if (step && step !== this.#steps[this.#steps.length - 1]) this.#steps.push(step);
    this.#stepIndices.push(step ? this.#steps.length - 1 : 0);
  }

  #nodeFor<K>(nodes: Map<K, NodeId>, key: K): NodeId {
    let node = nodes.get(key);
    if (node === undefined) nodes.set(key, (node = this.size++));
    return node;
  }

  #addContext(context: ContextSummary, frame: (Cell | undefined)[], ops: Op[]): void {
    const base = this.#bases.get(context)!;
    const flow = (value: Term, to: NodeId | undefined, step?: Step): void => {
      if (to === undefined) return;
      for (const atom of value) {
        const from =
          atom.kind === "shadow"
            ? base + 2 + atom.index
            : atom.kind === "slot"
              ? frame[atom.index]?.id
              : this.#nodeFor(this.constants, atom);
        if (from !== undefined) this.#add(from, to, step);
      }
    };
    for (const governor of context.governors) this.#add(governor.id, base + 1);
    for (const op of ops) {
      if (op.op === "set" || op.op === "refine") flow(op.value, base + 2 + op.target.index, op.step);
      else if (op.op === "raise") flow(op.value, frame[op.slot.index]?.id, op.step);
      else if (op.op === "give") flow(op.value, context.cells.result?.id ?? base);
      else if (op.op === "check" || op.op === "reply" || op.op === "throw")
        flow(op.value, this.#nodeFor(this.sinks, op));
      else if (op.op === "risk") this.#addRisk(context, op, flow);
      else if (op.op === "open") {
        for (const [from, to] of context.sites.get(op.site)?.transfers ?? []) this.#add(from.id, to.id, op.step);
      } else if (op.op === "call") {
        for (const callee of context.sites.get(op.site)?.callees ?? []) {
          for (const { index, target } of receiversOf(this.#evidence.functions.get(callee.fn)!)) {
            flow((index < 0 ? op.pc : op.args[index]) ?? [], this.shadowsOf(callee) + target.index, op.step);
          }
        }
      } else if (op.op === "close" && op.target) {
        for (const callee of context.sites.get(op.site)?.callees ?? []) {
          this.#add(this.#bases.get(callee)!, base + 2 + op.target.index);
        }
      }
    }
  }

  #addRisk(context: ContextSummary, op: Extract<Op, { op: "risk" }>, flow: (value: Term, to: NodeId) => void): void {
    const sinceTry = (to: NodeId): void => {
      flow(op.pc, to);
      if (op.inherits) this.#add(this.#bases.get(context)! + 1, to);
    };
    if (op.value && (op.local || context.audience === 2)) {
      const sink = this.#nodeFor(this.sinks, op as Op);
      flow(op.value, sink);
      sinceTry(sink);
    }
    const site = context.sites.get(op.site);
    for (const callee of site?.callees ?? []) {
      // An async function's promise takes its errors, whoever has called it.
      if (callee.audience < 2 || (callee.fn.async && !callee.fn.generator)) continue;
      const since = this.#bases.get(callee)! + 1;
      flow(op.control, since);
      if (site!.control) this.#add(site!.control.id, since);
      sinceTry(since);
    }
  }

  #adjacency({ items: starts, length }: Integers, { items: ends }: Integers): Adjacency {
    const first = new Int32Array(this.size).fill(-1);
    const next = new Int32Array(length);
    for (let edge = length - 1; edge >= 0; edge--) {
      next[edge] = first[starts[edge]];
      first[starts[edge]] = edge;
    }
    return { first, next, ends };
  }
}

/** Spreads bits along the edges until nothing changes. A node takes, and passes on, only the bits of its masks. */
export function propagate(
  { first, next, ends }: Adjacency,
  bits: Int32Array,
  takes?: Int32Array,
  passes?: Int32Array,
): Int32Array {
  const pending: NodeId[] = [];
  for (let start = 0; start < bits.length || pending.length > 0;) {
    const node = pending.pop() ?? start++;
    const passed = passes ? bits[node] & passes[node] : bits[node];
    if (!passed) continue;
    for (let edge = first[node]; edge >= 0; edge = next[edge]) {
      const end = ends[edge];
      const added = (takes ? passed & takes[end] : passed) & ~bits[end];
      if (!added) continue;
      bits[end] |= added;
      // The sweep is still to come to the others.
      if (end < start) pending.push(end);
    }
  }
  return bits;
}
