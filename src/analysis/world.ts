import type { Fn, Port, Program } from "../core/tree.ts";
import { nodesOf } from "../core/walk.ts";
import type { Diagnostics } from "../diagnostics/diagnostic.ts";
import type { Span } from "../diagnostics/source.ts";
import type { DataLabels, Lattice } from "../policy/types.ts";
import type { Builtins } from "./builtins/instances.ts";
import { Cell } from "./cell.ts";
import { Context } from "./context.ts";
import { Facts } from "./facts.ts";
import { Data } from "./heap/data.ts";
import { keyNamed } from "./heap/keys.ts";
import { HeapObject, type Field, type Kind } from "./heap/object.ts";
import { KNOWN_STRINGS, STRINGS, type Value, type Values } from "./heap/values.ts";
import { Pool, Solver } from "./pool.ts";
import type { SiteKey } from "./site.ts";

/** Calls deeper than this share one context per function. */
const MAX_CONTEXT_DEPTH = 24;
const POSSIBLE_KEY = /^[\w$-]{1,32}$/;

export interface Budget {
  /** How many nodes may be analysed again for further contexts. */
  copies: number;
  /** How many steps the solver may take. */
  work: number;
}

/** The state of one analysis. */
export class World {
  readonly program: Program;
  readonly lattice: Lattice;
  readonly diagnostics: Diagnostics;
  readonly solver: Solver;
  readonly builtins: Builtins;
  readonly cells: Cell[] = [];
  readonly objects: HeapObject[] = [];
  readonly contexts: Context[] = [];
  readonly contextsOf = new Map<Fn, Context[]>();
  readonly facts = new Map<SiteKey, Facts>();
  readonly ports = new Map<Port, { root: Field; data: Data; marked?: Cell }>();
  /** Names that the program reads from built-ins which lack them today. A newer engine may not. */
  readonly assumedAbsent = new Map<string, Set<string>>();
  /** For a part of the policy, the keys that its `*` is taken not to cover. The host boundary refuses data with them. */
  readonly excludedKeys = new Map<DataLabels, Set<string>>();
  /** The stand-ins that rows have asked for. */
  readonly demanded = new Set<string>();
  /** The typed arrays of which something asks which keys they have. */
  readonly listed = new Set<HeapObject>();
  /** Judgements that can only be made once the pools are complete. */
  readonly verdicts: (() => void)[] = [];
  /** The label of the hidden state of `Math.random`. */
  readonly randomness: Cell;
  /** Most programs have none, and then an assignment need not search the prototypes. */
  readonly hasSetters: boolean;
  readonly main: Context;
  readonly entries: Context[];
  readonly #constrain: (context: Context) => void;
  readonly #shared = new Map<Fn, Context>();
  readonly #sizes = new Map<Fn, number>();
  readonly #strings = new Map<string, Values>();
  readonly #budget: number;
  #copied = 0;

  constructor(
    program: Program,
    diagnostics: Diagnostics,
    budget: Budget,
    rules: {
      builtins: (world: World) => Builtins;
      constrain: (world: World, context: Context) => void;
      hasSetters: boolean;
    },
  ) {
    this.program = program;
    this.lattice = program.policy.lattice;
    this.diagnostics = diagnostics;
    this.solver = new Solver(budget.work);
    this.#budget = budget.copies;
    this.#constrain = (context) => rules.constrain(this, context);
    this.builtins = rules.builtins(this);
    this.randomness = this.cell();
    this.hasSetters = rules.hasSetters;
    this.main = this.newContext(program.main);
    this.entries = program.entries.map(({ fn }) => this.newContext(fn));
  }

  cell(): Cell {
    const cell = new Cell(this.cells.length);
    this.cells.push(cell);
    return cell;
  }

  /** A new cell that only passes labels on. */
  relay(): Cell {
    const cell = this.cell();
    cell.relay = true;
    return cell;
  }

  /** A cell that raises all of these. */
  relayTo(targets: Cell[]): Cell | undefined {
    if (targets.length <= 1) return targets[0];
    const relay = this.relay();
    for (const target of targets) relay.next.push(target);
    return relay;
  }

  /** A cell that holds the join of all of these. */
  joinOf(parts: Cell[]): Cell | undefined {
    if (parts.length <= 1) return parts[0];
    const join = this.cell();
    for (const part of parts) part.leadTo(join);
    return join;
  }

  values(...members: Value[]): Values {
    const pool = new Pool(this.solver, KNOWN_STRINGS);
    for (const member of members) pool.add(member);
    return pool;
  }

  /** A string that could be a property name is followed by its text, so that `record[field]` stays precise. */
  string(text: string): Values {
    let values = this.#strings.get(text);
    if (!values) {
      values = POSSIBLE_KEY.test(text) ? Pool.of<Value>({ kind: "string", key: keyNamed(text) }) : STRINGS;
      this.#strings.set(text, values);
    }
    return values;
  }

  object(kind: Kind, prototype?: string): HeapObject {
    const object = new HeapObject(this, kind);
    if (prototype) object.prototypes.add(this.builtins.named(`${prototype}.prototype`));
    return object;
  }

  port(port: Port): Field {
    if (!this.ports.has(port)) this.ports.set(port, Data.entering(this, port));
    return this.ports.get(port)!.root;
  }

  factsOf(key: SiteKey, at: Span): Facts {
    let facts = this.facts.get(key);
    if (!facts) this.facts.set(key, (facts = new Facts(at)));
    return facts;
  }

  /**
   * The context in which a call from `caller` runs `fn`: a new one, unless the call is recursive or the budget is
   * spent. The choice must not depend on annotations, or removing one could add a stop.
   */
  contextFor(fn: Fn, caller: Context): Context {
    if (caller.depth < MAX_CONTEXT_DEPTH && !this.contextsOf.has(fn)) return this.newContext(fn, caller);
    for (let above: Context | undefined = caller; above; above = above.caller) if (above.fn === fn) return above;
    // Calls near the top keep a reserve, as they are the likeliest to part secret data from public.
    const limit = this.#budget * (caller.depth < 2 ? 1.5 : 1);
    if (caller.depth < MAX_CONTEXT_DEPTH && this.#copied + this.#sizeOf(fn) <= limit) {
      this.#copied += this.#sizeOf(fn);
      return this.newContext(fn, caller);
    }
    if (!this.#shared.has(fn)) this.#shared.set(fn, this.newContext(fn));
    return this.#shared.get(fn)!;
  }

  newContext(fn: Fn, caller?: Context): Context {
    const context = new Context(this, fn, caller);
    this.contexts.push(context);
    const siblings = this.contextsOf.get(fn);
    if (siblings) siblings.push(context);
    else this.contextsOf.set(fn, [context]);
    this.solver.later(() => this.#constrain(context));
    return context;
  }

  #sizeOf(fn: Fn): number {
    if (!this.#sizes.has(fn)) {
      let size = 8;
      nodesOf(fn).forEach((node) => (size += node.type === "Cast" ? 0 : 1));
      this.#sizes.set(fn, size);
    }
    return this.#sizes.get(fn)!;
  }
}
