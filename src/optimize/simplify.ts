// Takes out the shadows that only carry a label from one operation to the next. It runs last, so that what may settle
// does not hang on it, and it leaves every cell, register and check with the label that it had.

import type { Fn } from "../core/tree.ts";
import { nodesOf } from "../core/walk.ts";
import { join, NONE, termsOf, type Atom, type FnEvidence, type Op, type Shadow, type Term } from "../evidence/ops.ts";
import type { Condition } from "./loops.ts";
import type { Settlement } from "./settle.ts";

/** Changes the lists, and the conditions of the function's loops, in place. */
export function simplify(evidence: FnEvidence, settlement: Settlement): void {
  const conditions = [...evidence.loops.keys()].flatMap((loop) => settlement.loops.get(loop)?.conditions ?? []);
  const { hasTry, skipsDeclarations } = survey(evidence.fn);
  if (!hasTry) giveAtOnce(evidence, new Census(evidence, conditions));
  if (!skipsDeclarations) dropCopies(evidence, conditions);
  const census = new Census(evidence, conditions);
  for (const ops of evidence.lists) {
    absorb(ops, census);
    forward(ops, census, settlement);
  }
}

function survey(fn: Fn): { hasTry: boolean; skipsDeclarations: boolean } {
  const found = { hasTry: false, skipsDeclarations: false };
  for (const node of nodesOf(fn)) {
    found.hasTry ||= node.type === "Try";
    if (node.type === "Try") found.skipsDeclarations ||= node.finalizer !== undefined;
    if (node.type === "Switch")
      found.skipsDeclarations ||= node.cases.some(({ body }) => body.some(({ type }) => type === "Declare"));
  }
  return found;
}

const targetOf = (op: Op): Shadow | undefined => ("target" in op ? op.target : undefined);

function rewrite(op: Op, change: (term: Term) => Term): void {
  if (op.op === "call") [op.pc, op.floor, op.args] = [change(op.pc), change(op.floor), op.args.map(change)];
  else if (op.op !== "risk" && "value" in op) op.value = change(op.value);
}

const replacing =
  (termFor: (atom: Atom) => Term | undefined) =>
  (term: Term): Term =>
    term.some(termFor) ? join(...term.map((atom) => termFor(atom) ?? [atom])) : term;

function retain(ops: Op[], stays: (op: Op) => boolean): void {
  let kept = 0;
  for (const op of ops) if (stays(op)) ops[kept++] = op;
  if (kept < ops.length) ops.length = kept;
}

/** How often each shadow is written and read, by its index. A loop's conditions count as both. */
class Census {
  readonly writes: Int32Array;
  readonly reads: Int32Array;
  /** Whether it is read before it is first written, in the order of the lists. */
  readonly early: Uint8Array;

  constructor({ shadows, lists }: FnEvidence, conditions: Condition[]) {
    this.writes = new Int32Array(shadows.length);
    this.reads = new Int32Array(shadows.length);
    this.early = new Uint8Array(shadows.length);
    const read = (term: Term): void => {
      for (const atom of term) {
        if (atom.kind !== "shadow") continue;
        this.reads[atom.index]++;
        if (this.writes[atom.index] === 0) this.early[atom.index] = 1;
      }
    };
    for (const ops of lists) {
      for (const op of ops) {
        termsOf(op).forEach(read);
        const target = targetOf(op);
        // To refine is to keep what was there, so it is never a shadow's only write.
        if (target) this.writes[target.index] += op.op === "refine" ? 2 : 1;
      }
    }
    for (const condition of conditions) read(condition.sources);
  }

  /** Whether one operation gives it a label, which is then all that any reader sees. */
  isSetOnce({ index }: Shadow): boolean {
    return this.writes[index] === 1 && !this.early[index];
  }
}

/** With no handler nothing follows a `return`, so it need not note its label first. A settled loop runs only the `give`. */
function giveAtOnce({ lists, loops }: FnEvidence, census: Census): void {
  const looping = new Uint8Array(lists.length);
  for (const { start, end } of loops.values()) looping.fill(1, start, end);
  lists.forEach((ops, index) => {
    const [refine, give] = ops.slice(-2);
    if (looping[index] || refine?.op !== "refine" || give?.op !== "give" || !give.value.includes(refine.target)) return;
    give.value = join(give.value, refine.value);
    census.writes[refine.target.index] -= 2;
    ops.splice(-2, 1);
  });
  const withoutUnwritten = replacing((atom) =>
    atom.kind === "shadow" && !census.writes[atom.index] ? NONE : undefined,
  );
  for (const ops of lists) for (const op of ops) if (op.op === "give") rewrite(op, withoutUnwritten);
}

/** A shadow that is set once, to one that is set once, is that one. */
function dropCopies(evidence: FnEvidence, conditions: Condition[]): void {
  const census = new Census(evidence, conditions);
  const copies = new Map<Atom, Term>();
  const resolve = replacing((atom) => copies.get(atom));
  for (const ops of evidence.lists) {
    retain(ops, (op) => {
      rewrite(op, resolve);
      if (op.op !== "set" || !census.isSetOnce(op.target) || op.value.length > 1) return true;
      const [source] = op.value;
      if (source?.kind === "slot" || (source?.kind === "shadow" && !census.isSetOnce(source))) return true;
      copies.set(op.target, op.value);
      return false;
    });
  }
  for (const condition of conditions) condition.sources = resolve(condition.sources);
}

/** A decision that may jump raises the pc around it to its own. If its arms need no pc, that one serves for both. */
function absorb(ops: Op[], census: Census): void {
  const index = ops.findLastIndex(({ op }) => op === "set");
  const [set, refine, ...rest] = index < 0 ? [] : ops.slice(index);
  if (set?.op !== "set" || refine?.op !== "refine" || !census.isSetOnce(set.target)) return;
  const [own, outer] = [set.target, refine.target];
  if (refine.value.length !== 1 || refine.value[0] !== own || !set.value.includes(outer)) return;
  const reads = rest.flatMap(termsOf).filter((term) => term.includes(own));
  if (reads.length + 1 < census.reads[own.index] || rest.some((op) => targetOf(op) === outer)) return;
  refine.value = set.value.filter((atom) => atom !== outer);
  const resolve = replacing((atom) => (atom === own ? [outer] : undefined));
  for (const op of rest) rewrite(op, resolve);
  ops.splice(index, 1);
}

/** Within one list: a shadow that is set once and read only there is replaced by what it would be set to. */
function forward(ops: Op[], census: Census, { calls }: Settlement): void {
  const spent = new Set<Op>();
  ops.forEach((op, index) => {
    const target = targetOf(op);
    if (!target || !census.isSetOnce(target) || (op.op === "close" && calls.has(op.site))) return;
    const register: Shadow = { ...target, register: op.op === "receive" ? op.index : "returned" };
    const value = op.op === "set" ? op.value : [register];
    const total = census.reads[target.index];
    if (total > 1 && (value.length > 1 || value[0]?.kind === "slot")) return;
    let [end, seen] = [index + 1, 0];
    // A call sets its registers one by one, so it may read none.
    for (const limit = Math.min(ops.length, end + MAX_DISTANCE); seen < total && end < limit; end++) {
      if (ops[end].op === "call" && value.some(isRegister)) break;
      seen += termsOf(ops[end]).filter((term) => term.includes(target)).length;
      if (seen < total && value.some((atom) => changes(ops[end], atom))) break;
    }
    if (seen < total) return;
    const resolve = replacing((atom) => (atom === target ? value : undefined));
    for (let reader = index + 1; reader < end; reader++) rewrite(ops[reader], resolve);
    if (op.op === "set") spent.add(op);
    else if ("target" in op) op.target = register;
  });
  if (spent.size > 0) retain(ops, (op) => !spent.has(op));
}

/** How many operations further on a reader is looked for. */
const MAX_DISTANCE = 32;

const isRegister = (atom: Atom): boolean => atom.kind === "shadow" && atom.register !== undefined;

function changes(op: Op, atom: Atom): boolean {
  if (atom.kind === "constant") return false;
  if (atom.kind === "shadow" && !isRegister(atom)) return targetOf(op) === atom;
  return op.op !== "set" && op.op !== "refine" && op.op !== "receive" && !(op.op === "raise" && isRegister(atom));
}
