import type * as ES from "estree";
import type { Catches } from "../../runtime/exceptions.ts";
import type { SiteKey } from "../analysis/graph/facts.ts";
import type { SiteFacts } from "../analysis/results/model.ts";
import type { Call, Fn, New, Program, TemplateStrings } from "../core/tree.ts";
import { nodesOf } from "../core/walk.ts";
import type { Span } from "../diagnostics/source.ts";
import type { Plan } from "../optimize/index.ts";
import { Assertions } from "./assertions.ts";
import { callWith, id, literal, member } from "./es.ts";
import { Layout } from "./layout.ts";
import { Places } from "./manifest.ts";
import { Marks, Risks } from "./marks.ts";
import type { PrintAhead } from "./unit.ts";
import { Waits } from "./waits.ts";

/** What the generation of one program shares. */
export class Output {
  readonly plan: Plan;
  readonly program: Program;
  readonly printAhead: PrintAhead;
  readonly layout: Layout;
  readonly places: Places;
  /** The runtime's exports in use, each with its name in the program. */
  readonly helpers = new Map<string, string>();
  /** The variables through which labels pass between caller and callee. */
  readonly registers = new Set<string>();
  /** Declared once per instance, so that all copies of a tagged template pass the same object. */
  readonly strings = new Map<TemplateStrings, string>();
  /** A function is generated once, however many copies of the code around it there are. */
  readonly bodies = new Map<Fn, ES.BlockStatement>();
  readonly plainBodies = new Map<Fn, ES.BlockStatement>();
  /** Present in a self-checking build. */
  readonly assertions: Assertions | undefined;
  /** What may be caught at each call that has a guard for it. */
  readonly catches: Catches[] = [];
  readonly #catchesAt = new Map<SiteKey, number>();
  readonly risks: Risks;
  readonly waits: Waits;
  readonly #marks = new Map<Fn, Marks>();
  readonly #trapped = new Set<object>();
  readonly #entries: Set<Fn>;
  readonly #twins = new Map<Fn, string>();
  readonly #names = new Map<string, string>();
  readonly #shadows = new Map<string, string[]>();

  constructor(plan: Plan, printAhead: PrintAhead) {
    this.printAhead = printAhead;
    this.plan = plan;
    this.program = plan.analysis.program;
    this.#entries = new Set(this.program.entries.map(({ fn }) => fn));
    this.layout = new Layout(plan);
    this.places = new Places(plan);
    this.assertions = plan.analysis.predictions && new Assertions(this, plan.analysis.predictions);
    this.risks = new Risks(plan, (at) => this.places.of(at));
    this.waits = new Waits(plan, this.places, this.risks);
  }

  /** The one generated name for that purpose. */
  name(hint: string): ES.Identifier {
    let name = this.#names.get(hint);
    if (name === undefined) this.#names.set(hint, (name = this.program.names.fresh(hint)));
    return id(name);
  }

  hasUsed(hint: string): boolean {
    return this.#names.has(hint);
  }

  /** Functions never see each other's shadows, so they all draw on the same names. */
  shadowName(hint: string, occurrence: number): ES.Identifier {
    if (!this.#shadows.has(hint)) this.#shadows.set(hint, []);
    return id((this.#shadows.get(hint)![occurrence] ??= this.program.names.fresh(hint)));
  }

  /** The name of a recursive function's plain copy. */
  twinOf(fn: Fn): ES.Identifier {
    if (!this.#twins.has(fn)) this.#twins.set(fn, this.program.names.fresh(`${fn.name}$plain`));
    return id(this.#twins.get(fn)!);
  }

  /** Whether a built-in that throws to a handler may call it, so that its own engine errors must be marked. */
  isSealed(fn: Fn): boolean {
    const contexts = this.plan.analysis.contextsOf.get(fn) ?? [];
    return contexts.some(({ entrances }) => entrances.some(({ facts }) => facts.guards.errors));
  }

  /** Whether it is an export's entry, and is given something to wait for. */
  isWaitingEntry(fn: Fn): boolean {
    return this.#entries.has(fn) && nodesOf(fn).some((node) => node.type === "Await" && this.factsOf(node)!.waits);
  }

  /** Nothing unless an engine error may be caught in the function, or beyond it. */
  marksOf(fn: Fn): Marks | undefined {
    if (!this.plan.analysis.exposed.has(fn)) return undefined;
    if (!this.#marks.has(fn)) this.#marks.set(fn, new Marks(this.plan, this.risks, fn));
    const marks = this.#marks.get(fn)!;
    return marks.isUsed ? marks : undefined;
  }

  /** Whether an engine error may leave the function for a handler, and so must be judged or marked on its way out. */
  isTried(fn: Fn): boolean {
    const { exposed, contextsOf } = this.plan.analysis;
    return exposed.has(fn) && contextsOf.get(fn)!.some(({ audience }) => audience === 2);
  }

  /** The first argument of `attempt`, if a built-in may throw to a handler at that call. */
  catching(call: Call | New): ES.Expression | undefined {
    const { errors } = this.factsOf(call)!.guards;
    if (!errors) return undefined;
    if (!this.#catchesAt.has(call))
      this.#catchesAt.set(call, this.catches.push([this.places.of(call.at), [...errors]]) - 1);
    return member(this.name("catches"), literal(this.#catchesAt.get(call)), true);
  }

  trapBefore(anchor: object, fn: Fn): ES.Expression | undefined {
    const message = this.plan.analysis.trapped.get(anchor);
    if (message === undefined) return undefined;
    this.#trapped.add(anchor);
    return this.callHelper("trap", literal(message), this.place("at" in anchor ? (anchor.at as Span) : fn.at));
  }

  /** Code that the analysis refused must never be written without its trap. */
  requireTraps(): void {
    if (this.#trapped.size < this.plan.analysis.trapped.size) throw new Error("A trap was left out of the output.");
  }

  register(hint: string): ES.Identifier {
    const name = this.name(hint);
    this.registers.add(name.name);
    return name;
  }

  helper(name: string): ES.Identifier {
    if (!this.helpers.has(name)) this.helpers.set(name, this.program.names.fresh(name));
    return id(this.helpers.get(name)!);
  }

  callHelper(name: string, ...args: (ES.Expression | ES.SpreadElement)[]): ES.Expression {
    return callWith(this.helper(name), args);
  }

  place(at: Span): ES.Expression {
    return literal(this.places.of(at));
  }

  factsOf(site: SiteKey): SiteFacts | undefined {
    return this.plan.analysis.facts.get(site);
  }
}
