// Erasure. A check that cannot fail goes, and so does every label that no remaining check depends on. What is left
// holds, in the bits that matter, exactly what the full monitor would hold.

import type { Cell } from "../analysis/cell.ts";
import type { Context } from "../analysis/context.ts";
import type { Analysis } from "../analysis/index.ts";
import type { SiteKey } from "../analysis/site.ts";
import type { Fn, Port } from "../core/tree.ts";
import { NONE, type Evidence, type FnEvidence, type Op, type Term } from "../evidence/ops.ts";
import type { Label } from "../policy/types.ts";
import { propagate } from "./graph.ts";
import type { Proof } from "./proof.ts";

export interface Residue {
  /** The evidence that is left. Only functions that touch a label, or call one that does, have any. */
  evidence: Evidence;
  /** Whether a cell is kept. Those made later always are. */
  keeps(cell: Cell): boolean;
  transfersOf(context: Context, site: SiteKey): [from: Cell, to: Cell][];
  /** The bits that are kept. */
  mask: Label;
}

export function erase(analysis: Analysis, full: Evidence, proof: Proof, optimize: boolean): Residue {
  const needed = optimize ? neededBits(proof) : everythingUsed(full, proof);
  const { graph } = proof;
  const kept = keptCells(proof, needed);
  const keeps = ({ id }: Cell): boolean => id >= kept.length || kept[id] === 1;
  const transfersOf: Residue["transfersOf"] = (context, site) =>
    context.sites.get(site)?.cells.transfers?.filter(([from, to]) => needed[from.id] & needed[to.id]) ?? [];
  const mask = needed.reduce((bits, more) => bits | more, 0);
  const marking = new Set(
    graph.cells.filter((cell) => cell.origin?.arriving && keeps(cell)).map((cell) => cell.origin!.port),
  );
  const failing = new Set<unknown>(optimize ? proof.risks.map(({ check }) => check) : graph.sinks.keys());

  const pruners = [...full.functions.values()].map(
    (fn) => new Pruner(fn, { proof, needed, mask, failing, marking, transfersOf }),
  );
  const giving = new Set(pruners.flatMap((pruner) => pruner.takesFrom(analysis)));
  const watched = withCallers(
    analysis,
    pruners.filter((pruner) => pruner.touchesLabels() || giving.has(pruner.fn.fn)).map(({ fn }) => fn.fn),
  );
  const lists = new Map<Op[], Op[]>();
  const functions = new Map<Fn, FnEvidence>();
  for (const pruner of pruners) {
    const { fn, epilogue } = pruner.fn;
    if (!watched.has(fn)) continue;
    const gives = giving.has(fn) || analysis.indirect.has(fn);
    const calls = (site: SiteKey): boolean =>
      [...(analysis.world.facts.get(site)!.callees ?? [])].some((callee) => watched.has(callee));
    for (const list of pruner.fn.lists)
      lists.set(
        list,
        list.flatMap((op) => pruner.finish(op, gives, calls) ?? []),
      );
    functions.set(fn, {
      ...pruner.fn,
      lists: pruner.fn.lists.map((list) => lists.get(list)!),
      epilogue: epilogue && lists.get(epilogue),
    });
  }
  const left = (placed: Map<object, Op[]>): Map<object, Op[]> =>
    new Map(
      [...placed].flatMap(([anchor, list]) => (lists.get(list)?.length ? [[anchor, lists.get(list)!] as const] : [])),
    );
  return { evidence: { functions, before: left(full.before), after: left(full.after) }, keeps, transfersOf, mask };
}

/** For each node, the bits that it can hold and that can then fail a check or reach the host as a label. */
function neededBits({ graph, most, passes, risks }: Proof): Int32Array {
  const needed = new Int32Array(graph.size);
  for (const { node, excess } of risks) needed[node] |= excess;
  for (const [op, node] of graph.sinks) if (op.op === "reply") needed[node] = most[node];
  return propagate(
    graph.backward,
    needed,
    most.map((bits, node) => bits & passes[node]),
  );
}

/** Without optimisation every variable and check stays. Only pcs, temporaries and cells that nothing reads are left out. */
function everythingUsed({ functions }: Evidence, { graph }: Proof): Int32Array {
  const needed = new Int32Array(graph.size);
  for (const [op, node] of graph.sinks) if (op.op !== "throw") needed[node] = -1;
  for (const { id, bound } of graph.cells) if (bound) needed[id] = -1;
  for (const { shadows, frames } of functions.values()) {
    for (const context of frames.keys())
      for (const shadow of shadows) if (shadow.variable) needed[graph.shadowIn(context, shadow)] = -1;
  }
  return propagate(graph.backward, needed);
}

/** A relay that nothing raises is kept too if it leads to a needed cell, since settling asks what it covers. */
function keptCells({ graph: { cells, backward } }: Proof, needed: Int32Array): Uint8Array {
  const kept = new Uint8Array(cells.length);
  const pending = cells.filter(({ id }) => needed[id] !== 0).map(({ id }) => id);
  for (const id of pending) kept[id] = 1;
  for (let id = pending.pop(); id !== undefined; id = pending.pop()) {
    for (let edge = backward.first[id]; edge >= 0; edge = backward.next[edge]) {
      const source = backward.ends[edge];
      if (source < cells.length && cells[source].relay && !kept[source]) kept[(pending[pending.length] = source)] = 1;
    }
  }
  return kept;
}

export function withCallers({ world }: Analysis, functions: Iterable<Fn>): Set<Fn> {
  const all = new Set(functions);
  for (const fn of all)
    for (const { entrances } of world.contextsOf.get(fn)!) for (const { context } of entrances) all.add(context.fn);
  return all;
}

interface Needs {
  proof: Proof;
  needed: Int32Array;
  mask: Label;
  failing: ReadonlySet<unknown>;
  /** The ports whose marks raise a kept cell. */
  marking: ReadonlySet<Port | undefined>;
  transfersOf: Residue["transfersOf"];
}

/** Prunes one function. Its code serves all of its contexts, so whatever any of them needs stays. */
class Pruner {
  readonly fn: FnEvidence;
  readonly #needs: Needs;
  readonly #shadows: boolean[];
  readonly #slots: boolean[];
  readonly #pruned = new Map<Op, Op>();

  constructor(fn: FnEvidence, needs: Needs) {
    const { proof, needed } = (this.#needs = needs);
    const frames = [...fn.frames];
    this.fn = fn;
    this.#shadows = fn.shadows.map((shadow) =>
      frames.some(([context]) => needed[proof.graph.shadowIn(context, shadow)]),
    );
    this.#slots = fn.slots.map(({ index }) => frames.some(([, frame]) => frame[index] && needed[frame[index].id]));
    for (const list of fn.lists) {
      for (const op of list) {
        const pruned = this.#prune(op);
        if (pruned) this.#pruned.set(op, pruned);
      }
    }
  }

  touchesLabels(): boolean {
    return (
      this.#pruned.size > 0 ||
      [...this.fn.frames.keys()].some(({ cells }) => cells.result && this.#needs.needed[cells.result.id])
    );
  }

  /** The functions from whose results it takes a label. */
  takesFrom({ world }: Analysis): Fn[] {
    return [...this.#pruned.values()].flatMap((op) =>
      op.op === "close" ? [...world.facts.get(op.site)!.callees!] : [],
    );
  }

  /** What is left of an operation, once it is known which functions are watched. */
  finish(op: Op, gives: boolean, calls: (site: SiteKey) => boolean): Op | undefined {
    if (this.#pruned.has(op)) return this.#pruned.get(op);
    if (op.op === "give") return gives ? { ...op, value: this.#term(op.value) } : undefined;
    if (op.op === "open") return calls(op.site) ? op : undefined;
    if (op.op === "close") return calls(op.site) ? { ...op, target: undefined } : undefined;
    if (op.op !== "call" || !calls(op.site)) return undefined;
    return { ...op, pc: this.#term(op.pc), args: op.args.map((arg) => this.#term(arg)), floor: this.#term(op.floor) };
  }

  #prune(op: Op): Op | undefined {
    const { failing, marking, transfersOf } = this.#needs;
    switch (op.op) {
      case "set":
        return this.#shadows[op.target.index] ? { ...op, value: this.#term(op.value) } : undefined;
      case "refine":
      case "raise": {
        if (!(op.op === "raise" ? this.#slots[op.slot.index] : this.#shadows[op.target.index])) return undefined;
        const value = this.#term(op.value).filter((atom) => op.op === "raise" || atom !== op.target);
        return value.length > 0 ? { ...op, value } : undefined;
      }
      case "check":
        return failing.has(op) ? { ...op, value: this.#term(op.value) } : undefined;
      case "reply": {
        const value = this.#term(op.value);
        return value.length > 0 ? { ...op, value } : undefined;
      }
      case "receive":
      case "close":
        return op.target && this.#shadows[op.target.index] ? op : undefined;
      case "open":
        return [...this.fn.frames.keys()].some((context) => transfersOf(context, op.site).length > 0) ? op : undefined;
      case "admit":
        return marking.has(op.port) ? op : undefined;
      default:
        return undefined;
    }
  }

  #term(term: Term): Term {
    if (term.length === 0) return NONE;
    return term.flatMap((atom): Term => {
      if (atom.kind !== "constant")
        return (atom.kind === "shadow" ? this.#shadows : this.#slots)[atom.index] ? [atom] : [];
      const label = atom.label & this.#needs.mask;
      return label ? [{ ...atom, label }] : [];
    });
  }
}
