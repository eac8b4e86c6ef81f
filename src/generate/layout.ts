// The tables through which generated code finds its cells. One piece of code serves every context of a function, so
// a number that differs between them is looked up in the context's frame.

import type { Graph, SiteRecord } from "../../runtime/heap.ts";
import type { TaskGraph } from "../../runtime/tasks/order.ts";
import type { SiteKey } from "../analysis/graph/facts.ts";
import type { Cell } from "../analysis/labels/cell.ts";
import type { ContextSummary } from "../analysis/results/model.ts";
import { appended, EMPTY } from "../core/lists.ts";
import type { Fn } from "../core/tree.ts";
import { sourcesIn, type FnEvidence } from "../evidence/ops.ts";
import type { Plan } from "../optimize/index.ts";
import { Numbering } from "./numbering.ts";

/** What stands in for a cell that is not kept: one that reads as bottom, and one that absorbs any label. */
const ABSENT = { read: 0, write: 1 };

/** Where a function finds a number: it is the same in every context, or at this index of the frame. */
export type Reference = { constant: number } | { index: number };

export class Layout {
  readonly numbers: Numbering;
  readonly #plan: Plan;
  readonly #sites: SiteRecord[] = [[[], [], ABSENT.read, ABSENT.write, -1, 0]];
  /** For each of those, the cell of its task. */
  readonly #tasks = [0];
  readonly #frames = new Map<ContextSummary, { id: number; entries: number[] }>();

  constructor(plan: Plan) {
    this.#plan = plan;
    this.numbers = new Numbering(plan);
    for (const evidence of plan.evidence.functions.values()) {
      if (evidence.frames.size === 1 || !usesHeap(evidence)) continue;
      for (const context of evidence.frames.keys()) this.#frames.set(context, { id: this.#frames.size, entries: [] });
    }
  }

  hasFrames(fn: Fn): boolean {
    return this.#frames.has(this.#contextsOf(fn)[0]);
  }

  /** Each call may add to the function's frames, so ask once for each cell or site. */
  cell(fn: Fn, use: keyof typeof ABSENT, cellIn: (context: ContextSummary) => Cell | undefined): Reference {
    return this.#reference(fn, (context) => this.numbers.of(cellIn(context)) ?? ABSENT[use]);
  }

  site(fn: Fn, site: SiteKey): Reference {
    return this.#reference(fn, (context) => this.#record(context, site));
  }

  graph(checkOf: (cell: Cell) => number | undefined): Graph {
    const frames = [...this.#frames.values()].map(({ entries }) => entries);
    return { ...this.numbers.tables(checkOf), sites: this.#sites, frames };
  }

  /** The order cell raises the live tasks alone, so its edges are left to the runtime, as are those that lead to it. */
  withTasks(graph: Graph): TaskGraph {
    const order = this.numbers.of(this.#plan.analysis.order);
    const trailing = new Set(order ? graph.next[order] : []);
    const next = graph.next.map((cells, from) => (from === order ? [] : cells));
    const sources = next.map((): number[] => []);
    next.forEach((cells, from) => cells.forEach((to) => sources[to].push(from)));
    const ordering = new Set(order ? [order] : []);
    for (const cell of ordering) for (const from of sources[cell]) ordering.add(from);
    return {
      ...graph,
      next,
      ordering: [...ordering],
      tasks: this.#tasks.map((cell) => (trailing.has(cell) ? cell : 0)),
    };
  }

  #contextsOf(fn: Fn): ContextSummary[] {
    return this.#plan.analysis.contextsOf.get(fn)!;
  }

  #reference(fn: Fn, numberIn: (context: ContextSummary) => number): Reference {
    const contexts = this.#contextsOf(fn);
    const numbers = contexts.map(numberIn);
    if (numbers.every((number) => number === numbers[0])) return { constant: numbers[0] };
    const frames = contexts.map((context) => this.#frames.get(context)!.entries);
    frames.forEach((entries, i) => entries.push(numbers[i]));
    return { index: frames[0].length - 1 };
  }

  #record(context: ContextSummary, site: SiteKey): number {
    const { settlement, transfersOf } = this.#plan;
    let transfers: number[] = EMPTY;
    for (const pair of transfersOf(context, site))
      for (const cell of pair) transfers = appended(transfers, this.numbers.of(cell)!);
    let callees: number[] = EMPTY;
    for (const callee of context.sites.get(site)?.callees ?? EMPTY) {
      const frame = this.#frames.get(callee);
      if (frame) callees = appended(appended(callees, callee.fn.id), frame.id);
    }
    const summary = settlement.calleesOf(context, site);
    const task = this.numbers.of(context.sites.get(site)?.task) ?? 0;
    if (transfers.length === 0 && callees.length === 0 && !summary && !task) return 0;
    this.#tasks.push(task);
    const reads = this.numbers.of(summary?.reads) ?? ABSENT.read;
    const writes = this.numbers.of(summary?.writes) ?? ABSENT.write;
    const settles = settlement.calls.has(site) ? 1 : 0;
    return this.#sites.push([transfers, callees, reads, writes, summary?.passes ?? -1, settles]) - 1;
  }
}

function usesHeap({ lists, frames }: FnEvidence): boolean {
  const [context] = frames.keys();
  return (
    context.cells.result !== undefined ||
    lists.some((ops) => ops.some(({ op }) => op === "raise" || op === "call" || op === "open")) ||
    [...sourcesIn(lists)].some(({ kind }) => kind === "slot")
  );
}
