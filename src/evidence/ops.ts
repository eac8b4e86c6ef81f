// Evidence is data: label operations attached to nodes of the core tree, which itself stays as it was. The optimiser
// decides which operations matter, and printing the tree without any gives back the plain program.

import type { SiteKey } from "../analysis/graph/facts.ts";
import type { Cell } from "../analysis/labels/cell.ts";
import type { ContextSummary } from "../analysis/results/model.ts";
import type { Fn, ForEach, Loop, Port } from "../core/tree.ts";
import type { SinkKind, StepKind } from "../diagnostics/codes/monitor.ts";
import type { Span } from "../diagnostics/source.ts";
import type { Label } from "../policy/types.ts";

/** A label in a local variable: that of a variable, a pc, or an intermediate result. */
export interface Shadow {
  kind: "shadow";
  index: number;
  hint: string;
  /** Whether it is the lower bound of one of the program's variables. */
  variable: boolean;
  /** Set where the label is read straight from the register that brought it: an argument's, or the result's. */
  register?: number | "returned";
}

/** A cell, which may be a different one in each calling context. */
export interface Slot {
  kind: "slot";
  index: number;
}

export interface Constant {
  kind: "constant";
  label: Label;
  origin: Step;
  port?: Port;
}

export type Atom = Shadow | Slot | Constant;

/** The join of its atoms. */
export type Term = readonly Atom[];

/** How an operation carries a label, for explanations. */
export interface Step {
  at: Span;
  how: StepKind;
  /** The variable or input concerned. */
  name?: string;
  /** Whether it assigns a variable that is given more than one value. */
  again?: boolean;
}

export interface Sink {
  at: Span;
  kind: SinkKind;
  name?: string;
  /** Whether the check is on a write set, and so on a branch that need not be taken. */
  writeSet?: boolean;
}

export type Op =
  /** Starts a label afresh. */
  | { op: "set"; target: Shadow; value: Term; step?: Step }
  /** Raises a lower bound: M-Assign, or M-If-Refine when the step is a write set. */
  | { op: "refine"; target: Shadow; value: Term; step: Step }
  | { op: "raise"; slot: Slot; value: Term; step: Step }
  /** Stops unless the value flows to one of the bounds. */
  | { op: "check"; value: Term; bounds: Label[]; sink: Sink }
  /** Before a direct call: hands over the pc and the arguments' labels. `floor` is always part of its result. */
  | { op: "call"; site: SiteKey; pc: Term; args: Term[]; floor: Term; step: Step }
  /** Before any other operation that moves labels between cells or calls the program. */
  | { op: "open"; site: SiteKey; step: Step }
  /** After either: the callee has returned. A direct one has left the label of its result. */
  | { op: "close"; site: SiteKey; target?: Shadow; step: Step }
  /** On entry to a function that is called directly. Index -1 is the pc. */
  | { op: "receive"; target: Shadow; index: number }
  /** On leaving a function. */
  | { op: "give"; value: Term }
  /** Needs no code: whatever raises one cell raises the other, even while an exception is passing. */
  | { op: "link"; from: Slot; to: Slot; step: Step }
  /** Needs no code: the host is about to label data that it returns. */
  | { op: "admit"; port: Port }
  /** The label that the host gets with a result, or (needing no code) that of a thrown value. */
  | { op: "reply" | "throw"; site: SiteKey; value: Term }
  /**
   * Needs no code: what decides an engine error here, if one may be caught, and that the callees run. `pc` has the
   * decisions since the `catch`, or since the function began if it `inherits` the rest. A `local` one counts in any
   * context.
   */
  | { op: "risk"; site: SiteKey; value?: Term; control: Term; pc: Term; inherits: boolean; local: boolean };

/** Which of a function's lists of operations belong to a loop, as indices into `lists`. */
export interface LoopExtent {
  start: number;
  /** Where the part that repeats begins. */
  repeat: number;
  end: number;
}

export interface FnEvidence {
  fn: Fn;
  shadows: Shadow[];
  slots: Slot[];
  /** Every list of operations, in the order in which the tree was walked. */
  lists: Op[][];
  /** The lists that run before or after a node, a computed key, or a list of statements. */
  before: Map<object, Op[]>;
  after: Map<object, Op[]>;
  /** For each context, the cell behind each slot. */
  frames: Map<ContextSummary, (Cell | undefined)[]>;
  loops: Map<Loop | ForEach, LoopExtent>;
  /** Runs however the function ends. Used in place of a `give` at each `return` when a `finally` may follow one. */
  epilogue?: Op[];
}

export interface Evidence {
  /** Absent for a function that is never called. */
  functions: Map<Fn, FnEvidence>;
}

export const NONE: Term = [];

export function join(...terms: Term[]): Term {
  let result = NONE;
  for (const term of terms) {
    if (result.length === 0) result = term;
    else if (term.length > 0 && term !== result) {
      const added = term.filter((atom) => !result.includes(atom));
      if (added.length > 0) result = result.concat(added);
    }
  }
  return result;
}

export const constant = (label: Label, origin: Step, port?: Port): Term =>
  label === 0 ? NONE : [{ kind: "constant", label, origin, port }];

/** The terms that an operation reads. */
export const termsOf = (op: Op): Term[] =>
  op.op === "call" ? [op.pc, op.floor, ...op.args] : op.op !== "risk" && "value" in op ? [op.value] : [];

/** The cells and constants that these operations read. */
export function sourcesIn(lists: Op[][]): Set<Slot | Constant> {
  const sources = new Set<Slot | Constant>();
  const add = (term: Term): void => {
    for (const atom of term) if (atom.kind !== "shadow") sources.add(atom);
  };
  for (const ops of lists) {
    for (const op of ops) {
      if (op.op === "call") [op.pc, ...op.args].forEach(add);
      else if (op.op !== "risk" && "value" in op) add(op.value);
    }
  }
  return sources;
}

/** The sites that these operations start. */
export function sitesIn(lists: Op[][]): SiteKey[] {
  const sites: SiteKey[] = [];
  for (const ops of lists) for (const op of ops) if (op.op === "call" || op.op === "open") sites.push(op.site);
  return sites;
}

/** What a function takes on entry, which is all in its first list. */
export const receiversOf = ({ lists }: FnEvidence): Extract<Op, { op: "receive" }>[] =>
  lists[0].filter((op) => op.op === "receive");

/** As `lists.flat()`, which is several times slower. */
export function opsIn(lists: Op[][]): Op[] {
  const all: Op[] = [];
  for (const ops of lists) for (const op of ops) all.push(op);
  return all;
}
