// The rules of the analysis for each form of the core language, applied once per calling context. The labels of a
// site's operands are numbered as the evidence stage numbers them: left to right from 0, where a member access counts
// its object, its key and its value, a call its callee and then its arguments, and an object literal each key and value.

import { Chains } from "../../core/chains.ts";
import { appended, EMPTY } from "../../core/lists.ts";
import type { Binding, Expression, Fn, Try } from "../../core/tree.ts";
import type { Span } from "../../diagnostics/source.ts";
import type { Label } from "../../policy/types.ts";
import type { SiteKey } from "../graph/facts.ts";
import type { Context, Failing, Handler, Site } from "../graph/nodes.ts";
import type { Heap } from "../heap/heap.ts";
import type { Value, Values } from "../heap/object.ts";
import type { Ports } from "../heap/ports.ts";
import { INERT, INERT_TEXT, isObject, type Flow } from "../heap/values.ts";
import { Join } from "../labels/join.ts";
import { hasBoundCell, needsCell } from "../labels/variables.ts";
import { toPrimitive } from "../operations/conversions.ts";
import { flow } from "../operations/flow.ts";
import { Operation, type Environment } from "../operations/operation.ts";

/** What the constraints of one analysis are added to. */
export interface Setting extends Environment {
  ports: Ports;
  /** The policy's, if the engine's errors may be caught at all. */
  catches: Label;
  closesIterators: boolean;
  /** Who sees the exceptions of each `try`, in any context. */
  reaches: Map<Try, Handler["reach"]>;
  /** Kept by `looksUpMethod`. */
  lookups: Map<Fn, Set<string>>;
  /** For a self-checking build: the sets that each expression was given, one for each context. */
  observations?: Map<Expression, Values[]>;
}

export class Visitor {
  readonly setting: Setting;
  readonly heap: Heap;
  readonly context: Context;
  handler: Handler;
  readonly #evaluate: (node: Expression) => Values;
  readonly #chains = new Chains<Values>();
  readonly #sites = new Map<SiteKey, Site>();
  #outerReads: Map<Binding, Values> | undefined;

  constructor(setting: Setting, context: Context, evaluate: (visitor: Visitor, node: Expression) => Values) {
    this.setting = setting;
    this.heap = setting.heap;
    this.context = context;
    this.handler = context.exit;
    this.#evaluate = (node) => this.observe(node, evaluate(this, node));
  }

  values(node: Expression): Values {
    return this.#chains.visit(node, this.#evaluate);
  }

  observe(node: Expression, values: Values): Values {
    const { observations } = this.setting;
    observations?.set(node, appended(observations.get(node) ?? EMPTY, values));
    return values;
  }

  operand(node: Expression, index: number): Flow {
    return { values: this.values(node), label: index };
  }

  operation(key: SiteKey, at: Span, handler: Handler = this.handler): Operation {
    return new Operation(this.setting, this.#site(key, at, handler));
  }

  /** Runs one operation, and makes its flow the site's result. */
  perform(key: SiteKey, at: Span, rule: (op: Operation) => Flow): Values {
    const op = this.operation(key, at);
    const { values, label } = rule(op);
    op.site.reads(label);
    return (op.site.values = values);
  }

  /** Converts an operator's operands to primitives. Most never hold an object, and then no site is made. */
  convert(key: SiteKey, at: Span, operands: Values[], converted?: Values): void {
    const { handler } = this;
    const isUnary = operands.length === 1;
    let objects: Values | undefined;
    const see = (value: Value): void => {
      if (!isObject(value)) return converted?.add(value === INERT ? INERT_TEXT : value);
      if (!objects) {
        const op = this.operation(key, at, handler);
        const primitive = toPrimitive(op, flow((objects = this.heap.values()), isUnary ? 0 : new Join(0, 1)));
        op.site.reads(primitive.label);
        if (converted) primitive.values.into(converted);
      }
      objects.add(value);
    };
    for (const values of operands) values.each(see);
  }

  read(binding: Binding, at: Span): Values {
    const { context } = this;
    if (binding.owner === context.fn && !binding.captured) return context.variable(binding);
    const known = this.#outerReads?.get(binding);
    if (known) return known;
    const near =
      binding.owner === context.fn ? context : binding.owner.kind === "main" ? this.setting.graph.main : undefined;
    const values = near?.variable(binding) ?? this.heap.values();
    (this.#outerReads ??= new Map()).set(binding, values);
    const site = needsCell(binding) && !hasBoundCell(binding) ? this.#site(binding, at, this.handler) : undefined;
    this.setting.graph.eachScope(context, binding.owner, (scope) => {
      scope.variable(binding).into(values);
      site?.reads(scope.cellOf(binding));
    });
    return values;
  }

  write(binding: Binding, values: Values, at: Span): void {
    const { context } = this;
    const site = needsCell(binding) ? this.#site(binding, at, this.handler) : undefined;
    this.setting.graph.eachScope(context, binding.owner, (scope) => {
      values.into(scope.variable(binding));
      site?.raise(0, scope.cellOf(binding));
    });
  }

  failing(): Failing {
    const [raw, capped] = [this.heap.cells.distinct(), this.heap.cells.distinct()];
    raw.cap = this.setting.catches;
    raw.leadTo(capped);
    return { raw, capped };
  }

  #site(key: SiteKey, at: Span, handler: Handler): Site {
    let site = this.#sites.get(key);
    if (!site) this.#sites.set(key, (site = this.setting.graph.addSite(this.context, key, at, handler)));
    return site;
  }
}
