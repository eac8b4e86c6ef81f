// Numbers the cells that are kept, and builds the tables through which the runtime's heap finds them.

import type { Graph, SiteRecord } from "../../runtime/heap.ts";
import type { Cell } from "../analysis/cell.ts";
import type { Context } from "../analysis/context.ts";
import type { SiteKey } from "../analysis/site.ts";
import type { Fn } from "../core/tree.ts";
import { siteOf, termsOf, type FnEvidence, type Op } from "../evidence/ops.ts";
import type { Plan } from "../optimize/index.ts";

/** The cells that stand in for one that is not kept: one that reads as bottom, and one that absorbs any label. */
const ABSENT = { read: 0, write: 1 };

/** Where a function finds a number: it is the same in every context, or at this index of the frame. */
export type Reference = { constant: number } | { index: number };

export class Layout {
  readonly #plan: Plan;
  readonly #numbers = new Map<Cell, number>();
  readonly #cells: Cell[];
  readonly #sites: SiteRecord[] = [[[], [], ABSENT.read, ABSENT.write, -1, 0]];
  readonly #frames = new Map<Context, { id: number; entries: number[] }>();
  readonly #references = new Map<Fn, Map<unknown, Reference>>();
  readonly #forwarded = new Map<Cell, Cell>();
  readonly #aliases = new Map<object, object>();

  constructor(plan: Plan) {
    this.#plan = plan;
    for (const evidence of plan.evidence.functions.values()) {
      if (evidence.frames.size > 1 && usesHeap(evidence)) {
        for (const context of evidence.frames.keys()) this.#frames.set(context, { id: this.#frames.size, entries: [] });
      }
      // These make cells, which must all exist before any is numbered.
      const sites = evidence.lists.flatMap((ops) => ops.flatMap(siteOf));
      for (const context of evidence.frames.keys()) for (const site of sites) plan.settlement.calleesOf(context, site);
    }
    const kept = plan.analysis.world.cells.filter(plan.keeps);
    for (const cell of kept) {
      const next = cell.relay ? new Set(cell.next.filter(plan.keeps)) : undefined;
      if (next?.size === 1 && this.#resolve([...next][0]) !== cell) this.#forwarded.set(cell, [...next][0]);
    }
    const rank = (cell: Cell): number => (plan.analysis.lasting.has(cell) ? 0 : cell.relay ? 2 : 1);
    this.#cells = kept.filter((cell) => !this.#forwarded.has(cell)).sort((a, b) => rank(a) - rank(b));
    this.#cells.forEach((cell, index) => this.#numbers.set(cell, index + 2));
  }

  /** A cell's number, or nothing if it is not kept. */
  numberOf(cell: Cell | undefined): number | undefined {
    return cell && this.#numbers.get(this.#resolve(cell));
  }

  hasFrames(fn: Fn): boolean {
    return this.#frames.has(this.#plan.analysis.world.contextsOf.get(fn)![0]);
  }

  cell(fn: Fn, key: object, use: keyof typeof ABSENT, cellIn: (context: Context) => Cell | undefined): Reference {
    return this.#reference(
      fn,
      use === "read" ? key : this.#alias(key),
      (context) => this.numberOf(cellIn(context)) ?? ABSENT[use],
    );
  }

  site(fn: Fn, site: SiteKey): Reference {
    return this.#reference(fn, site, (context) => this.#record(context, site));
  }

  /** `checkOf` gives the place that describes a cell's bound, if it could be passed. */
  graph(checkOf: (cell: Cell) => number | undefined): Graph {
    const { mask, analysis } = this.#plan;
    const numbered = (cells: Cell[]): number[] => [...new Set(cells.flatMap((cell) => this.numberOf(cell) ?? []))];
    const bounds = this.#cells.flatMap((cell) => {
      const check = cell.bound && checkOf(cell);
      return check === undefined ? [] : [[this.numberOf(cell), [cell.bound!.label, check]]];
    });
    return {
      next: [[], [], ...this.#cells.map((cell) => numbered(cell.next))],
      lasting: 2 + this.#cells.filter((cell) => analysis.lasting.has(cell)).length,
      relays: 2 + this.#cells.filter((cell) => !cell.relay).length,
      initial: this.#cells.flatMap((cell) => (cell.initial & mask ? [this.numberOf(cell)!, cell.initial & mask] : [])),
      bounds: Object.fromEntries(bounds),
      mask,
      sites: this.#sites,
      frames: [...this.#frames.values()].map(({ entries }) => entries),
    };
  }

  /** A slot that is both read and written has an entry for each, since what stands in for a missing cell differs. */
  #alias(key: object): object {
    if (!this.#aliases.has(key)) this.#aliases.set(key, {});
    return this.#aliases.get(key)!;
  }

  /** A relay that leads to just one cell is that cell. */
  #resolve(cell: Cell): Cell {
    let end = cell;
    for (let next = this.#forwarded.get(end); next; next = this.#forwarded.get(end)) end = next;
    if (end !== cell) this.#forwarded.set(cell, end);
    return end;
  }

  #reference(fn: Fn, key: unknown, numberIn: (context: Context) => number): Reference {
    if (!this.#references.has(fn)) this.#references.set(fn, new Map());
    const references = this.#references.get(fn)!;
    let reference = references.get(key);
    if (!reference) {
      const contexts = this.#plan.analysis.world.contextsOf.get(fn)!;
      const numbers = contexts.map(numberIn);
      reference = { constant: numbers[0] };
      if (numbers.some((number) => number !== numbers[0])) {
        contexts.forEach(
          (context, i) => (reference = { index: this.#frames.get(context)!.entries.push(numbers[i]) - 1 }),
        );
      }
      references.set(key, reference);
    }
    return reference;
  }

  #record(context: Context, site: SiteKey): number {
    const { settlement, transfersOf } = this.#plan;
    const transfers = transfersOf(context, site).flatMap((pair) => pair.map((cell) => this.numberOf(cell)!));
    const callees = [...(context.sites.get(site)?.callees?.values() ?? [])].flatMap((callee) => {
      const frame = this.#frames.get(callee);
      return frame ? [callee.fn.id, frame.id] : [];
    });
    const summary = settlement.calleesOf(context, site);
    if (transfers.length === 0 && callees.length === 0 && !summary) return 0;
    const [reads, writes] = [
      this.numberOf(summary?.reads) ?? ABSENT.read,
      this.numberOf(summary?.writes) ?? ABSENT.write,
    ];
    return (
      this.#sites.push([transfers, callees, reads, writes, summary?.passes ?? -1, settlement.calls.has(site) ? 1 : 0]) -
      1
    );
  }
}

function usesHeap({ lists, frames }: FnEvidence): boolean {
  const [context] = frames.keys();
  const touches = (op: Op): boolean =>
    op.op === "raise" || siteOf(op).length > 0 || termsOf(op).some((term) => term.some(({ kind }) => kind === "slot"));
  return context.cells.result !== undefined || lists.some((ops) => ops.some(touches));
}
