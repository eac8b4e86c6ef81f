import { appended, EMPTY } from "../../core/lists.ts";
import type { Fn, Program } from "../../core/tree.ts";
import { nodesOf, type CoreNode } from "../../core/walk.ts";
import type { Span } from "../../diagnostics/source.ts";
import type { Heap } from "../heap/heap.ts";
import { RETURNED } from "../heap/keys.ts";
import type { HeapObject } from "../heap/object.ts";
import type { Cell } from "../labels/cell.ts";
import { SetVar } from "../solver/set.ts";
import { Facts, type SiteKey } from "./facts.ts";
import { Context, Site, type Coroutine, type Handler, type Link, type Pledged } from "./nodes.ts";
import { Settlement } from "./promises.ts";

/** Calls deeper than this share one context per function. */
const MAX_CONTEXT_DEPTH = 24;

/** How many nodes may be analysed again for further contexts. With `none`, each function has just one. */
export type Copies = Record<"own" | "dependencies", number | "none">;

/** The call graph, which grows as callees are found. It decides which calls get a context of their own. */
export class CallGraph {
  /** Indexed by `id`. */
  readonly contexts: Context[] = [];
  readonly contextsOf = new Map<Fn, Context[]>();
  readonly facts = new Map<SiteKey, Facts<Site>>();
  readonly main: Context;
  readonly entries: ReadonlySet<Context>;
  readonly promises = new Map<HeapObject, Pledged>();
  /** The context that each generator runs. */
  readonly bodies = new Map<HeapObject, Context>();
  /** The labels of the order in which tasks run, and of the time. */
  readonly order: Cell;
  readonly clock: Cell;
  hasTimers = false;
  /** For each `try` that only closes an iterator: who sees its exceptions, then who does outside it. */
  readonly closings: [reach: Handler["reach"], outer: Handler["reach"], context: Context][] = [];
  /** The flows that hang on who sees what, and so are added last. */
  readonly finishing: (() => unknown)[] = [];
  readonly #closesIterators: boolean;
  readonly #heap: Heap;
  readonly #constrain: (context: Context) => void;
  readonly #shared = new Map<Fn, Context>();
  readonly #sizes = new Map<Fn, number>();
  readonly #budget: Copies;
  #copied = 0;

  /** `constrain` runs once on each context. */
  constructor(program: Program, heap: Heap, copies: Copies, constrain: (context: Context) => void) {
    this.#heap = heap;
    this.#budget = copies;
    this.#closesIterators = program.closesIterators ?? false;
    this.order = heap.cells.distinct();
    this.clock = heap.cells.cell();
    this.#constrain = constrain;
    this.main = this.#newContext(program.main);
    this.entries = new Set(program.entries.map(({ fn }) => this.#newContext(fn)));
  }

  /** A new site, for a key that has none in that context yet. */
  addSite(context: Context, key: SiteKey, at: Span, handler: Handler): Site {
    let facts = this.facts.get(key);
    if (!facts) this.facts.set(key, (facts = new Facts()));
    const site = new Site(context, key, facts, at, handler);
    facts.sites = appended(facts.sites, site);
    context.sites.push(site);
    return site;
  }

  /** The context in which a site runs a function. A link must follow. */
  calleeAt(site: Site, fn: Fn): Context {
    const isCalled = (callee: Context): boolean =>
      callee.fn === fn &&
      (!fn.generator || site.links.some((link) => link.callee === callee && link.awaited === "idle"));
    return site.callees.find(isCalled) ?? this.#contextFor(fn, site.context);
  }

  link(site: Site, link: Link): void {
    const { callee, catcher } = link;
    const { facts } = site;
    const earlier = site.callees.includes(callee) ? site.links.findLast((other) => other.callee === callee) : undefined;
    site.links = appended(site.links, link);
    if (catcher !== null && (!earlier || earlier.catcher !== catcher))
      callee.exit.values.into((catcher?.reason ?? site.handler).values);
    if (earlier) return;
    site.callees = appended(site.callees, callee);
    if (!facts.callees?.includes(callee.fn)) facts.callees = appended(facts.callees ?? EMPTY, callee.fn);
    callee.entrances = appended(callee.entrances, site);
  }

  /** A new allocation of promises. */
  promiseAt(site: Site): Pledged {
    const promise = new Settlement<Site>(this.#heap.object("promise", "Promise"), site.facts);
    this.promises.set(promise.object, promise);
    return promise;
  }

  /** Visits the contexts of an enclosing function (or the context's own) whose variables it may see. */
  eachScope(context: Context, owner: Fn, visit: (scope: Context) => void): void {
    if (owner === context.fn) visit(context);
    else if (owner.kind === "main") visit(this.main);
    else context.scopesOf(owner).each(visit);
  }

  /**
   * A new context, unless the call is recursive or the budget is spent. The choice must not depend on annotations, or
   * removing one could add a stop.
   */
  #contextFor(fn: Fn, caller: Context): Context {
    const budget = this.#budget[fn.at.file.dependency ? "dependencies" : "own"];
    if (fn.single || budget === "none") return this.#sharedContext(fn);
    if (caller.depth < MAX_CONTEXT_DEPTH && !this.contextsOf.has(fn)) return this.#newContext(fn, caller);
    for (let above: Context | undefined = caller; above; above = above.caller) if (above.fn === fn) return above;
    // Calls near the top keep a reserve, as they are the likeliest to part secret data from public.
    const limit = budget * (caller.depth < 2 ? 1.5 : 1);
    if (caller.depth < MAX_CONTEXT_DEPTH && this.#copied + this.#sizeOf(fn) <= limit) {
      this.#copied += this.#sizeOf(fn);
      return this.#newContext(fn, caller);
    }
    return this.#sharedContext(fn);
  }

  #sharedContext(fn: Fn): Context {
    if (!this.#shared.has(fn)) this.#shared.set(fn, this.#newContext(fn));
    return this.#shared.get(fn)!;
  }

  #newContext(fn: Fn, caller?: Context): Context {
    const context = new Context(this.#heap, this.contexts.length, fn, caller);
    this.contexts.push(context);
    this.contextsOf.set(fn, appended(this.contextsOf.get(fn) ?? EMPTY, context));
    if (fn.kind !== "main" && (fn.async || fn.generator)) context.coroutine = this.#coroutineFor(context);
    this.#heap.solver.later(() => this.#constrain(context));
    return context;
  }

  #coroutineFor(context: Context): Coroutine {
    const { fn } = context;
    const heap = this.#heap;
    const site = this.addSite(context, fn, fn.at, context.exit);
    const generator = fn.generator ? heap.object("generator", fn.async ? "AsyncGenerator" : "Generator") : undefined;
    if (generator) this.bodies.set(generator, context);
    const mayClean = (node: CoreNode): boolean =>
      node.type === "Try" ? node.finalizer !== undefined : node.type === "Yield" && node.kind === "delegate";
    return {
      site,
      promise: fn.async ? this.promiseAt(site) : undefined,
      generator,
      returned: generator?.field(RETURNED) ?? { values: heap.values(), cell: heap.cells.cell() },
      resumptions: new SetVar(heap.solver),
      cleansUp: this.#closesIterators && nodesOf(fn).some(mayClean),
    };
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
