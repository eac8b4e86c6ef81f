import type { Binding, Class, Fn } from "../core/tree.ts";
import type { Span } from "../diagnostics/source.ts";
import type { Cell } from "./cell.ts";
import type { HeapObject } from "./heap/object.ts";
import type { Values } from "./heap/values.ts";
import { Pool } from "./pool.ts";
import { Site, type SiteKey } from "./site.ts";
import type { World } from "./world.ts";

/** Where an exception goes from some point of a function: to a `catch`, or out to the caller. */
export interface Handler {
  values: Values;
  /** The label of the thrown value. */
  cell: Cell;
  /** Whether a `catch` of this function takes it. */
  caught: boolean;
  /** Whether a `catch` or a `finally` of this function sees it. */
  seen: boolean;
}

/** A function as called from one chain of sites. It has its own variables, allocations and cells. */
export class Context {
  readonly fn: Fn;
  readonly caller: Context | undefined;
  readonly depth: number;
  /** The contexts in which the closures that run as this one were made. */
  readonly parents: Pool<Context>;
  readonly returns: Values;
  readonly newTargets: Values;
  readonly exit: Handler;
  readonly sites = new Map<SiteKey, Site>();
  /** The sites that enter it. */
  readonly entrances: Site[] = [];
  /** The label of the value that each `catch` receives. */
  readonly caught = new Map<object, Cell>();
  /** The array behind the rest parameter, and behind `arguments`. */
  readonly lists = new Map<Binding, HeapObject>();
  readonly variables = new Map<Binding | Class, Values>();
  readonly captured = new Map<Binding, Cell>();
  /** Whether it may end by an exception. */
  throws = false;
  /** Whether a handler may then be waiting; and whether one of the program's own, not just an export's boundary. */
  handled = false;
  tried = false;

  /** Filled in when the analysis has finished. */
  readonly cells: ContextCells = { params: [] };
  readonly #world: World;
  #scopes: Map<Fn, Pool<Context>> | undefined;

  constructor(world: World, fn: Fn, caller?: Context) {
    this.#world = world;
    this.fn = fn;
    this.caller = caller;
    this.depth = caller ? caller.depth + 1 : 0;
    this.parents = new Pool(world.solver);
    this.returns = world.values();
    this.newTargets = fn.newTarget ? this.variable(fn.newTarget) : world.values();
    this.exit = { values: world.values(), cell: world.cell(), caught: false, seen: false };
  }

  /** The values of one of its own variables, or of a class that it defines. */
  variable(binding: Binding | Class): Values {
    let values = this.variables.get(binding);
    if (!values) this.variables.set(binding, (values = this.#world.values()));
    return values;
  }

  /** The label of one of its own variables that an inner function mentions. */
  cellOf(binding: Binding): Cell {
    let cell = this.captured.get(binding);
    if (!cell) {
      this.captured.set(binding, (cell = this.#world.cell()));
      if (hasBoundCell(binding)) bind(cell, binding.label!, `variable ${binding.sourceName}`, binding.at);
    }
    return cell;
  }

  /** Visits the contexts of an enclosing function (or this one) whose variables it may see. */
  eachScope(owner: Fn, visit: (scope: Context) => void): void {
    if (owner === this.fn) visit(this);
    else if (owner.kind === "main") visit(this.#world.main);
    else this.#scopesOf(owner).each(visit);
  }

  site(key: SiteKey, at: Span, handler: Handler): Site {
    let site = this.sites.get(key);
    if (!site) {
      const facts = this.#world.factsOf(key, at);
      this.sites.set(key, (site = new Site(this, facts, at, handler)));
      facts.sites.push(site);
    }
    return site;
  }

  #scopesOf(owner: Fn): Pool<Context> {
    if (owner === this.fn.parent) return this.parents;
    const known = this.#scopes?.get(owner);
    if (known) return known;
    const scopes = new Pool<Context>(this.#world.solver);
    (this.#scopes ??= new Map()).set(owner, scopes);
    this.parents.each((parent) => parent.#scopesOf(owner).into(scopes));
    return scopes;
  }
}

export interface ContextCells {
  /** Its write set, callees included. */
  writes?: Cell;
  /** The label of whether it threw. */
  escape?: Cell;
  /** For a function that is called indirectly: the labels of its pc, parameters and result. */
  pc?: Cell;
  params: Cell[];
  result?: Cell;
}

/** Gives a cell a static label: it starts there, and may not pass it. */
export function bind(cell: Cell, label: number, sink: string, at: Span): void {
  cell.initial |= label;
  // A class and its subclass may both label a field.
  if (!cell.unbounded) cell.bound = { label: cell.bound ? cell.bound.label | label : label, sink };
  cell.origin ??= { at, arriving: 0 };
}

/**
 * Whether a variable's label lives in a cell. Otherwise it is a shadow variable, or a constant. `this` needs no label
 * of its own: a call on a secret receiver is a secret decision, which covers all that the callee does.
 */
export const needsCell = (binding: Binding): boolean => binding.captured && !hasNoLabel(binding);

/**
 * Whether its static label bounds its cell. A labelled constant may be declared under any pc, so its cell has no bound,
 * and is read with the label: were it not, removing the annotation could add a stop.
 */
export const hasBoundCell = ({ label, reassigned }: Binding): boolean => label !== undefined && reassigned;

export const hasNoLabel = ({ kind, reassigned, exposed }: Binding): boolean =>
  kind === "this" ||
  kind === "new.target" ||
  (kind === "self" && !exposed) ||
  kind === "arguments" ||
  (kind === "function" && !reassigned);
