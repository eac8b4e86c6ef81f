// The self-checking build. Every expression becomes a checkpoint, which says what it may give and whom it may call.

import type * as ES from "estree";
import type { Forecast } from "../../runtime/expected.ts";
import type { Predictions } from "../analysis/results/predictions.ts";
import type * as Core from "../core/tree.ts";
import type { Span } from "../diagnostics/source.ts";
import {
  binary,
  block,
  call,
  conditional,
  declare,
  dot,
  id,
  literal,
  placed,
  statement,
  tryWith,
  verbatim,
} from "./es.ts";
import type { Places } from "./manifest.ts";

/** What assertions need of the output that they are part of. */
interface Host {
  program: Core.Program;
  places: Places;
  name(hint: string): ES.Identifier;
  helper(name: string): ES.Identifier;
}

/** Their copies go to the host, so the analysis does not follow them. */
const COPIES: ReadonlySet<string> = new Set(["copy", "snapshot", "describe"]);

export class Assertions {
  readonly #out: Host;
  readonly #predictions: Predictions;
  readonly #forecast: Forecast;
  readonly #expected = new Map<string, number>();
  /** The host calls these. */
  readonly #outermost: Set<Core.Fn>;

  constructor(out: Host, predictions: Predictions) {
    this.#out = out;
    this.#predictions = predictions;
    this.#forecast = { objects: predictions.objects, expected: [], checkpoints: [] };
    this.#outermost = new Set([out.program.main, ...out.program.entries.map(({ fn }) => fn)]);
  }

  /** Once all the code is written. */
  tables(): ES.Statement[] {
    return [declare("const", [[this.#out.name("forecast"), verbatim(JSON.stringify(this.#forecast))]])];
  }

  preamble(): ES.Statement[] {
    const out = this.#out;
    const made: ES.Expression = {
      type: "NewExpression",
      callee: out.helper("SelfCheck"),
      arguments: [out.name("forecast")],
    };
    return [declare("const", [[out.name("selfCheck"), made]])];
  }

  aroundExpression(fn: Core.Fn, node: Core.Expression, code: ES.Expression, used: boolean): ES.Expression {
    // A function must stay where it can take a name, and a probe of an unknown global must stay under its `typeof`.
    const isProbe = node.type === "Global" && this.#predictions.values.get(node)![1].length === 0;
    if (node.type === "Literal" || node.type === "Closure" || node.type === "Class" || isProbe) return code;
    const isCopy =
      node.type === "Intrinsic"
        ? COPIES.has(node.name)
        : fn.kind !== "main" && this.#outermost.has(fn) && node.type !== "Call";
    const checkpoint = this.#checkpoint(node.at, used && !isCopy ? node : undefined, sitesOf(node));
    return this.#call("end", this.#call("begin", checkpoint), checkpoint, placed(code, node.at));
  }

  aroundMethod(node: Core.Get, code: ES.Expression): ES.Expression {
    return this.#call("callee", this.#checkpoint(node.at, node, []), code);
  }

  /** The engine asks for the next item after each turn, however that ended. */
  aroundLoop(
    node: Core.ForEach,
    source: ES.Expression,
    turn: ES.Statement[],
  ): { right: ES.Expression; body: ES.Statement } {
    const checkpoint = this.#checkpoint(node.at, undefined, [node]);
    const resume = statement(this.#call("resume", checkpoint));
    return { right: this.#call("resume", checkpoint, source), body: block([tryWith(turn, undefined, [resume])]) };
  }

  /** An arrow has no `arguments`, so it counts its own through a rest parameter. */
  surplusOf(fn: Core.Fn): ES.Identifier | undefined {
    return fn.kind === "arrow" && !this.#outermost.has(fn) ? this.#out.name("surplus") : undefined;
  }

  aroundBody(fn: Core.Fn, body: ES.Statement[]): ES.Statement[] {
    if (this.#outermost.has(fn)) return body;
    const out = this.#out;
    const surplus = dot(fn.rest ? id(fn.rest.name) : out.name("surplus"), "length");
    const most = binary("+", literal(fn.params.length), surplus);
    const counts =
      fn.kind === "arrow" ? [conditional(surplus, most, literal(0)), most] : [dot(id("arguments"), "length")];
    const entered = this.#call("entered", literal(fn.id), literal(out.places.of(fn.at)), ...counts);
    const resume = statement(this.#call("resume", out.name("caller")));
    return [declare("const", [[out.name("caller"), entered]]), tryWith(body, undefined, [resume])];
  }

  #call(method: string, ...args: ES.Expression[]): ES.Expression {
    return call(dot(this.#out.name("selfCheck"), method), ...args);
  }

  #checkpoint(at: Span, node: Core.Expression | undefined, sites: object[]): ES.Expression {
    const callees = new Map<number, number>();
    // What an async function returns is adopted under its caller's checkpoint.
    const { calls } = this.#predictions;
    const reached = new Set(sites);
    for (const site of reached) for (const fn of calls.get(site)?.keys() ?? []) if (fn.async) reached.add(fn);
    for (const site of reached)
      for (const [{ id }, counts] of calls.get(site) ?? []) callees.set(id, (callees.get(id) ?? 0) | counts);
    const { checkpoints } = this.#forecast;
    return literal(
      checkpoints.push([this.#out.places.of(at), node ? this.#expectedOf(node) : -1, [...callees].flat()]) - 1,
    );
  }

  #expectedOf(node: Core.Expression): number {
    const expected = this.#predictions.values.get(node)!;
    const text = JSON.stringify(expected);
    if (!this.#expected.has(text)) this.#expected.set(text, this.#forecast.expected.push(expected) - 1);
    return this.#expected.get(text)!;
  }
}

/** The sites whose calls the engine makes as part of evaluating the node itself. */
function sitesOf(node: Core.Expression): object[] {
  switch (node.type) {
    case "Get":
    case "Put":
    case "Delete":
      return [node, node.key];
    case "Call":
      return [node, ...(node.callee.type === "Get" ? sitesOf(node.callee) : []), ...node.args.filter(isSpread)];
    case "New":
    case "SuperCall":
      return [node, ...node.args.filter(isSpread)];
    case "Array":
      return node.elements.filter((element) => element?.type === "Spread");
    case "Object":
      return node.properties.map((part) => (part.type === "Spread" ? part : part.key));
    case "Template": {
      const chain = [node];
      for (let link = node.prefix; link; link = link.prefix) chain.push(link);
      return chain;
    }
    default:
      return [node];
  }
}

const isSpread = ({ type }: { type: string }): boolean => type === "Spread";
