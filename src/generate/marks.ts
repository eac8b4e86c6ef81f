// An engine error does not say which operation raised it. So where one may be caught, a local variable is set to the
// risk of each operation just before it runs, unless it has that value already.

import type { Risk } from "../../runtime/mishaps.ts";
import { fallibility } from "../core/nodes.ts";
import type * as Core from "../core/tree.ts";
import { childrenOf, type CoreNode } from "../core/walk.ts";
import { wordingOf } from "../core/wording.ts";
import { positionOf } from "../diagnostics/source.ts";
import type { Plan } from "../optimize/index.ts";

/** The risks of a program. Number 0 is none: the error ends the run. */
export class Risks {
  readonly list: (Risk | 0)[] = [0];
  readonly #plan: Plan;
  readonly #placeOf: (at: CoreNode["at"]) => number;
  readonly #numbers = new Map<string, number>();

  constructor(plan: Plan, placeOf: (at: CoreNode["at"]) => number) {
    this.#plan = plan;
    this.#placeOf = placeOf;
  }

  /** The risk of these sites together, or nothing if no error of theirs may be caught. */
  of(sites: object[], at: CoreNode["at"], bound: number, subject?: string): Risk | undefined {
    const ports = this.#portsOf(sites, bound);
    if (ports === undefined) return undefined;
    return subject === undefined ? [this.#placeOf(at), ports, bound] : [this.#placeOf(at), ports, bound, subject];
  }

  #portsOf(sites: object[], bound: number): number | undefined {
    const influences = sites.map((site) => this.#plan.catchable.get(site));
    if (influences.some((influence) => !influence || influence.labels & ~bound)) return undefined;
    return influences.reduce((bits, influence) => bits | influence!.ports, 0);
  }

  /** Operations share a number, and so the place of the first, where nothing else tells them apart. */
  numberOf(sites: object[], at: CoreNode["at"], subject?: string): number {
    const { catches } = this.#plan.analysis;
    const ports = this.#portsOf(sites, catches);
    if (ports === undefined) return 0;
    const { file, line } = positionOf(at);
    const key = `${file} ${line} ${ports} ${subject ?? ""}`;
    if (!this.#numbers.has(key)) this.#numbers.set(key, this.list.push(this.of(sites, at, catches, subject)!) - 1);
    return this.#numbers.get(key)!;
  }
}

/** Where one function sets the variable. */
export class Marks {
  readonly before = new Map<object, number>();
  readonly after = new Map<object, number>();
  /** Whether any error of its own may be caught. */
  isUsed = false;
  readonly #risks: Risks;
  readonly #plan: Plan;
  /** The value that the variable surely has. */
  #current: number | undefined;
  #count = 0;

  constructor(plan: Plan, risks: Risks, fn: Core.Fn) {
    this.#plan = plan;
    this.#risks = risks;
    // On a stack of its own, since a tree may be deeper than the engine's.
    const pending: Iterator<CoreNode>[] = [fn.body.values()];
    for (let top = pending.at(-1); top; top = pending.at(-1)) {
      const { done, value } = top.next();
      if (done) pending.pop();
      else pending.push(this.#visit(value));
    }
  }

  /** Yields each part of a node as the engine evaluates it. */
  *#visit(node: CoreNode): Generator<CoreNode> {
    switch (node.type) {
      case "Variable":
      case "Assign":
        return yield* this.#variable(node);
      case "Get":
      case "Put":
      case "Delete":
        return yield* this.#operation(partsOf(node), sitesOf(node), node);
      case "Call":
        return yield* this.#call(node);
      case "Object":
        for (const part of node.properties) {
          if (part.type === "Spread") yield part;
          else if (part.key.kind === "computed") yield* this.#operation([part.key.expression], [part.key], node);
          if (part.type !== "Spread") yield part.value;
        }
        return;
      case "Class":
        if (fallibility(node) !== "never") yield* this.#operation(node.heritage ? [node.heritage] : [], [node], node);
        for (const member of node.members) {
          if (member.type === "StaticBlock") yield* member.body;
          if (member.type === "StaticField") yield* this.#operation([member.value], [], node);
        }
        return;
      case "ForEach":
        this.#current = undefined;
        yield* this.#operation([node.source], [node], node);
        // The engine asks for the next item after each turn.
        this.after.set(node.body, this.#current!);
        return yield* node.body;
      default:
        if (fallibility(node) !== "never") return yield* this.#operation(partsOf(node), [node], node);
        // Which parts run, and in which order, is not followed.
        for (const part of partsOf(node)) {
          if (!isStraight(node)) this.#current = undefined;
          yield part;
        }
        if (!isStraight(node)) this.#current = undefined;
    }
  }

  /** A method is read and called as one expression, so with no argument to stand between them they share a mark. */
  *#call(node: Core.Call): Generator<CoreNode> {
    const { callee, args, receiver } = node;
    if (callee.type !== "Get" || receiver) return yield* this.#operation(partsOf(node), [node], node);
    if (args.length === 0) return yield* this.#operation(partsOf(callee), [...sitesOf(callee), node], node);
    yield* this.#operation(partsOf(callee), sitesOf(callee), callee);
    yield* this.#operation(args, [node], node);
  }

  /** Any variable may raise a `ReferenceError`, so the mark that admits one must not outlast its own. */
  *#variable(node: Core.Variable | Core.Assign): Generator<CoreNode> {
    if (fallibility(node) === "never") return yield* partsOf(node);
    yield* this.#operation(partsOf(node), [node], node);
    this.after.set(node, (this.#current = 0));
  }

  *#operation(parts: readonly CoreNode[], sites: object[], node: CoreNode): Generator<CoreNode> {
    const isFatal = sites.length === 0 || (sites[0] === node && fallibility(node) === "fatal");
    const number = isFatal ? 0 : this.#risks.numberOf(sites, node.at, this.#subjectOf(node));
    this.isUsed ||= number > 0;
    yield* parts.slice(0, -1);
    const [last, count] = [parts.at(-1), this.#count];
    if (last) yield last;
    this.#count++;
    if (this.#current !== number) {
      // Ahead of an operand that cannot fail, the mark needs no temporary. Any may be in its dead zone.
      if (!last || last.type === "Super") this.before.set(node, number);
      else (this.#count === count + 1 && node.type !== "Assign" ? this.before : this.after).set(last, number);
    }
    this.#current = number;
  }

  #subjectOf(node: CoreNode): string | undefined {
    switch (node.type) {
      case "Variable":
      case "Assign":
        return `Cannot access '${node.binding.sourceName}' before initialization`;
      case "Get":
        return node.complaint;
      case "Call":
      case "New":
        return this.#isSurelyCallable(node) ? undefined : wordingOf(node.callee.at);
      case "Spread":
        return `${wordingOf(node.argument.at)} is not iterable`;
      case "ForEach":
      case "Unpack":
        return `${wordingOf(node.source.at)} is not iterable`;
      default:
        return undefined;
    }
  }

  #isSurelyCallable(node: Core.Call | Core.New): boolean {
    const { callee } = node;
    const isDeclared = callee.type === "Variable" && callee.binding.kind === "function" && !callee.binding.reassigned;
    return node.type === "Call" && isDeclared && !this.#plan.analysis.facts.get(node)!.callsBuiltins;
  }
}

const partsOf = (node: CoreNode): CoreNode[] => childrenOf(node).filter((part) => part !== null && part !== undefined);

const sitesOf = (node: Core.Get | Core.Put | Core.Delete): object[] =>
  node.key.kind === "computed" ? [node, node.key] : [node];

const STRAIGHT: ReadonlySet<string> = new Set(
  "Literal RegExp TemplateStrings Global Closure Receive Super Sequence Unary Binary Array Cast Send Await Yield".split(
    " ",
  ),
);

/** Whether it is an expression whose parts all run, in order. */
const isStraight = ({ type }: CoreNode): boolean => STRAIGHT.has(type);
