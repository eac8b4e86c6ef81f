// Turns what the analysis learnt about each site into the cells through which generated code meets it.

import { appended, distinct, EMPTY } from "../../core/lists.ts";
import type { Fn } from "../../core/tree.ts";
import type { CallGraph } from "../graph/calls.ts";
import type { Facts, SiteKey } from "../graph/facts.ts";
import type { Context, Handler, Site } from "../graph/nodes.ts";
import { OTHERS } from "../heap/keys.ts";
import type { Value } from "../heap/object.ts";
import { isObject, SCALAR } from "../heap/values.ts";
import type { Cell, Cells } from "../labels/cell.ts";
import { BOTTOM, flatten, Join, PC, type Source } from "../labels/join.ts";
import { Groups } from "./groups.ts";
import { Hazards } from "./hazards.ts";
import type { Analysis, ContextSummary, SiteFacts, SiteSummary } from "./model.ts";
import { Shapes } from "./shapes.ts";
import { governorsOf, wireTasks } from "./tasks.ts";

/** At these, operand 0 is the choice of callee, which decides everything that the site does. */
const CALLS = new Set<unknown>(["Call", "New", "SuperCall"]);

const typeOf = (key: SiteKey): unknown => (key as { type?: string }).type;

export function wire(
  graph: CallGraph,
  cells: Cells,
  indirect: ReadonlySet<Fn>,
  mishaps: boolean,
): Pick<Analysis, "contextsOf" | "facts"> {
  const wiring = new Wiring(cells, mishaps);
  for (const context of graph.contexts) wiring.addContext(context, indirect.has(context.fn));
  wireTasks(graph, (context) => wiring.summaryOf(context).cells);
  const facts = new Map<SiteKey, SiteFacts>();
  for (const [key, own] of graph.facts) facts.set(key, wiring.summarise(own));
  const contextsOf = new Map<Fn, ContextSummary[]>();
  for (const [fn, contexts] of graph.contextsOf) contextsOf.set(fn, contexts.map(wiring.summaryOf));
  for (const context of graph.contexts) wiring.addEntrances(context);
  return { contextsOf, facts };
}

class Wiring {
  readonly #cells: Cells;
  readonly #groups: Groups;
  readonly #shapes = new Shapes();
  /** Absent where no engine error may be caught. */
  readonly #hazards: Hazards | undefined;
  readonly #contexts: ContextSummary[] = [];

  constructor(cells: Cells, mishaps: boolean) {
    this.#cells = cells;
    this.#groups = new Groups(cells);
    this.#hazards = mishaps ? new Hazards(cells, this.#groups) : undefined;
  }

  readonly summaryOf = ({ id }: Context): ContextSummary => this.#contexts[id];

  /** A caller comes before its callees. */
  addContext(context: Context, indirect: boolean): void {
    const { fn, caller, caught, throws, audience, exit, coroutine } = context;
    const writes = this.#cells.fanOut();
    const written = (cell = this.#cells.cell()): Cell => {
      writes.leadTo(cell);
      return cell;
    };
    const handlers = new Map<object, Handler>(caught);
    if (audience === 2) handlers.set(fn, exit);
    for (const { failing } of handlers.values()) if (failing) written(failing.raw);
    if (audience === 2 && exit.failing) for (const governor of governorsOf(context)) governor.leadTo(exit.failing.raw);
    this.#contexts.push({
      fn,
      caller: caller && this.summaryOf(caller),
      entrances: EMPTY,
      sites: new Map(),
      handlers:
        handlers.size > 0
          ? new Map([...handlers].map(([key, { cell, failing }]) => [key, { cell, ...failing }]))
          : undefined,
      throws,
      audience,
      governors: coroutine ? governorsOf(context) : EMPTY,
      cells: {
        writes,
        escape: throws && audience > 0 ? written() : undefined,
        pc: indirect ? this.#cells.cell() : undefined,
        params: indirect ? fn.params.map(() => this.#cells.cell()) : EMPTY,
        result: indirect ? written(coroutine?.returned.cell) : undefined,
      },
    });
  }

  addEntrances(callee: Context): void {
    this.summaryOf(callee).entrances = callee.entrances.map(({ context, key }) =>
      this.summaryOf(context).sites.get(key)!,
    );
  }

  summarise(own: Facts<Site>): SiteFacts {
    const { sites, callees, natives, indirect, callsBack, throws, waits, audience, guards } = own;
    const gives = (test: (value: Value) => boolean): boolean => sites.some(({ values }) => values?.items.some(test));
    const facts: SiteFacts = {
      sites: EMPTY,
      callees,
      callsBuiltins: natives !== undefined,
      indirect,
      callsBack,
      throws,
      waits,
      audience,
      vacant: sites.every(({ values }) => values?.items.length === 0),
      givesNumber: gives(isScalar),
      givesMath: gives(isOfMath),
      guards,
      resultOperands: EMPTY,
      inputs: EMPTY,
      controls: EMPTY,
      result: false,
      choice: false,
      turns: false,
      writes: false,
      transfers: false,
    };
    for (const site of sites) this.#addSite(site, facts);
    return facts;
  }

  #addSite(site: Site, facts: SiteFacts): void {
    for (const { label, object, key } of site.additions)
      if (!this.#shapes.alwaysHas(object, key)) site.raise(label, object.shape);
    this.#wireCalls(site);
    wireScrubbing(site);
    const context = this.summaryOf(site.context);
    const flat = flatten(site.result.length === 1 ? site.result[0] : new Join(...site.result));
    const summary: SiteSummary = {
      context,
      facts,
      callees: site.callees.length > 0 ? site.callees.map(this.summaryOf) : EMPTY,
      result: this.#groups.joinOf(flat.cells),
      choice: this.#read(site.choice),
      turns: this.#read(site.turns),
      escape: this.#wireExceptions(site),
      writes: undefined,
      operands: undefined,
      transfers: undefined,
      shown: this.#read(site.shown),
      task: site.task,
    };
    this.#hazards?.wire(site, summary);
    if (site.raises.length > 0) this.#wireWrites(site, summary);
    facts.resultOperands = united(facts.resultOperands, flat.operands);
    facts.result ||= summary.result !== undefined;
    facts.choice ||= summary.choice !== undefined;
    facts.turns ||= summary.turns !== undefined;
    const { callees, result, choice, turns, escape, writes, shown, task } = summary;
    if (callees.length === 0 && !(result ?? choice ?? turns ?? escape ?? writes ?? shown ?? task)) return;
    facts.sites = appended(facts.sites, summary);
    context.sites.set(site.key, summary);
  }

  #read(source: Source | undefined): Cell | undefined {
    return source === undefined ? undefined : this.#groups.joinOf(flatten(source).cells);
  }

  #wireCalls(site: Site): void {
    for (const { callee, args, control, result } of site.links) {
      const { writes, pc, params, result: returned } = this.summaryOf(callee).cells;
      site.raise(control, writes);
      if (!pc) continue;
      site.raise(control, pc);
      site.raise(PC, pc);
      args.forEach((label, index) => site.raise(label, params[index]));
      result.add(returned!);
    }
  }

  /** Gives the label of whether the site threw. */
  #wireExceptions(site: Site): Cell | undefined {
    const { facts, handler } = site;
    if (!facts.throws || site.shown || site.audience === 0) return undefined;
    const escape = this.#cells.cell();
    for (const cell of site.finishing ?? []) escape.leadTo(cell);
    for (const cell of site.throwing ? [escape, handler.cell] : []) site.raise(site.throwing!, cell);
    for (const { callee, catcher } of site.links) {
      if (!callee.throws || catcher !== undefined) continue;
      callee.exit.cell.leadTo(handler.cell);
      this.summaryOf(callee).cells.escape?.leadTo(escape);
    }
    if (!facts.guards.errors) return escape;
    // The guard tells errors apart by class alone, so among several built-ins no one row's account will do.
    const labels = facts.natives!.length > 1 ? [site.seen ?? BOTTOM] : (site.failures ?? []).map(({ label }) => label);
    const failure = new Join(0, ...labels);
    site.raise(failure, escape);
    site.raise(failure, handler.cell);
    return escape;
  }

  #wireWrites(site: Site, summary: SiteSummary): void {
    const cells = this.#cells;
    const { facts } = summary;
    const isCall = CALLS.has(typeOf(site.key));
    const byLabel = new Map<Source, Cell[]>();
    const written: Cell[] = [];
    for (let i = 0; i < site.raises.length; i += 2) {
      const label = site.raises[i];
      const target = site.raises[i + 1] as Cell;
      written.push(target);
      if (label === BOTTOM) continue;
      if (byLabel.has(label)) byLabel.get(label)!.push(target);
      else byLabel.set(label, [target]);
    }
    site.raises = EMPTY;
    const writes = (summary.writes = this.#groups.fanOut(distinct(written)));
    summary.context.cells.writes.leadTo(writes);
    // An exception cuts short whatever the engine had still to do.
    if (facts.callsBack || facts.guards.errors) summary.escape?.leadTo(writes);
    const operands = new Map<number, Cell>();
    if (isCall) operands.set(0, writes);
    for (const [label, targets] of byLabel) {
      const flat = flatten(label);
      const inputs = isCall ? flat.operands.filter((operand) => operand !== 0) : flat.operands;
      if (inputs.length === 0 && flat.cells.length === 0) continue;
      const to = this.#groups.raising(distinct(targets))!;
      for (const operand of inputs) {
        if (!operands.has(operand)) operands.set(operand, cells.fanOut());
        operands.get(operand)!.leadTo(to);
      }
      // The task's cell is raised while the site is not running, so it needs an edge.
      if (site.task && flat.cells.includes(site.task)) site.task.leadTo(to);
      const from = this.#groups.joinOf(flat.cells.filter((cell) => cell !== to && cell !== site.task));
      if (from) summary.transfers = appended(summary.transfers ?? EMPTY, [from, to]);
    }
    const inputs = [...operands.keys()];
    if (inputs.length > 0) summary.operands = new Array(inputs.reduce((a, b) => Math.max(a, b)) - PC + 1);
    for (const [operand, cell] of operands) summary.operands![operand - PC] = cell;
    facts.inputs = united(facts.inputs, inputs);
    facts.writes = true;
    facts.transfers ||= summary.transfers !== undefined;
  }
}

const isScalar = (value: Value): boolean => value === SCALAR;
const isOfMath = (value: Value): boolean => value.kind === "builtin" && value.name!.startsWith("Math.");

function united(known: number[], more: number[]): number[] {
  if (more.length === known.length && more.every((item, index) => item === known[index])) return known;
  return known.length === 0 ? more.slice() : distinct(known.concat(more));
}

/** The guard that removes a new error's stack also meets whatever any other callee returns here. */
function wireScrubbing(site: Site): void {
  const { guards, callees, natives } = site.facts;
  if (!guards.stack || (!callees && natives!.length === 1)) return;
  const result = new Join(...site.result);
  for (const object of site.values?.items ?? []) {
    if (!isObject(object) || object.kind === "builtin") continue;
    const fields = ["stack", OTHERS].flatMap((key) => object.fields.get(key)?.cell ?? []);
    for (const cell of [object.shape, ...fields]) site.raise(result, cell);
  }
}
