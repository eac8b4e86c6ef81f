// The nodes of the call graph, while it is being solved: functions in their calling contexts, and their operations.

import type { Audience } from "../../../runtime/tasks/jobs.ts";
import { appended, EMPTY } from "../../core/lists.ts";
import type { Binding, Fn, Super } from "../../core/tree.ts";
import type { Span } from "../../diagnostics/source.ts";
import type { Heap } from "../heap/heap.ts";
import type { FieldKey } from "../heap/keys.ts";
import type { Field, HeapObject, Values } from "../heap/object.ts";
import type { Cell } from "../labels/cell.ts";
import { Join, type Source } from "../labels/join.ts";
import { hasBoundCell } from "../labels/variables.ts";
import { SetVar } from "../solver/set.ts";
import type { Facts, SiteKey } from "./facts.ts";
import type { Settlement } from "./promises.ts";

/** Where an exception goes from some point of a function: to a `catch`, or out to the caller. */
export interface Handler {
  values: Values;
  /** The label of the thrown value. */
  cell: Cell;
  /** Whether a `catch` of this function takes it. */
  caught: boolean;
  /** Who sees it within this function, by a `catch` or a `finally`. */
  reach: { audience: Audience };
  /** Under a policy with `catches`: what may have failed on the way here, and that label as the policy bounds it. */
  failing?: Failing;
}

export interface Failing {
  raw: Cell;
  capped: Cell;
}

export type Pledged = Settlement<Site>;

/** What the callers of an async function or of a generator hold, in one context. */
export interface Coroutine {
  /** Has the flows into its promise. */
  site: Site;
  promise?: Pledged;
  generator?: HeapObject;
  returned: Pick<Field, "values" | "cell">;
  /** How the program resumes it. */
  resumptions: SetVar<"next" | "throw" | "return">;
  /** Whether closing it may run the program's code. */
  cleansUp: boolean;
}

const UNSEEN = { audience: 0 } as const;

/** A function as called from one chain of sites. It has its own variables, allocations and cells. */
export class Context {
  readonly id: number;
  readonly fn: Fn;
  readonly caller: Context | undefined;
  readonly depth: number;
  /** The contexts in which the closures that run as this one were made. */
  readonly parents: SetVar<Context>;
  readonly returns: Values;
  readonly exit: Handler;
  readonly sites: Site[] = [];
  /** The sites that enter it. */
  entrances: Site[] = EMPTY;
  readonly variables = new Map<Binding | Super["home"], Values>();
  /** The handler of each `catch`, by its `try`, and that of each `finally`, by its statements. */
  caught?: Map<object, Handler>;
  /** The array behind the rest parameter, and behind `arguments`. */
  lists?: Map<Binding, HeapObject>;
  captured?: Map<Binding, Cell>;
  /** Whether it may end by an exception. */
  throws = false;
  /** Who may then be waiting for it. */
  audience: Audience = 0;
  coroutine?: Coroutine;
  /** Whether it runs as part of the task that leads. */
  leads = false;
  readonly #heap: Heap;
  #newTargets: Values | undefined;
  #looseReceivers: SetVar<Values> | undefined;
  #scopes: Map<Fn, SetVar<Context>> | undefined;

  constructor(heap: Heap, id: number, fn: Fn, caller?: Context) {
    this.#heap = heap;
    this.id = id;
    this.fn = fn;
    this.caller = caller;
    this.depth = caller ? caller.depth + 1 : 0;
    this.parents = new SetVar(heap.solver);
    this.returns = heap.values();
    this.exit = { values: heap.values(), cell: heap.cells.cell(), caught: false, reach: UNSEEN };
  }

  get newTargets(): Values {
    return (this.#newTargets ??= this.fn.newTarget ? this.variable(this.fn.newTarget) : this.#heap.values());
  }

  /** For a function outside strict mode: the `this` of each call that may have none. */
  get looseReceivers(): SetVar<Values> {
    return (this.#looseReceivers ??= new SetVar(this.#heap.solver));
  }

  /** The values of one of its own variables, or of a class or a literal that `super` refers to. */
  variable(binding: Binding | Super["home"]): Values {
    let values = this.variables.get(binding);
    if (!values) this.variables.set(binding, (values = this.#heap.values()));
    return values;
  }

  /** The label of one of its own variables that an inner function mentions. */
  cellOf(binding: Binding): Cell {
    let cell = this.captured?.get(binding);
    if (!cell) {
      (this.captured ??= new Map()).set(binding, (cell = this.#heap.cells.cell()));
      if (hasBoundCell(binding)) cell.bind(binding.label!, `variable ${binding.sourceName}`, binding.at);
    }
    return cell;
  }

  /** The contexts of an enclosing function whose variables it may see. */
  scopesOf(owner: Fn): SetVar<Context> {
    if (owner === this.fn.parent) return this.parents;
    const known = this.#scopes?.get(owner);
    if (known) return known;
    const scopes = new SetVar<Context>(this.#heap.solver);
    (this.#scopes ??= new Map()).set(owner, scopes);
    this.parents.each((parent) => parent.scopesOf(owner).into(scopes));
    return scopes;
  }
}

/** One way in which a site enters a function. */
export interface Link {
  callee: Context;
  /** The label of each parameter. */
  args: Source[];
  /** How many arguments there may be. */
  lengths: SetVar<number>;
  /** What decides that the call happens, and on which `this`. */
  control: Source;
  result: Join;
  /** The promise that the callee's exceptions reject, or `null` if nothing takes them. Otherwise the site throws them. */
  catcher?: Pledged | null;
  /** Whether the site's result waits for the callee. An `idle` one makes a generator, and runs no further. */
  awaited?: boolean | "idle";
  /** Whether the program itself wrote the call. */
  direct?: boolean;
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
  readonly key: SiteKey;
  readonly facts: Facts<Site>;
  readonly at: Span;
  /** Where its exceptions go. */
  readonly handler: Handler;
  /** The label of its result, in parts. */
  result: Source[] = EMPTY;
  /** What its result may be. */
  values?: Values;
  /** Pairs of a label and a cell that it must raise. Those cells are its write set. */
  raises: Source[] = EMPTY;
  /** Writes by name, which change a shape unless the finished analysis shows that the key is always there. */
  additions: { label: Source; object: HeapObject; key: FieldKey }[] = EMPTY;
  links: Link[] = EMPTY;
  callees: Context[] = EMPTY;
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
  /** Whether it throws what the host or the program gave it, and what decides that or an awaited rejection. */
  rethrows?: boolean;
  throwing?: Join;
  /** What else than its operands and its result decides whether the engine raises an error here. */
  hazards: Source[] = EMPTY;
  /** The objects that it changes or looks inside, whose attributes may make it fail. */
  targets?: Values;
  /** Leads to all that the work which it leaves for later may write. */
  task?: Cell;
  /** Whether it calls the program at once on behalf of a promise, as an executor is called. */
  runsNow?: boolean;
  /** Whether the task that leads waits for its result at once. */
  leads?: boolean;
  #memo: Map<unknown, unknown> | undefined;

  constructor(context: Context, key: SiteKey, facts: Facts<Site>, at: Span, handler: Handler) {
    this.context = context;
    this.key = key;
    this.facts = facts;
    this.at = at;
    this.handler = handler;
  }

  get audience(): Audience {
    return Math.max(this.handler.reach.audience, this.context.audience) as Audience;
  }

  throwsBy(label: Source): void {
    (this.throwing ??= new Join()).add(label);
  }

  mayFailBy(label: Source): void {
    this.hazards = appended(this.hazards, label);
  }

  /** Notes a label on which its result depends. */
  reads(label: Source): void {
    this.result = appended(this.result, label);
  }

  raise(label: Source, cell: Cell): void {
    const { raises } = this;
    if (raises.length === 0) this.raises = [label, cell];
    else if (raises.length === 2) this.raises = [raises[0], raises[1], label, cell];
    else raises.push(label, cell);
  }

  /** Does a thing once per site, which is what makes chains of built-ins calling built-ins finite. */
  once<T>(key: unknown, make: () => T): T {
    const memo = (this.#memo ??= new Map());
    if (!memo.has(key)) memo.set(key, make());
    return memo.get(key) as T;
  }
}
