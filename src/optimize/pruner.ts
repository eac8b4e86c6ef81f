import type { SiteKey } from "../analysis/graph/facts.ts";
import type { Cell } from "../analysis/labels/cell.ts";
import type { Analysis, ContextSummary } from "../analysis/results/model.ts";
import type { Fn, Port } from "../core/tree.ts";
import { NONE, type Atom, type FnEvidence, type Op, type Term } from "../evidence/ops.ts";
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

  constructor(fn: FnEvidence, needs: Needs) {
    const { proof, needed } = (this.#needs = needs);
    this.fn = fn;
    this.#shadows = fn.shadows.map(() => false);
    this.#slots = fn.slots.map(() => false);
    for (const [context, frame] of fn.frames) {
      const base = proof.graph.shadowsOf(context);
      for (const { index } of fn.shadows) if (needed[base + index]) this.#shadows[index] = true;
      for (const { index } of fn.slots) if (frame[index] && needed[frame[index].id]) this.#slots[index] = true;
    }
  }

  touchesLabels(): boolean {
    const { lists, frames } = this.fn;
    return (
      lists.some((ops) => ops.some((op) => this.#matters(op))) ||
      [...frames.keys()].some(({ cells }) => cells.result && this.#needs.needed[cells.result.id])
    );
  }

  /** The functions from whose results it takes a label. */
  takesFrom({ facts }: Analysis): Fn[] {
    const callees: Fn[] = [];
    for (const ops of this.fn.lists)
      for (const op of ops)
        if (op.op === "close" && this.#matters(op)) for (const fn of facts.get(op.site)!.callees!) callees.push(fn);
    return callees;
  }

  /** Leaves what matters, and what passes labels to and from the functions that are watched. */
  prune(gives: boolean, calls: (site: SiteKey) => boolean): void {
    for (const ops of this.fn.lists) {
      let kept = 0;
      for (const op of ops) {
        if (!this.#matters(op)) {
          const passes =
            op.op === "call" || op.op === "open" || op.op === "close" ? calls(op.site) : op.op === "give" && gives;
          if (!passes) continue;
          if (op.op === "close") op.target = undefined;
        }
        this.#pruneTerms(op);
        ops[kept++] = op;
      }
      if (kept < ops.length) ops.length = kept;
    }
  }

  /** Whether an operation is needed for its own sake. */
  #matters(op: Op): boolean {
    const { failing, marking, transfersOf } = this.#needs;
    switch (op.op) {
      case "set":
      case "receive":
      case "close":
        return op.target !== undefined && this.#shadows[op.target.index];
      case "refine":
        return this.#shadows[op.target.index] && op.value.some((atom) => atom !== op.target && this.#isNeeded(atom));
      case "raise":
        return this.#slots[op.slot.index] && op.value.some((atom) => this.#isNeeded(atom));
      case "check":
        return failing.has(op);
      case "reply":
        return op.value.some((atom) => this.#isNeeded(atom));
      case "open":
        return [...this.fn.frames.keys()].some((context) => {
          const task = context.sites.get(op.site)?.task;
          return transfersOf(context, op.site).length > 0 || (task !== undefined && this.#needs.needed[task.id] !== 0);
        });
      case "admit":
        return marking.has(op.port);
      default:
        return false;
    }
  }

  #pruneTerms(op: Op): void {
    if (op.op === "call") {
      op.pc = this.#term(op.pc);
      op.floor = this.#term(op.floor);
      op.args.forEach((arg, index) => (op.args[index] = this.#term(arg)));
    } else if ("value" in op && op.op !== "risk")
      op.value = this.#term(op.value, op.op === "refine" ? op.target : undefined);
  }

  #isNeeded(atom: Atom): boolean {
    if (atom.kind === "constant") return (atom.label & this.#needs.mask) !== 0;
    return (atom.kind === "shadow" ? this.#shadows : this.#slots)[atom.index];
  }

  #term(term: Term, omitted?: Atom): Term {
    const stays = (atom: Atom): boolean => atom !== omitted && this.#isNeeded(atom);
    if (term.every((atom) => atom.kind !== "constant" && stays(atom))) return term;
    const { mask } = this.#needs;
    const left = term.filter(stays);
    if (left.length === 0) return NONE;
    return left.map((atom) => (atom.kind === "constant" ? { ...atom, label: atom.label & mask } : atom));
  }
}
