// Label operations as JavaScript. Unoptimised, they call the runtime's functions and read as the paper's rules do.
// They are most of a program's code and hold nothing of its source, so they are written as text and not as trees.

import type * as ES from "estree";
import type { SiteKey } from "../analysis/graph/facts.ts";
import { distinct } from "../core/lists.ts";
import type { Span } from "../diagnostics/source.ts";
import {
  join,
  NONE,
  opsIn,
  receiversOf,
  sitesIn,
  type FnEvidence,
  type Op,
  type Shadow,
  type Slot,
  type Term,
} from "../evidence/ops.ts";
import type { Condition } from "../optimize/loops.ts";
import { call, declare, id, literal, placed, verbatim } from "./es.ts";
import { ABSENT, type Reference } from "./layout.ts";
import type { Output } from "./output.ts";
import { RESULT, type Use } from "./usage.ts";

type OpOf<K extends Op["op"]> = Extract<Op, { op: K }>;

const assign = (target: string, value: string): ES.Expression => verbatim(`${target} = ${value}`);

/** Nothing where the label is read from the register itself. */
const move = (target: string, value: string): ES.Expression[] => (target === value ? [] : [assign(target, value)]);

/** A call stays a node, since the printer marks where each one starts. */
const invoke = (callee: string, args: string): ES.Expression => call(verbatim(callee), verbatim(args));

/** The label code of one function. */
export class Labels {
  readonly evidence: FnEvidence;
  readonly #out: Output;
  readonly #shadows = new Map<Shadow, string>();
  readonly #hints = new Map<string, number>();
  readonly #taken = new Set<SiteKey>();
  /** The shadows that an operation starts afresh, and that need no first value. */
  readonly #started = new Set<Shadow>();
  readonly #opened: Set<SiteKey>;
  #usesFrame = false;
  #usesSite = false;

  constructor(out: Output, evidence: FnEvidence) {
    this.#out = out;
    this.evidence = evidence;
    this.#opened = new Set(sitesIn(evidence.lists));
    for (const op of opsIn(evidence.lists)) {
      if (op.op === "close" && op.target) this.#taken.add(op.site);
      if (out.plan.optimized && op.op !== "refine" && "target" in op && op.target) this.#started.add(op.target);
    }
  }

  /** The declarations that the code made so far needs at the top of the function. */
  declarations(): ES.Statement[] {
    const out = this.#out;
    const constants: [ES.Identifier, ES.Expression][] = [];
    if (this.#usesSite) constants.push([out.name("site"), verbatim(this.#heap("site"))]);
    if (this.#usesFrame) constants.push([out.name("frame"), invoke(this.#heap("enter"), `${this.evidence.fn.id}`)]);
    const shadows = [...this.#shadows].map(([shadow, name]): [ES.Identifier, ES.Expression?] =>
      this.#started.has(shadow) ? [id(name)] : [id(name), literal(0)],
    );
    return [
      ...(constants.length > 0 ? [declare("const", constants)] : []),
      ...(shadows.length > 0 ? [declare("let", shadows)] : []),
    ];
  }

  run(ops: Op[]): ES.Expression[] {
    const code: ES.Expression[] = [];
    for (const op of this.#out.plan.optimized ? this.#shortened(ops) : ops) {
      const at = "step" in op ? op.step?.at : op.op === "check" ? op.sink.at : undefined;
      for (const part of this.#op(op)) code.push(at ? placed(part, at) : part);
    }
    return code;
  }

  /** The number of a site, or 0 if none of its flows is left. */
  openedSite(site: SiteKey): ES.Expression {
    return verbatim(this.#opened.has(site) ? this.#site(site) : "0");
  }

  /** Whether a loop has settled. Conditions on one cell, site or bound become one. */
  holds(conditions: Condition[]): ES.Expression {
    const merged = new Map<string, Condition>();
    for (const condition of conditions) {
      const key = this.#test(condition, "");
      merged.set(key, { ...condition, sources: join(merged.get(key)?.sources ?? NONE, condition.sources) });
    }
    const tests = [...merged.values()].map((condition) => this.#test(condition, this.#term(condition.sources)));
    return verbatim(tests.join(" && ") || "true");
  }

  #test(condition: Condition, sources: string): string {
    if (condition.kind === "covered")
      return `${this.#heap("covers")}(${this.#slot(condition.slot, "write")}, ${sources})`;
    if (condition.kind === "settled") return `${this.#heap("settled")}(${this.#site(condition.site)}, ${sources}, -1)`;
    const outside = condition.kind === "below" ? `~${this.#shadow(condition.target)}` : ~condition.bound;
    return `!(${sources.includes("|") ? `(${sources})` : sources} & ${outside})`;
  }

  /** Several slots often stand for one cell, which is then read once. */
  #term(term: Term): string {
    const parts: string[] = [];
    let constant = 0;
    for (const atom of term) {
      if (atom.kind === "constant") constant |= atom.label;
      else if (atom.kind === "shadow") parts.push(this.#shadow(atom));
      else if (!this.#isAbsent(atom, "read")) parts.push(this.#slot(atom, "read"));
    }
    if (constant !== 0 || parts.length === 0) parts.push(`${constant}`);
    return parts.length === 1 ? parts[0] : distinct(parts).join(" | ");
  }

  /** Leaves out what would change nothing, and makes one of the raises of a cell that come in a row. */
  #shortened(ops: Op[]): Op[] {
    const { boundsAtRisk, analysis } = this.#out.plan;
    const left: Op[] = [];
    for (const op of ops) {
      const last = left.at(-1);
      if (op.op === "raise" && this.#isAbsent(op.slot, "write")) continue;
      if ((op.op === "raise" || op.op === "refine") && this.#term(op.value) === "0") continue;
      // A bound would tell the two apart by their places, and a cap by what the second reads.
      const merges = op.op === "raise" && last?.op === "raise" && !boundsAtRisk && !analysis.catches;
      if (merges && this.#slot(op.slot, "write") === this.#slot(last.slot, "write"))
        left[left.length - 1] = { ...last, value: join(last.value, op.value) };
      else left.push(op);
    }
    return left;
  }

  #isAbsent(slot: Slot, use: Use): boolean {
    const reference = this.#out.layout.cell(this.evidence.fn, slot, use);
    return "constant" in reference && reference.constant === ABSENT[use];
  }

  #op(op: Op): ES.Expression[] {
    const out = this.#out;
    switch (op.op) {
      case "set":
        return [assign(this.#shadow(op.target), this.#term(op.value))];
      case "refine": {
        const [target, value] = [this.#shadow(op.target), this.#term(op.value)];
        if (out.plan.optimized) return [verbatim(`${target} |= ${value}`)];
        const rule = out.helper(op.step.how === "write set" ? "refineWriteSet" : "refine").name;
        return [assign(target, `${rule}(${target}, ${value})`)];
      }
      case "raise":
        return [this.#raise(this.#slot(op.slot, "write"), this.#term(op.value), op.step.at)];
      case "check": {
        const [value, place] = [this.#term(op.value), out.places.ofCheck(op.sink)];
        if (op.bounds.length === 1) return [invoke(out.helper("check").name, `${value}, ${op.bounds[0]}, ${place}`)];
        return [invoke(out.helper("checkAny").name, `${value}, [${op.bounds.join(", ")}], ${place}`)];
      }
      case "call":
        return this.#call(op);
      case "open":
        if (op.site === this.evidence.fn) return [invoke(out.helper("beginTask").name, this.#site(op.site))];
        return [this.#open(this.#site(op.site), op.step.at, out.plan.settlement.calls.has(op.site))];
      case "close":
        return this.#close(op);
      case "receive":
        return move(this.#shadow(op.target), this.#argument(op.index));
      case "give":
        return this.#give(op);
      case "reply":
        return [assign(this.#register("returned$"), this.#term(op.value))];
      default:
        return [];
    }
  }

  /** Every register that a callee reads is set, so that none holds a label from an earlier call. */
  #call({ site, pc, args, floor }: OpOf<"call">): ES.Expression[] {
    const { plan, layout } = this.#out;
    const read: number[] = [];
    let hasFrames = false;
    for (const fn of this.#out.factsOf(site)!.callees!) {
      const callee = plan.evidence.functions.get(fn);
      if (!callee) continue;
      for (const { index } of receiversOf(callee)) if (!read.includes(index)) read.push(index);
      hasFrames ||= layout.hasFrames(fn);
    }
    const labelOf = (index: number): Term => (index < 0 ? pc : (args[index] ?? NONE));
    const code = read.map((index) => assign(this.#argument(index), this.#term(labelOf(index))));
    if (!plan.settlement.calls.has(site))
      return hasFrames ? [...code, assign(this.#heap("site"), this.#site(site))] : code;
    const given = this.#term(join(...read.map(labelOf)));
    const test = `${this.#site(site)}, ${given}, ${this.#taken.has(site) ? this.#term(floor) : -1}`;
    return [...code, assign(this.#register("watching"), `${this.#heap("watch")}(${test})`)];
  }

  /** A call that ran plain gave nothing above the floor, which its result takes in anyway. */
  #close({ site, target }: OpOf<"close">): ES.Expression[] {
    const watching = this.#out.plan.settlement.calls.has(site) && this.#register("watching");
    const code = watching ? [assign(watching, "true")] : [];
    if (!target) return code;
    const returned = this.#register("returned$");
    return [...move(this.#shadow(target), watching ? `${watching} ? ${returned} : 0` : returned), ...code];
  }

  /** The engine may call back again at once, so a function that it called leaves its site open behind it. */
  #give({ value }: OpOf<"give">): ES.Expression[] {
    const out = this.#out;
    const { fn } = this.evidence;
    if (!out.plan.analysis.indirect.has(fn)) return move(this.#register("returned$"), this.#term(value));
    // The runtime does that for a coroutine, which pauses too.
    const isCoroutine = fn.async || fn.generator;
    this.#usesSite ||= !isCoroutine;
    const open = isCoroutine ? [] : [this.#open(out.name("site").name, fn.at, out.plan.settlement.copied.has(fn))];
    if (value.length === 0) return open;
    return [this.#raise(this.#number(out.layout.cell(fn, RESULT, "write")), this.#term(value), fn.at), ...open];
  }

  #raise(cell: string, label: string, at: Span): ES.Expression {
    return invoke(this.#heap("raise"), `${cell}, ${label}${this.#stopsAt(at)}`);
  }

  #open(site: string, at: Span, settles: boolean): ES.Expression {
    if (site === "0" && !settles) return assign(this.#heap("site"), site);
    const [open, args] = [this.#heap("open"), site + this.#stopsAt(at)];
    return settles ? assign(this.#register("watching"), `${open}(${args})`) : invoke(open, args);
  }

  /** A further argument. Raising a cell can only stop the run if some cell has a bound that could be passed. */
  #stopsAt(at: Span): string {
    return this.#out.plan.boundsAtRisk ? `, ${this.#out.places.of(at)}` : "";
  }

  #argument(index: number): string {
    return this.#register(index < 0 ? "caller$" : `argument${index}$`);
  }

  #register(hint: string): string {
    return this.#out.register(hint).name;
  }

  #heap(member: string): string {
    return `${this.#out.name("heap").name}.${member}`;
  }

  #shadow(shadow: Shadow): string {
    const { register } = shadow;
    if (register !== undefined) return register === "returned" ? this.#register("returned$") : this.#argument(register);
    let name = this.#shadows.get(shadow);
    if (!name) {
      const occurrence = this.#hints.get(shadow.hint) ?? 0;
      this.#hints.set(shadow.hint, occurrence + 1);
      this.#shadows.set(shadow, (name = this.#out.shadowName(shadow.hint, occurrence).name));
    }
    return name;
  }

  /** To read a slot is to give its label, and to write it takes its number. */
  #slot(slot: Slot, use: Use): string {
    const number = this.#number(this.#out.layout.cell(this.evidence.fn, slot, use));
    return use === "read" ? `${this.#out.name("cells").name}[${number}]` : number;
  }

  #site(site: SiteKey): string {
    return this.#number(this.#out.layout.site(this.evidence.fn, site));
  }

  #number(reference: Reference): string {
    if ("constant" in reference) return `${reference.constant}`;
    this.#usesFrame = true;
    return `${this.#out.name("frame").name}[${reference.index}]`;
  }
}
