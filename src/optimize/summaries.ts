import type { Cell } from "../analysis/cell.ts";
import type { Context } from "../analysis/context.ts";
import type { Analysis } from "../analysis/index.ts";
import type { SiteKey } from "../analysis/site.ts";
import type { Fn } from "../core/tree.ts";
import { siteOf, termsOf, type FnEvidence, type Slot } from "../evidence/ops.ts";
import type { Label } from "../policy/types.ts";
import type { Residue } from "./erase.ts";

/** The callees of one site in one context, taken together. */
export interface Callees {
  reads?: Cell;
  writes?: Cell;
  passes: Label;
}

/** What each context reads and checks, callees included. */
export class Summaries {
  readonly #analysis: Analysis;
  readonly #residue: Residue;
  readonly #reads = new Map<Context, Cell>();
  readonly #passes = new Map<Fn, Label>();
  readonly #sites = new Map<object, Callees>();

  constructor(analysis: Analysis, residue: Residue, pinned: ReadonlySet<Fn>) {
    this.#analysis = analysis;
    this.#residue = residue;
    const free = [...residue.evidence.functions.values()].filter(({ fn }) => !pinned.has(fn) && fn.kind !== "main");
    for (const { frames } of free) for (const context of frames.keys()) this.#reads.set(context, analysis.world.cell());
    for (const evidence of free) this.#addReads(evidence);
    this.#addChecks(free);
  }

  at(context: Context, key: SiteKey): Callees | undefined {
    const site = context.sites.get(key);
    if (!site?.callees) return undefined;
    if (!this.#sites.has(site)) {
      const { world } = this.#analysis;
      const callees = [...site.callees.values()].filter((callee) => this.#reads.has(callee));
      this.#sites.set(site, {
        reads: world.joinOf(callees.map((callee) => this.#reads.get(callee)!)),
        writes: world.relayTo(callees.map(({ cells }) => cells.writes!)),
        passes: callees.reduce((bits, { fn }) => bits & (this.#passes.get(fn) ?? -1), -1),
      });
    }
    return this.#sites.get(site);
  }

  /** A new slot for what a site's callees read. */
  readsSlot({ slots, frames }: FnEvidence, site: SiteKey): Slot {
    const cell = (context: Context): Cell | undefined => this.at(context, site)?.reads;
    const slot: Slot = { kind: "slot", index: slots.length, cell };
    slots.push(slot);
    for (const [context, frame] of frames) frame[slot.index] = cell(context);
    return slot;
  }

  #addReads({ lists, frames }: FnEvidence): void {
    const ops = lists.flat();
    const atoms = new Set(ops.flatMap(termsOf).flat());
    const sites = new Set(ops.flatMap(siteOf));
    for (const [context, frame] of frames) {
      const reads = this.#reads.get(context)!;
      for (const atom of atoms) {
        if (atom.kind === "slot") frame[atom.index]?.leadTo(reads);
        if (atom.kind === "constant") reads.initial |= atom.label;
      }
      for (const site of sites) {
        for (const [from] of this.#residue.transfersOf(context, site)) from.leadTo(reads);
        for (const callee of context.sites.get(site)?.callees?.values() ?? []) this.#reads.get(callee)?.leadTo(reads);
      }
    }
  }

  #addChecks(free: FnEvidence[]): void {
    const pending: [Fn, Label][] = free.flatMap(({ fn, lists }) =>
      lists.flat().flatMap((op): [Fn, Label][] => (op.op === "check" ? [[fn, op.bounds[0]]] : [])),
    );
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [fn, bound] = next;
      const passes = this.#passes.get(fn) ?? -1;
      if ((passes & bound) === passes) continue;
      this.#passes.set(fn, passes & bound);
      for (const { entrances } of this.#analysis.world.contextsOf.get(fn)!)
        for (const { context } of entrances) pending.push([context.fn, bound]);
    }
  }
}
