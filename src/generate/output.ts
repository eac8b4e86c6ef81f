import type * as ES from "estree";
import type { Catches } from "../../runtime/exceptions.ts";
import type { SiteKey } from "../analysis/graph/facts.ts";
import { Cell } from "../analysis/labels/cell.ts";
import type { SiteFacts } from "../analysis/results/model.ts";
import type { Call, Fn, New, Program, TemplateStrings } from "../core/tree.ts";
import type { Span } from "../diagnostics/source.ts";
import type { Plan } from "../optimize/index.ts";
import { Assertions } from "./assertions.ts";
import { callWith, id, literal, member } from "./es.ts";
import { Layout } from "./layout.ts";
import { Places } from "./manifest.ts";
import type { PrintAhead } from "./unit.ts";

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
  /** Whether some cell has a static label that could be passed. */
  readonly boundsAtRisk: boolean;
  /** Present in a self-checking build. */
  readonly assertions: Assertions | undefined;
  /** What may be caught at each call that has a guard for it. */
  readonly catches: Catches[] = [];
  readonly #catchesAt = new Map<SiteKey, number>();
  readonly #catching: Set<SiteFacts | undefined>;
  readonly #twins = new Map<Fn, string>();
  readonly #names = new Map<string, string>();
  readonly #shadows = new Map<string, string[]>();

  constructor(plan: Plan, printAhead: PrintAhead) {
    this.printAhead = printAhead;
    this.plan = plan;
    this.program = plan.analysis.program;
    this.layout = new Layout(plan);
    this.places = new Places(plan);
    this.assertions = plan.analysis.predictions && new Assertions(this, plan.analysis.predictions);
    this.#catching = new Set([...plan.catchable.keys()].map((site) => this.factsOf(site)));
    this.boundsAtRisk = [...plan.reports.keys()].some((subject) => subject instanceof Cell);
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
    return contexts.some(({ entrances }) =>
      entrances.some(({ facts }) => facts.guards.errors || this.#catching.has(facts)),
    );
  }

  /** The first arguments of `attempt`, if the program may catch a built-in's errors at that call. */
  catching(call: Call | New): ES.Expression[] | undefined {
    const { errors } = this.factsOf(call)!.guards;
    const ports = this.plan.catchable.get(call);
    if (!errors && ports === undefined) return undefined;
    if (!this.#catchesAt.has(call)) {
      const declared: Catches = [this.places.of(call.at), [...(errors ?? [])]];
      if (ports !== undefined) declared.push(ports);
      this.#catchesAt.set(call, this.catches.push(declared) - 1);
    }
    return [this.name("boundary"), member(this.name("catches"), literal(this.#catchesAt.get(call)), true)];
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
