// Label operations as JavaScript. Unoptimised, they call the runtime's functions and read as the paper's rules do.

import type * as ES from "estree";
import type { SiteKey } from "../analysis/graph/facts.ts";
import type { Span } from "../diagnostics/source.ts";
import { join, NONE, type FnEvidence, type Op, type Shadow, type Slot, type Term } from "../evidence/ops.ts";
import type { Condition } from "../optimize/loops.ts";
import {
  array,
  assign,
  binary,
  call,
  conditional,
  declare,
  dot,
  literal,
  logical,
  member,
  placed,
  unary,
} from "./es.ts";
import type { Reference } from "./layout.ts";
import type { Output } from "./output.ts";

type OpOf<K extends Op["op"]> = Extract<Op, { op: K }>;

/** The label code of one function. */
export class Labels {
  readonly #out: Output;
  readonly #evidence: FnEvidence;
  readonly #shadows = new Map<Shadow, ES.Identifier>();
  readonly #hints = new Map<string, number>();
  readonly #taken = new Set<SiteKey>();
  #usesFrame = false;
  #usesSite = false;

  constructor(out: Output, evidence: FnEvidence) {
    this.#out = out;
    this.#evidence = evidence;
    for (const ops of evidence.lists)
      for (const op of ops) if (op.op === "close" && op.target) this.#taken.add(op.site);
  }

  /** The declarations that the code made so far needs at the top of the function. */
  declarations(): ES.Statement[] {
    const out = this.#out;
    const constants: [ES.Identifier, ES.Expression][] = [];
    if (this.#usesSite) constants.push([out.name("site"), dot(out.name("heap"), "site")]);
    if (this.#usesFrame) constants.push([out.name("frame"), this.#heap("enter", literal(this.#evidence.fn.id))]);
    const shadows = [...this.#shadows.values()].map((name): [ES.Identifier, ES.Expression] => [name, literal(0)]);
    return [
      ...(constants.length > 0 ? [declare("const", constants)] : []),
      ...(shadows.length > 0 ? [declare("let", shadows)] : []),
    ];
  }

  run(ops: Op[]): ES.Expression[] {
    const code: ES.Expression[] = [];
    for (const op of ops) {
      const at = "step" in op ? op.step?.at : op.op === "check" ? op.sink.at : undefined;
      for (const part of this.#op(op)) code.push(at ? placed(part, at) : part);
    }
    return code;
  }

  /** Several slots often stand for one cell, which is then read once. */
  term(term: Term): ES.Expression {
    const parts: ES.Expression[] = [];
    let constant = 0;
    let read: Set<number> | undefined;
    for (const atom of term) {
      if (atom.kind === "constant") constant |= atom.label;
      else if (atom.kind === "shadow") parts.push(this.#shadow(atom));
      else {
        const cell = this.#cell(atom, "read");
        const key = "constant" in cell ? cell.constant : ~cell.index;
        if (!read?.has(key)) parts.push(member(this.#out.name("cells"), this.#number(cell), true));
        (read ??= new Set()).add(key);
      }
    }
    if (constant !== 0 || parts.length === 0) parts.push(literal(constant));
    return parts.reduce((left, right) => binary("|", left, right));
  }

  /** Whether a loop has settled. */
  holds(conditions: Condition[]): ES.Expression {
    const tests = conditions.map((condition) => {
      const sources = this.term(condition.sources);
      if (condition.kind === "covered") return this.#heap("covers", this.#written(condition.slot), sources);
      if (condition.kind === "settled") return this.#heap("settled", this.#site(condition.site), sources, literal(-1));
      const outside =
        condition.kind === "below" ? unary("~", this.#shadow(condition.target)) : literal(~condition.bound);
      return unary("!", binary("&", sources, outside));
    });
    return tests.length === 0 ? literal(true) : tests.reduce((left, right) => logical("&&", left, right));
  }

  #op(op: Op): ES.Expression[] {
    const out = this.#out;
    switch (op.op) {
      case "set":
        return [assign(this.#shadow(op.target), this.term(op.value))];
      case "refine": {
        const [target, value] = [this.#shadow(op.target), this.term(op.value)];
        if (out.plan.optimized) return [assign(target, value, "|=")];
        return [
          assign(target, out.callHelper(op.step.how === "write set" ? "refineWriteSet" : "refine", target, value)),
        ];
      }
      case "raise":
        return [this.#heap("raise", this.#written(op.slot), this.term(op.value), ...this.#stopsAt(op.step.at))];
      case "check": {
        const [value, place] = [this.term(op.value), literal(out.places.ofCheck(op.sink))];
        if (op.bounds.length === 1) return [out.callHelper("check", value, literal(op.bounds[0]), place)];
        return [out.callHelper("checkAny", value, array(op.bounds.map(literal)), place)];
      }
      case "call":
        return this.#call(op);
      case "open": {
        const open = this.#heap("open", this.#site(op.site), ...this.#stopsAt(op.step.at));
        return [out.plan.settlement.calls.has(op.site) ? assign(out.register("watching"), open) : open];
      }
      case "close":
        return this.#close(op);
      case "receive":
        return [assign(this.#shadow(op.target), this.#argument(op.index))];
      case "give":
        return this.#give(op);
      case "reply":
        return [assign(out.register("returned$"), this.term(op.value))];
      default:
        return [];
    }
  }

  /** Every register that a callee reads is set, so that none holds a label from an earlier call. */
  #call({ site, pc, args, floor }: OpOf<"call">): ES.Expression[] {
    const out = this.#out;
    const callees = out.factsOf(site)!.callees!.flatMap((fn) => out.plan.evidence.functions.get(fn) ?? []);
    const read = new Set(
      callees.flatMap(({ lists }) => lists[0].flatMap((op) => (op.op === "receive" ? [op.index] : []))),
    );
    const labelOf = (index: number): Term => (index < 0 ? pc : (args[index] ?? NONE));
    const code: ES.Expression[] = [...read].map((index) => assign(this.#argument(index), this.term(labelOf(index))));
    if (callees.some(({ fn }) => out.layout.hasFrames(fn)))
      code.push(assign(dot(out.name("heap"), "site"), this.#site(site)));
    if (!out.plan.settlement.calls.has(site)) return code;
    const given = this.term(join(...[...read].map(labelOf)));
    const settled = this.#heap(
      "settled",
      this.#site(site),
      given,
      this.#taken.has(site) ? this.term(floor) : literal(-1),
    );
    return [...code, assign(out.register("watching"), unary("!", settled))];
  }

  /** A call that ran plain gave nothing above the floor, which its result takes in anyway. */
  #close({ site, target }: OpOf<"close">): ES.Expression[] {
    const out = this.#out;
    const settles = out.plan.settlement.calls.has(site);
    const code: ES.Expression[] = settles ? [assign(out.register("watching"), literal(true))] : [];
    if (!target) return code;
    const returned = out.register("returned$");
    return [
      assign(this.#shadow(target), settles ? conditional(out.register("watching"), returned, literal(0)) : returned),
      ...code,
    ];
  }

  /** The engine may call back again at once, so a function that it called leaves its site open behind it. */
  #give({ value }: OpOf<"give">): ES.Expression[] {
    const out = this.#out;
    const { fn, frames } = this.#evidence;
    if (!out.plan.analysis.indirect.has(fn)) return [assign(out.register("returned$"), this.term(value))];
    this.#usesSite = true;
    const place = this.#stopsAt(fn.at);
    const open = this.#heap("open", out.name("site"), ...place);
    const code = [out.plan.settlement.copied.has(fn) ? assign(out.register("watching"), open) : open];
    if (value.length === 0) return code;
    const result = this.#number(out.layout.cell(fn, frames, "write", ({ cells }) => cells.result));
    return [this.#heap("raise", result, this.term(value), ...place), ...code];
  }

  /** Raising a cell can only stop the run if some cell has a bound that could be passed. */
  #stopsAt(at: Span): ES.Expression[] {
    return this.#out.boundsAtRisk ? [this.#out.place(at)] : [];
  }

  #argument(index: number): ES.Identifier {
    return this.#out.register(index < 0 ? "caller$" : `argument${index}$`);
  }

  #heap(method: string, ...args: ES.Expression[]): ES.Expression {
    return call(dot(this.#out.name("heap"), method), ...args);
  }

  #shadow(shadow: Shadow): ES.Identifier {
    let name = this.#shadows.get(shadow);
    if (!name) {
      const occurrence = this.#hints.get(shadow.hint) ?? 0;
      this.#hints.set(shadow.hint, occurrence + 1);
      this.#shadows.set(shadow, (name = this.#out.shadowName(shadow.hint, occurrence)));
    }
    return { ...name };
  }

  #cell(slot: Slot, use: "read" | "write"): Reference {
    const { fn, frames } = this.#evidence;
    return this.#out.layout.cell(fn, slot, use, (context) => frames.get(context)![slot.index]);
  }

  #written(slot: Slot): ES.Expression {
    return this.#number(this.#cell(slot, "write"));
  }

  #site(site: SiteKey): ES.Expression {
    return this.#number(this.#out.layout.site(this.#evidence.fn, site));
  }

  #number(reference: Reference): ES.Expression {
    if ("constant" in reference) return literal(reference.constant);
    this.#usesFrame = true;
    return member(this.#out.name("frame"), literal(reference.index), true);
  }
}
