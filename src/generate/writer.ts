import type * as ES from "estree";
import { Chains } from "../core/chains.ts";
import { appended, EMPTY } from "../core/lists.ts";
import type { Class, Expression, Fn, ForEach, Loop, Statement } from "../core/tree.ts";
import type { Op } from "../evidence/ops.ts";
import { assign, literal, partsOf, placed, sequence, statement } from "./es.ts";
import type { Labels } from "./labels.ts";
import type { Marks } from "./marks.ts";
import type { Output } from "./output.ts";

/** The generators that call one another, and so meet through the writer. */
export interface Generators {
  expression(writer: Writer, node: Expression, used: boolean): ES.Expression;
  statements(writer: Writer, body: Statement[]): ES.Statement[];
  body(writer: Writer): ES.Statement[];
}

/** The state of generating one function. */
export class Writer {
  readonly out: Output;
  readonly fn: Fn;
  /** Absent while the function's plain body is written. */
  labels?: Labels;
  /** Set in the plain copy of a body or a loop. In a loop's, leaving the function still has label code. */
  unwatched = false;
  /** How many label operations have been written. */
  operations = 0;
  /** The temporaries that the code written so far uses. */
  temporaries: string[] = EMPTY;
  /** The loops whose `continue` must pass through the end of the body, with the label of that body. */
  readonly bodyLabels = new Map<Loop | ForEach, { name: string; used: boolean }>();
  /** The function inside each wrapper that gives it a name. */
  readonly bare = new Map<ES.Expression, ES.Expression>();
  readonly marks: Marks | undefined;
  /** How many loops are around the code that is being written. */
  loops = 0;
  #held = 0;
  readonly #generate: Generators;
  readonly #chains = new Chains<ES.Expression>();
  readonly #usedValue = (node: Expression): ES.Expression => this.#value(node, true);

  constructor(out: Output, fn: Fn, generate: Generators) {
    this.out = out;
    this.fn = fn;
    this.marks = out.marksOf(fn);
    this.#generate = generate;
  }

  /** The writer for a function inside this one. */
  within(fn: Fn): Writer {
    return new Writer(this.out, fn, this.#generate);
  }

  body(): ES.Statement[] {
    return this.#generate.body(this);
  }

  /** A list of statements, with the label code at its start and end. */
  statements(body: Statement[]): ES.Statement[] {
    const start = this.before(body).map(statement);
    const code = this.bareStatements(body);
    if (body.at(-1)?.type !== "Return") for (const part of this.after(body)) code.push(statement(part));
    return start.length > 0 ? [...start, ...code] : code;
  }

  bareStatements(body: Statement[]): ES.Statement[] {
    return this.#generate.statements(this, body);
  }

  /** An expression with the label code around it. */
  value(node: Expression, used = true): ES.Expression {
    return used ? this.#chains.visit(node, this.#usedValue) : this.#value(node, false);
  }

  #value(node: Expression, used: boolean): ES.Expression {
    const before = this.before(node);
    return this.around(before, placed(this.#generate.expression(this, node, used), node.at), this.after(node), used);
  }

  /** An expression in a place where an anonymous function would take that name. */
  valueNamed(node: Expression, name: string): ES.Expression {
    const anonymous = node.type === "Closure" ? !node.fn.self : node.type === "Class" && !node.self;
    const value = this.value(node);
    if (!anonymous || (node.type === "Closure" ? node.fn : (node as Class)).name !== name) return unnamed(value);
    // The place gives it its own name, so it needs no wrapper to do so.
    return this.bare.get(value) ?? value;
  }

  around(before: ES.Expression[], value: ES.Expression, after: ES.Expression[], used = true): ES.Expression {
    if (after.length === 0 || !used)
      return before.length + after.length === 0 ? value : sequence([...before, value, ...after]);
    const { name } = this.scratch();
    const kept = (last: ES.Expression): ES.Expression[] =>
      last.type === "Identifier" && last.name === name ? [] : [assign(this.scratch(), unnamed(last))];
    const parts = partsOf(value);
    return sequence([...before, ...parts.slice(0, -1), ...kept(parts.at(-1)!), ...after, this.scratch()]);
  }

  before(anchor: object): ES.Expression[] {
    const code = this.#marked(this.run(this.labels?.evidence.before.get(anchor)), this.marks?.before.get(anchor));
    const trap = this.out.trapBefore(anchor, this.fn);
    return trap ? [trap, ...code] : code;
  }

  after(anchor: object): ES.Expression[] {
    return this.#marked(this.run(this.labels?.evidence.after.get(anchor)), this.marks?.after.get(anchor));
  }

  #marked(code: ES.Expression[], risk: number | undefined): ES.Expression[] {
    return risk === undefined ? code : [...code, assign(this.risk(), literal(risk))];
  }

  /** Holds the number of the risk of the operation that is running. */
  risk(): ES.Identifier {
    return this.temporary(this.out.name("risk"));
  }

  run(ops: Op[] | undefined): ES.Expression[] {
    if (!ops || !this.labels) return [];
    const code = this.labels.run(this.unwatched ? ops.filter(({ op }) => op === "give") : ops);
    this.operations += code.length;
    return code;
  }

  /** One temporary serves the whole function: it is always read back before any other code of the function runs. */
  scratch(): ES.Identifier {
    return this.temporary(this.out.name("value"));
  }

  /** Writes code in which `hold` gives temporaries that keep their values until that code ends. */
  holding<T>(write: (hold: () => ES.Identifier) => T): T {
    const outer = this.#held;
    const code = write(() => this.temporary(this.out.shadowName("held", this.#held++)));
    this.#held = outer;
    return code;
  }

  temporary(name: ES.Identifier): ES.Identifier {
    if (!this.temporaries.includes(name.name)) this.temporaries = appended(this.temporaries, name.name);
    return name;
  }
}

export const isAnonymous = (node: ES.Expression): boolean =>
  node.type === "ArrowFunctionExpression" ||
  ((node.type === "FunctionExpression" || node.type === "ClassExpression") && !node.id);

/** Keeps a function from taking the name of what it is assigned to. */
export const unnamed = (node: ES.Expression): ES.Expression =>
  isAnonymous(node) ? sequence([{ type: "Literal", value: 0 }, node]) : node;

/** Moves the label code at the start of an operand out of the operation that evaluates it first. */
export function leadingTo(operand: ES.Expression, operation: (value: ES.Expression) => ES.Expression): ES.Expression {
  const parts = partsOf(operand);
  const last = parts.at(-1)!;
  return parts.length === 1 || isAnonymous(last)
    ? operation(operand)
    : sequence([...parts.slice(0, -1), operation(last)]);
}
