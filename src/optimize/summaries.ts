import type { SiteKey } from "../analysis/graph/facts.ts";
import type { Cell } from "../analysis/labels/cell.ts";
import type { Analysis, ContextSummary, SiteSummary } from "../analysis/results/model.ts";
import { distinct } from "../core/lists.ts";
import type { Fn } from "../core/tree.ts";
import { sitesIn, sourcesIn, type FnEvidence, type Slot } from "../evidence/ops.ts";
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
  readonly #reads = new Map<ContextSummary, Cell>();
  readonly #passes = new Map<Fn, Label>();
  readonly #sites = new Map<SiteSummary, Callees>();

  /** Sums up the callees of the sites that are tested, given every function that those may reach. */
  constructor(analysis: Analysis, residue: Residue, tested: Iterable<SiteKey>, reached: ReadonlySet<Fn>) {
    this.#analysis = analysis;
    this.#residue = residue;
    const functions = [...reached].map((fn) => residue.evidence.functions.get(fn)!);
    for (const { frames } of functions)
      for (const context of frames.keys()) this.#reads.set(context, analysis.cells.cell());
    for (const evidence of functions) this.#addReads(evidence);
    this.#addChecks(functions);
    for (const key of tested) for (const site of analysis.facts.get(key)!.sites) this.#addSite(site);
  }

  at(context: ContextSummary, key: SiteKey): Callees | undefined {
    return this.#sites.get(context.sites.get(key)!);
  }

  /** Makes a slot stand for what a site's callees read. */
  fill({ frames }: FnEvidence, slot: Slot, site: SiteKey): void {
    for (const [context, frame] of frames) frame[slot.index] = this.at(context, site)?.reads;
  }

  #addSite(site: SiteSummary): void {
    const { cells } = this.#analysis;
    const callees = site.callees.filter((callee) => this.#reads.has(callee));
    if (callees.length === 0) return;
    this.#sites.set(site, {
      reads: cells.joinOf(callees.map((callee) => this.#reads.get(callee)!)),
      writes: cells.raising(callees.map((callee) => callee.cells.writes)),
      passes: callees.reduce((bits, { fn }) => bits & (this.#passes.get(fn) ?? -1), -1),
    });
  }

  #addReads({ lists, frames }: FnEvidence): void {
    const atoms = sourcesIn(lists);
    const sites = distinct(sitesIn(lists));
    for (const [context, frame] of frames) {
      const reads = this.#reads.get(context)!;
      for (const atom of atoms) {
        if (atom.kind === "slot") frame[atom.index]?.leadTo(reads);
        if (atom.kind === "constant") reads.initial |= atom.label;
      }
      for (const site of sites) {
        for (const [from] of this.#residue.transfersOf(context, site)) from.leadTo(reads);
        for (const callee of context.sites.get(site)?.callees ?? []) this.#reads.get(callee)?.leadTo(reads);
      }
    }
  }

  #addChecks(functions: FnEvidence[]): void {
    const pending: [Fn, Label][] = [];
    for (const { fn, lists } of functions) {
      for (const ops of lists) for (const op of ops) if (op.op === "check") pending.push([fn, op.bounds[0]]);
    }
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [fn, bound] = next;
      const passes = this.#passes.get(fn) ?? -1;
      if ((passes & bound) === passes) continue;
      this.#passes.set(fn, passes & bound);
      for (const { entrances } of this.#analysis.contextsOf.get(fn)!) {
        for (const { context } of entrances) pending.push([context.fn, bound]);
      }
    }
  }
}
