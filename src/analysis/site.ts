import type { Fn } from "../core/tree.ts";
import type { Span } from "../diagnostics/source.ts";
import { Join, type Cell, type Source } from "./cell.ts";
import type { Context, Handler } from "./context.ts";
import type { Facts } from "./facts.ts";
import type { FieldKey } from "./heap/keys.ts";
import type { HeapObject } from "./heap/object.ts";
import type { Values } from "./heap/values.ts";

/** What a site is known by in every context: a node or a key of the core tree, or a captured variable. */
export type SiteKey = object;

/** One way in which a site enters a function. */
export interface Link {
  callee: Context;
  /** The label of each parameter. */
  args: Source[];
  /** What decides that the call happens, and on which `this`. */
  control: Source;
  result: Join;
}

export interface Failure {
  /** What decides whether it throws. */
  label: Source;
  errors: string[];
  /** Whether the boundary of an export is handler enough. Otherwise only the program's own `try` is. */
  expected: boolean;
}

/** An operation of the program in one calling context: what it reads, writes and calls. */
export class Site {
  readonly context: Context;
  readonly facts: Facts;
  readonly at: Span;
  /** Where its exceptions go. */
  readonly handler: Handler;
  readonly result = new Join();
  /** What its result may be. */
  values?: Values;
  /** The stand-in for a built-in that it reads. */
  standIn?: string;
  /** The cells that each label must raise. Together they are its write set. */
  readonly raises = new Map<Source, Set<Cell>>();
  /** Writes by name, which change a shape unless the finished analysis shows that the key is always there. */
  additions?: { label: Source; object: HeapObject; key: FieldKey }[];
  links?: Link[];
  callees?: Map<Fn, Context>;
  /** What, beside the callee's own label, decides which object a `new` makes. */
  choice?: Join;
  /** The ways in which a built-in may throw here. */
  failures?: Failure[];
  /** Everything that its built-ins read. */
  seen?: Join;
  /** Every value that its built-ins handle, and which their errors may therefore quote. */
  handled?: Values[];
  /** The cells of what the engine does once its callee has returned, and so skips after an exception. */
  finishing?: Cell[];
  /** What decides how often a loop over a collection turns. */
  turns?: Source;
  /** Present on a `throw` alone: all that describing the value would read. */
  shown?: Source;
  #memo: Map<unknown, unknown> | undefined;

  /** Filled in when the analysis has finished. */
  readonly cells: SiteCells = {};

  constructor(context: Context, facts: Facts, at: Span, handler: Handler) {
    this.context = context;
    this.facts = facts;
    this.at = at;
    this.handler = handler;
  }

  raise(label: Source, cell: Cell): void {
    const cells = this.raises.get(label);
    if (cells) cells.add(cell);
    else this.raises.set(label, new Set([cell]));
  }

  /** Does a thing once per site, which is what makes chains of built-ins calling built-ins finite. */
  once<T>(key: unknown, make: () => T): T {
    const memo = (this.#memo ??= new Map());
    if (!memo.has(key)) memo.set(key, make());
    return memo.get(key) as T;
  }
}

/** The cells through which the generated code meets a site. Each is absent where there is nothing behind it. */
export interface SiteCells {
  /** Read for the label of the result. */
  result?: Cell;
  choice?: Cell;
  turns?: Cell;
  /** Read for the label of whether it threw. */
  escape?: Cell;
  /** Raised by a decision that governs the site: its write set. */
  writes?: Cell;
  /** Raised by each operand's label. */
  operands?: Map<number, Cell>;
  /** Flows from cell to cell, made only when the site runs, and again after each call back into the program. */
  transfers?: [from: Cell, to: Cell][];
  /** The cells behind the text of a thrown value. */
  shown?: Cell;
}
