import type { SiteKey } from "../analysis/graph/facts.ts";
import type { Cell } from "../analysis/labels/cell.ts";
import type { Analysis, ContextSummary } from "../analysis/results/model.ts";
import type { Fn, Port } from "../core/tree.ts";
import type { Atom, FnEvidence, Op, Term } from "../evidence/ops.ts";
import type { Label } from "../policy/types.ts";
import type { Proof } from "./proof.ts";

export type Transfers = (context: ContextSummary, site: SiteKey) => [from: Cell, to: Cell][];

interface Needs {
  proof: Proof;
  needed: Int32Array;
  mask: Label;
  failing: ReadonlySet<unknown>;
  /** The ports whose marks raise a kept cell. */
  marking: ReadonlySet<Port | undefined>;
  transfersOf: Transfers;
}

/** Prunes one function. Its code serves all of its contexts, so whatever any of them needs stays. */
export class Pruner {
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
  takesFrom({ facts }: Analysis): Fn[] {
    return [...this.#pruned.values()].flatMap((op) => (op.op === "close" ? facts.get(op.site)!.callees! : []));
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
    const { mask } = this.#needs;
    const masked = (atom: Atom): Atom => (atom.kind === "constant" ? { ...atom, label: atom.label & mask } : atom);
    const isNeeded = (atom: Atom): boolean =>
      atom.kind === "constant"
        ? (atom.label & mask) !== 0
        : (atom.kind === "shadow" ? this.#shadows : this.#slots)[atom.index];
    return term.length === 0 ? term : term.filter(isNeeded).map(masked);
  }
}
