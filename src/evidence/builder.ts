import type { Cell } from "../analysis/labels/cell.ts";
import type { Analysis, ContextSummary } from "../analysis/results/model.ts";
import { Chains } from "../core/chains.ts";
import type { Binding, Expression, Fn, Jump } from "../core/tree.ts";
import { join, NONE, type FnEvidence, type Op, type Shadow, type Slot, type Step, type Term } from "./ops.ts";
import { NO_EFFECTS, Region, type Effects, type Scope, type Variable, type WriteSets } from "./regions.ts";

/** A `try` whose block or `catch` is being walked. */
export interface Attempt {
  outer?: Attempt;
  scope: Scope;
  /** Whether an exception from here reaches its `catch`. */
  catches: boolean;
  /** Where an exception from here arrives: its `catch`, or else its `finally`. */
  arrival: Arrival;
  /** What the analysis knows that handler by. */
  handler: object;
  /** Whether it is one of the program's own. */
  tried: boolean;
}

export interface Arrival {
  ops: Op[];
  scope: Scope;
  clock: number;
}

/** How to find a slot's cell in a context. A write set leads to its members, which are earlier slots. */
export type Finder = ((context: ContextSummary) => Cell | undefined) | { members: Slot[] };

/** The state of the walk over one function. */
export class Builder {
  readonly analysis: Analysis;
  readonly result: FnEvidence;
  /** For each slot. */
  readonly finders: Finder[] = [];
  readonly scopes: Scope[] = [];
  readonly variables = new Map<Binding, Variable>();
  readonly targets = new Map<Jump["target"], Record<Jump["kind"], Scope>>();
  /** Work that needs the write sets of code not yet walked. */
  readonly deferred: ((writeSets: WriteSets) => void)[] = [];
  readonly root: Scope;
  scope: Scope;
  region = new Region("sequence");
  attempt?: Attempt;
  /** The variables declared in the innermost block. */
  declared: Variable[] = [];
  /** The function's result, which is assigned by `return`. */
  returned?: Variable;
  /** The pc of the call. The caller has already raised the function's write set by it, so only sinks need it. */
  entryPc: Term = NONE;
  /** Counts operations, and whatever else an operation must not be moved ahead of. */
  noise = 0;
  clock = 0;
  /** Whether an engine error may be caught, in it or in a function that it calls. */
  readonly isExposed: boolean;
  /** Under a policy with `catches`: the label of what may have failed so far in each `try` around here. */
  failures: Term = NONE;
  readonly #labelOf: (node: Expression) => Term;
  readonly #chains = new Chains<Term>();
  readonly #noisy = new Set<object>();
  readonly #slots = new Map<unknown, Map<object, Slot>>();

  constructor(analysis: Analysis, fn: Fn, labelOf: (builder: Builder, node: Expression) => Term) {
    this.analysis = analysis;
    this.isExposed = analysis.exposed.has(fn);
    this.#labelOf = (node) => {
      const { noise } = this;
      const label = labelOf(this, node);
      if (this.noise !== noise) this.#noisy.add(node);
      return label;
    };
    this.result = {
      fn,
      shadows: [],
      slots: [],
      lists: [],
      before: new Map(),
      after: new Map(),
      frames: new Map(),
      loops: new Map(),
    };
    this.root = this.scope = this.#newScope(undefined, this.region);
  }

  get pc(): Term {
    return this.scope.term;
  }

  get fullPc(): Term {
    return join(this.entryPc, this.pc, this.failures);
  }

  get isTried(): boolean {
    for (let { attempt } = this; attempt; attempt = attempt.outer) if (attempt.tried) return true;
    return false;
  }

  /** Walks an expression, and gives its label. */
  label(node: Expression): Term {
    const label = this.#chains.visit(node, this.#labelOf);
    // The start of a long chain was walked earlier, but counts from here.
    if (this.#noisy.has(node)) this.noise++;
    return label;
  }

  shadow(hint: string, variable = false): Shadow {
    const { shadows } = this.result;
    return shadows[shadows.push({ kind: "shadow", index: shadows.length, hint, variable }) - 1];
  }

  newSlot(finder: Finder): Slot {
    this.finders.push(finder);
    const { slots } = this.result;
    return slots[slots.push({ kind: "slot", index: slots.length }) - 1];
  }

  /** The one slot for that role of that owner. */
  slot(owner: object, role: unknown, cell: (context: ContextSummary) => Cell | undefined): Slot {
    let owners = this.#slots.get(role);
    if (!owners) this.#slots.set(role, (owners = new Map()));
    let slot = owners.get(owner);
    if (!slot) owners.set(owner, (slot = this.newSlot(cell)));
    return slot;
  }

  before(anchor: object): Op[] {
    return this.#list(this.result.before, anchor);
  }

  after(anchor: object): Op[] {
    return this.#list(this.result.after, anchor);
  }

  isQuiet(node: Expression): boolean {
    return !this.#noisy.has(node);
  }

  /** Where operations that follow an expression go: ahead of it if it touches no label, which spares a temporary. */
  following(node: Expression): Op[] {
    return this.isQuiet(node) ? this.before(node) : this.after(node);
  }

  open(kind: Region["kind"]): Region {
    return (this.region = new Region(kind, this.region));
  }

  close(): void {
    this.region = this.region.parent!;
  }

  /** Opens a scope, whose pc is set among `ops`. */
  enter(kind: Region["kind"], ops: Op[], label: Term = NONE, step?: Step): Scope {
    const scope = this.#newScope(this.scope, this.open(kind));
    ops.push({ op: "set", target: scope.pc, value: join(this.pc, label), step });
    if (scope.own && label.length > 0) this.result.lists.push([{ op: "set", target: scope.own, value: label }]);
    return (this.scope = scope);
  }

  leave(): void {
    this.scope = this.scope.parent!;
    this.close();
  }

  effect({ variables = NO_EFFECTS.variables, cells, exit, mayBeHandled }: Partial<Effects>): Region {
    const region = new Region("effect", this.region);
    region.effects = { variables, cells, exit, mayBeHandled };
    return region;
  }

  #newScope(parent: Scope | undefined, region: Region): Scope {
    const pc = this.shadow("pc");
    region.scope = { parent, depth: parent ? parent.depth + 1 : 0, pc, term: [pc], region, raised: false };
    if (this.isExposed) region.scope.own = this.shadow("own");
    this.scopes.push(region.scope);
    return region.scope;
  }

  #list(lists: Map<object, Op[]>, anchor: object): Op[] {
    this.noise++;
    let list = lists.get(anchor);
    if (!list) {
      lists.set(anchor, (list = []));
      this.result.lists.push(list);
    }
    return list;
  }
}
