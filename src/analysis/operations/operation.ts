import { appended, EMPTY } from "../../core/lists.ts";
import type { Call } from "../../core/tree.ts";
import type { Code, Details } from "../../diagnostics/catalogue.ts";
import type { Refusal } from "../../diagnostics/diagnostic.ts";
import type { CallGraph } from "../graph/calls.ts";
import type { Link, Pledged, Site } from "../graph/nodes.ts";
import type { Heap } from "../heap/heap.ts";
import type { FieldKey } from "../heap/keys.ts";
import type { Field, HeapObject, Inherited, Kind, Value, Values } from "../heap/object.ts";
import type { Flow } from "../heap/values.ts";
import type { Cell } from "../labels/cell.ts";
import { BOTTOM, Join, type Source } from "../labels/join.ts";
import type { Merge, Sequence } from "./flow.ts";
import type { Verdicts } from "./verdicts.ts";

/** Who makes a call. */
export interface Manner {
  mode: "call" | "new" | "super";
  /** Whether its result is the site's own, so that guards can be put around it. */
  tail: boolean;
  /** Whether the program wrote it, with no spread, so that labels can travel beside the arguments. */
  direct: boolean;
  newTarget?: Values;
  args?: Call["args"];
  /** Whether the program wrote it as a method call, so that a guard can be put on the receiver. */
  method?: boolean;
  /** The key of that method, if it is constant. */
  key?: FieldKey;
  /** Whether the site's result waits for the callee's, though the engine makes the call. */
  awaited?: boolean;
}

/** What operations need of the table of built-ins, whose rows are in turn written with operations. */
export interface Library {
  call(op: Operation, row: object, self: Flow, args: Sequence, manner: Manner): Flow;
  /** Reads a member that the table offers. */
  read(op: Operation, member: Inherited, receiver: Value): Flow;
  /** Assigns through the setter that an object has from its class. Says whether there is one. */
  write(op: Operation, target: HeapObject, key: FieldKey, value: Flow): boolean;
  /** What takes the place of a member that the table offers. */
  replacementOf(member: Inherited): Replacement | undefined;
  namesIn(owner: string): string[];
}

/** A runtime function that takes the place of a built-in, where the native one could get round a guard. */
export interface Replacement {
  name: string;
  /** Whether it does so only in a program for which the row asks. */
  onDemand?: boolean;
  /** Whether it is there only to be faithful, so that the engine may still find the built-in itself. */
  optional?: boolean;
}

/** What all the operations of one analysis work on. */
export interface Environment {
  heap: Heap;
  graph: CallGraph;
  library: Library;
  verdicts: Verdicts;
  /** Most programs have none, and then an assignment need not search the prototypes. */
  hasSetters: boolean;
  /** Adds the engine's errors to what a handler receives. Absent where none may be caught. */
  mishaps?: (caught: Values) => Values;
}

/** The classes whose objects all start alike. */
const isUniform = (name = ""): boolean => /^(?:Array|TypedArray|(?:Weak)?(?:Map|Set)|Date|\w*Error)$/.test(name);

/** One step of what a site does. Steps nest, since a built-in may call a getter that is another built-in. */
export class Operation {
  readonly environment: Environment;
  readonly site: Site;
  /** What decides that this step happens at all. It raises all that the step writes. */
  readonly guard: Source;
  /**
   * Inside a built-in: everything that it has read. Whether a built-in runs a getter or a `toString` can hang on any
   * of that, so it is the pc of each such call, and no row has to say more.
   */
  readonly seen: Join | undefined;
  /** Where the exceptions of its callees go, if not to the site's handler. */
  readonly catcher: Link["catcher"];

  constructor(environment: Environment, site: Site, guard: Source = BOTTOM, seen?: Join, catcher?: Link["catcher"]) {
    this.catcher = catcher;
    this.environment = environment;
    this.site = site;
    this.guard = guard;
    this.seen = seen;
  }

  get heap(): Heap {
    return this.environment.heap;
  }

  get verdicts(): Verdicts {
    return this.environment.verdicts;
  }

  merge(...labels: Source[]): Merge {
    const label = new Join(...labels);
    const values = this.heap.values();
    this.seen?.add(label);
    if (this.seen) this.handles(values);
    return { values, label };
  }

  /** Notes values that a built-in has in hand. */
  handles(values: Values): void {
    this.site.handled = appended(this.site.handled ?? EMPTY, values);
  }

  /** A step that happens only as `label` decides. */
  under(label: Source): Operation {
    return new Operation(this.environment, this.site, new Join(this.guard, label), this.seen, this.catcher);
  }

  /** The cell that the order cell raises while work that the site has left is live. Raising it changes the order too. */
  get task(): Cell {
    const { site, heap, environment } = this;
    if (!site.task) (site.task = heap.cells.distinct()).leadTo(environment.graph.order);
    return site.task;
  }

  /** A step that runs later, as a job. What it throws rejects that promise, or else ends the run. */
  later(catcher: Pledged | null): Operation {
    return new Operation(this.environment, this.site, new Join(this.guard, this.task), this.seen, catcher);
  }

  /** A step that runs now, and whose exceptions reject that promise. */
  catching(catcher: Pledged): Operation {
    this.site.runsNow = true;
    return new Operation(this.environment, this.site, this.guard, this.seen, catcher);
  }

  /** Throws a value, as `label` decides. */
  rethrow(value: Flow, label: Source): void {
    const { site, catcher } = this;
    if (catcher === null) return;
    this.store(catcher?.reason ?? site.handler, value);
    if (catcher) {
      catcher.rejects = true;
      return this.raise(label, catcher.status);
    }
    site.rethrows = true;
    site.throwsBy(label);
  }

  /** The pc of a call that the engine makes unasked, given what is known to decide it. */
  implicit(label: Source): Source {
    return this.seen ? new Join(label, this.seen) : label;
  }

  raise(label: Source, cell: Cell): void {
    this.site.raise(label, cell);
    if (this.guard !== BOTTOM) this.site.raise(this.guard, cell);
  }

  store(field: Pick<Field, "values" | "cell" | "stored">, { values, label }: Flow): void {
    field.stored?.add(true);
    values.into(field.values);
    this.raise(label, field.cell);
  }

  /** With a `sort`, a coarse analysis may give the same object again: see `Heap.pooled`. */
  allocate(kind: Kind, builtinClass?: string, sort: unknown = isUniform(builtinClass) && builtinClass): HeapObject {
    const make = (): HeapObject => this.heap.object(kind, builtinClass);
    const object = sort ? this.heap.pooled(this.site.key, sort, make) : make();
    this.raise(BOTTOM, object.shape);
    return object;
  }

  refuse<C extends Code>(code: C, details: Details<C>): void {
    const refusal = { code, details } as Refusal;
    this.site.once(JSON.stringify(refusal), () => this.verdicts.refusals.push([this.site, refusal]));
  }

  /** For what a guard would stop anyway. A dependency's site is left to that guard, since it may serve other calls well. */
  refuseEarly<C extends Code>(code: C, details: Details<C>): void {
    if (this.site.at.file.dependency) this.verdicts.warnings.push([this.site, { code, details } as Refusal]);
    else this.refuse(code, details);
  }
}
