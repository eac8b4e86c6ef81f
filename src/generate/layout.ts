// The tables through which generated code finds its cells. One piece of code serves every context of a function, so
// a number that differs between them is looked up in the context's frame. Contexts that would have the same numbers
// share a frame, and sites that would have the same record share that.

import type { Graph, SiteRecord } from "../../runtime/heap.ts";
import type { TaskGraph } from "../../runtime/tasks/order.ts";
import type { SiteKey } from "../analysis/graph/facts.ts";
import type { Cell } from "../analysis/labels/cell.ts";
import type { ContextSummary } from "../analysis/results/model.ts";
import { appended, EMPTY, Interned } from "../core/lists.ts";
import type { Fn } from "../core/tree.ts";
import type { Plan } from "../optimize/index.ts";
import { Numbering } from "./numbering.ts";
import { reversed } from "./reduce.ts";
import { cellIn, usageOf, type Usage, type Use } from "./usage.ts";

/** What stands in for a cell that is not kept: one that reads as bottom, and one that absorbs any label. */
export const ABSENT = { read: 0, write: 1 };

/** Where a function finds a number: it is the same in every context, or at this index of the frame. */
export type Reference = { constant: number } | { index: number };

/** A site's record with no callees yet, and the cell of its task. */
type Flows = [record: SiteRecord, task: number];

const NO_FLOWS: Flows = [[[], [], ABSENT.read, ABSENT.write, -1, 0], 0];

/** What one context needs of the tables, for each cell and each site of its function's usage. */
interface Needs {
  context: ContextSummary;
  cells: number[];
  flows: number[];
  /** Which of the function's frames it has. */
  frame: number;
}

interface Sharing {
  usage: Usage;
  contexts: Needs[];
  /** One context for each frame, and the number of the first frame, if there are several. */
  distinct: Needs[];
  first: number;
  references: Record<Use | "site", Map<unknown, Reference>>;
}

export class Layout {
  readonly numbers: Numbering;
  readonly #plan: Plan;
  readonly #functions = new Map<Fn, Sharing>();
  readonly #needs = new Map<ContextSummary, Needs>();
  readonly #flows = new Interned<Flows>();
  readonly #sites = new Interned<Flows>();
  readonly #frames: number[][] = [];

  constructor(plan: Plan) {
    this.#plan = plan;
    const usages = [...plan.evidence.functions.values()].map((evidence) => usageOf(plan, evidence));
    this.numbers = new Numbering(plan, usages);
    this.#intern(NO_FLOWS);
    this.#sites.indexOf("0 ", NO_FLOWS);
    for (const usage of usages) this.#addFunction(usage);
    this.#splitByCallees();
    for (const sharing of this.#functions.values()) {
      sharing.first = this.#frames.length;
      if (sharing.distinct.length > 1) sharing.distinct.forEach(() => this.#frames.push([]));
    }
    for (const sharing of this.#functions.values()) this.#fill(sharing);
  }

  hasFrames(fn: Fn): boolean {
    return (this.#functions.get(fn)?.distinct.length ?? 0) > 1;
  }

  cell(fn: Fn, subject: Usage["cells"][number][0], use: Use): Reference {
    return this.#functions.get(fn)!.references[use].get(subject)!;
  }

  site(fn: Fn, site: SiteKey): Reference {
    return this.#functions.get(fn)!.references.site.get(site)!;
  }

  graph(checkOf: (cell: Cell) => number | undefined): Graph {
    return { ...this.numbers.tables(checkOf), sites: this.#sites.list.map(([record]) => record), frames: this.#frames };
  }

  /** The order cell raises the live tasks alone, so its edges are left to the runtime, as are those that lead to it. */
  withTasks(graph: Graph): TaskGraph {
    const order = this.numbers.of(this.#plan.analysis.order, "write");
    const trailing = new Set(order ? graph.next[order] : []);
    const next = graph.next.map((cells, from) => (from === order ? [] : cells));
    const sources = reversed(next);
    const ordering = new Set(order ? [order] : []);
    for (const cell of ordering) for (const from of sources[cell]) ordering.add(from);
    return {
      ...graph,
      next,
      ordering: [...ordering].sort((a, b) => a - b),
      tasks: this.#sites.list.map(([, cell]) => (trailing.has(cell) ? cell : 0)),
    };
  }

  #addFunction(usage: Usage): void {
    const contexts = [...usage.evidence.frames].map(([context, frame]): Needs => ({
      context,
      cells: usage.cells.map(([subject, use]) => this.#numberOf(cellIn(context, frame, subject), use)),
      flows: usage.sites.map((site) => this.#intern(this.#flowsAt(context, site))),
      frame: 0,
    }));
    for (const needs of contexts) this.#needs.set(needs.context, needs);
    const distinct = split(contexts, ({ cells, flows }) => `${cells} ${flows}`);
    const references = { read: new Map(), write: new Map(), site: new Map() };
    this.#functions.set(usage.evidence.fn, { usage, contexts, distinct, first: 0, references });
  }

  /** Contexts that run a callee in different frames need different frames themselves. */
  #splitByCallees(): void {
    const pending = new Set([...this.#functions.values()].reverse());
    for (const sharing of pending) {
      pending.delete(sharing);
      const { usage, contexts, distinct } = sharing;
      if (distinct.length === contexts.length) continue;
      sharing.distinct = split(
        contexts,
        ({ context, frame }) => `${frame} ${usage.sites.map((site) => this.#calleesAt(context, site)).join(";")}`,
      );
      if (sharing.distinct.length === distinct.length) continue;
      for (const { context } of contexts)
        for (const entrance of context.entrances) pending.add(this.#functions.get(entrance.context.fn)!);
    }
  }

  #fill({ usage, distinct, first, references }: Sharing): void {
    const columns = new Interned<number[]>();
    const referenceTo = (numbers: number[]): Reference =>
      numbers.every((number) => number === numbers[0])
        ? { constant: numbers[0] }
        : { index: columns.indexOf(numbers.join(), numbers) };
    usage.cells.forEach(([subject, use], index) =>
      references[use].set(subject, referenceTo(distinct.map(({ cells }) => cells[index]))),
    );
    usage.sites.forEach((site, index) =>
      references.site.set(
        site,
        referenceTo(distinct.map(({ context, flows }) => this.#record(context, site, flows[index]))),
      ),
    );
    for (const column of columns.list) column.forEach((number, frame) => this.#frames[first + frame].push(number));
  }

  #record(context: ContextSummary, site: SiteKey, flows: number): number {
    const [[transfers, , ...rest], task] = this.#flows.list[flows];
    const callees = this.#calleesAt(context, site);
    return this.#sites.indexOf(`${flows} ${callees}`, [[transfers, callees, ...rest], task]);
  }

  #calleesAt(context: ContextSummary, site: SiteKey): number[] {
    let callees: number[] = EMPTY;
    for (const callee of context.sites.get(site)?.callees ?? EMPTY) {
      if (!this.hasFrames(callee.fn)) continue;
      const frame = this.#functions.get(callee.fn)!.first + this.#needs.get(callee)!.frame;
      callees = appended(appended(callees, callee.fn.id), frame);
    }
    return callees;
  }

  #flowsAt(context: ContextSummary, site: SiteKey): Flows {
    const { settlement, transfersOf } = this.#plan;
    const pairs = new Interned<number[]>();
    for (const [source, target] of transfersOf(context, site)) {
      const [from, to] = [this.numbers.of(source, "read"), this.numbers.of(target, "write")];
      if (from && to) pairs.indexOf(`${from} ${to}`, [from, to]);
    }
    // Only a bound can tell in which order they are made.
    if (!this.#plan.boundsAtRisk) pairs.list.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
    const summary = settlement.calleesOf(context, site);
    const task = this.numbers.of(context.sites.get(site)?.task, "write") ?? 0;
    if (pairs.list.length === 0 && !summary && !task) return NO_FLOWS;
    const [reads, writes] = [this.#numberOf(summary?.reads, "read"), this.#numberOf(summary?.writes, "write")];
    return [[pairs.list.flat(), EMPTY, reads, writes, summary?.passes ?? -1, settlement.calls.has(site) ? 1 : 0], task];
  }

  #intern(flows: Flows): number {
    return this.#flows.indexOf(String(flows), flows);
  }

  #numberOf(cell: Cell | undefined, use: Use): number {
    return this.numbers.of(cell, use) ?? ABSENT[use];
  }
}

/** Gives the contexts that have one key one frame, and returns the first of each. */
function split(contexts: Needs[], keyOf: (needs: Needs) => string): Needs[] {
  if (contexts.length === 1) return contexts;
  const frames = new Interned<Needs>();
  contexts.map(keyOf).forEach((key, index) => (contexts[index].frame = frames.indexOf(key, contexts[index])));
  return frames.list;
}
