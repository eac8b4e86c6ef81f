// What the analysis hands on. It holds no abstract value and no constraint, so those can be freed once it is made.

import type { Audience } from "../../../runtime/tasks/jobs.ts";
import type { Binding, ExportKind, Fn, Port, Program, Try } from "../../core/tree.ts";
import type { DataLabels, Label } from "../../policy/types.ts";
import type { SiteKey } from "../graph/facts.ts";
import type { Guards } from "../graph/guards.ts";
import type { Failing } from "../graph/nodes.ts";
import type { FieldKey } from "../heap/keys.ts";
import type { Cell, Cells } from "../labels/cell.ts";
import type { Predictions } from "./predictions.ts";
import type { Reflection } from "./reflection.ts";

/** Which cells each operation reads and raises, what it calls, and what must guard it. Annotations play no part. */
export interface Analysis {
  program: Program;
  cells: Cells;
  contextsOf: ReadonlyMap<Fn, ContextSummary[]>;
  facts: ReadonlyMap<SiteKey, SiteFacts>;
  ports: ReadonlyMap<Port, PortSummary>;
  /** By name: what each probed export is. */
  exportKinds: ReadonlyMap<string, ExportKind>;
  /** For a part of the policy, the keys that its `*` is taken not to cover. The host boundary refuses data with them. */
  excludedKeys: ReadonlyMap<DataLabels, ReadonlySet<string>>;
  /** By prototype: the names that no known engine has there, and that no guard would hide. */
  assumedAbsent: ReadonlyMap<string, string[]>;
  reflection: Reflection;
  /** The functions that take their labels through cells. */
  indirect: ReadonlySet<Fn>;
  /** The callbacks that cannot outlive the call that they are written in. */
  nonEscaping: ReadonlySet<Fn>;
  /** The functions that may be turned into text, or whose names may be read. */
  printed: ReadonlySet<Fn>;
  /** The parent constructors whose result must not be an inert stand-in. */
  guardedParents: ReadonlySet<Fn>;
  /** The cells that keep their labels from one exported call to the next. */
  lasting: ReadonlySet<Cell>;
  /** The variables that the engine fills, and for which no value was predicted. */
  vacant: ReadonlySet<Binding>;
  /** Where a dependency does what cannot be tracked: the message of a trap, by the node or the body that it precedes. */
  trapped: ReadonlyMap<object, string>;
  /** Whether the program may see the bytes of a float that it has stored. */
  seesFloatBits: boolean;
  /** The label of the order in which tasks run. */
  order: Cell;
  /** The functions that may leave work pending, and those that may start an async call of the host. */
  waiting: ReadonlySet<Fn>;
  callingHost: ReadonlySet<Fn>;
  /** Who sees the exceptions of each `try`. */
  audiences: ReadonlyMap<Try, Audience>;
  /** The functions whose errors, or whose callees', may be caught though the engine raised them. */
  exposed: ReadonlySet<Fn>;
  /** The functions whose exceptions may go to a promise. */
  rooted: ReadonlySet<Fn>;
  /** The most that may decide such an error. */
  catches: Label;
  /** Present in a self-checking build. */
  predictions?: Predictions;
}

/** A function as called from one chain of sites. */
export interface ContextSummary {
  fn: Fn;
  caller?: ContextSummary;
  /** The sites that enter it. */
  entrances: SiteSummary[];
  /** Those of its sites that have a cell or a callee. */
  sites: Map<SiteKey, SiteSummary>;
  /**
   * The label of the value that each `catch` receives, by its `try`, and of what may have failed on the way. A `finally`
   * is here by its statements, and the function itself if a handler of the program's may be waiting outside.
   */
  handlers?: Map<object, { cell: Cell } & Partial<Failing>>;
  /** Whether it may end by an exception, and who may then be waiting. */
  throws: boolean;
  audience: Audience;
  /** What decides when each part of a coroutine runs. */
  governors: Cell[];
  cells: ContextCells;
}

export interface ContextCells {
  /** Its write set, callees included. */
  writes: Cell;
  /** The label of whether it threw. */
  escape?: Cell;
  /** For a function that is called indirectly: the labels of its pc, parameters and result. */
  pc?: Cell;
  params: Cell[];
  result?: Cell;
}

/** An operation in one context, as the cells through which generated code meets it. Any of them may be absent. */
export interface SiteSummary {
  context: ContextSummary;
  facts: SiteFacts;
  callees: ContextSummary[];
  /** Read for the label of the result. */
  result?: Cell;
  choice?: Cell;
  turns?: Cell;
  /** Read for the label of whether it threw. */
  escape?: Cell;
  /** Raised by a decision that governs the site: its write set. */
  writes?: Cell;
  /** Raised by each operand's label. The pc's comes first. */
  operands?: (Cell | undefined)[];
  /** Flows from cell to cell, made only when the site runs, and again after each call back into the program. */
  transfers?: [from: Cell, to: Cell][];
  /** The cells behind the text of a thrown value, or behind an error of the engine's. */
  shown?: Cell;
  /** What decides that its callees run, where their errors may be caught. */
  control?: Cell;
  /** Leads to all that the work which it leaves for later may write. */
  task?: Cell;
}

/** What holds of an operation in any context. */
export interface SiteFacts {
  sites: SiteSummary[];
  callees?: Fn[];
  callsBuiltins: boolean;
  indirect: boolean;
  callsBack: boolean;
  throws: boolean;
  waits: boolean;
  audience: Audience;
  /** Whether no value was predicted for it, so that it can only be `null` or `undefined`. */
  vacant: boolean;
  /** Whether it may give a number, and whether a function of `Math`. */
  givesNumber: boolean;
  givesMath: boolean;
  guards: Guards;
  /** The operands on which the result depends, where that is not simply all of them. */
  resultOperands: number[];
  /** The operands that raise a cell. */
  inputs: number[];
  /** The operands that are part of `control`. */
  controls: number[];
  /** Whether any of its sites has that cell. */
  result: boolean;
  choice: boolean;
  turns: boolean;
  writes: boolean;
  transfers: boolean;
}

export const makesCalls = (facts: SiteFacts | undefined): boolean =>
  facts !== undefined && (facts.callees !== undefined || facts.callsBuiltins);

/** The cell of a part of entering data, and the layout of its own parts if the program looks at them. */
export interface PortSummary {
  cell: Cell;
  layout?: DataLayout;
}

export interface DataLayout {
  shape: Cell;
  parts: Map<FieldKey, PortSummary>;
  /** The static labels that the host boundary raises when an object arrives here. */
  deferred: [Cell, Label][];
}
