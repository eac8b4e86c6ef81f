// The rules of the analysis for each form of the core language, applied once per calling context. The labels of a
// site's operands are numbered as the evidence stage numbers them: left to right from 0, where a member access counts
// its object, its key and its value, a call its callee and then its arguments, and an object literal each key and value.

import { Chains } from "../../core/chains.ts";
import type { Binding, Expression } from "../../core/tree.ts";
import type { Span } from "../../diagnostics/source.ts";
import { Join, type Source } from "../cell.ts";
import { hasBoundCell, needsCell, type Context, type Handler } from "../context.ts";
import { isObject, type Flow, type Values } from "../heap/values.ts";
import { toPrimitive } from "../operations/conversions.ts";
import { flow, Operation } from "../operations/operation.ts";
import type { SiteKey } from "../site.ts";
import type { World } from "../world.ts";

export class Visitor {
  readonly world: World;
  readonly context: Context;
  handler: Handler;
  readonly #evaluate: (node: Expression) => Values;
  readonly #chains = new Chains<Values>();
  readonly #outerReads = new Map<Binding, Values>();

  constructor(world: World, context: Context, evaluate: (visitor: Visitor, node: Expression) => Values) {
    this.world = world;
    this.context = context;
    this.handler = context.exit;
    this.#evaluate = (node) => evaluate(this, node);
  }

  values(node: Expression): Values {
    return this.#chains.visit(node, this.#evaluate);
  }

  operand(node: Expression, index: number): Flow {
    return { values: this.values(node), label: index };
  }

  operation(key: SiteKey, at: Span, handler: Handler = this.handler): Operation {
    return new Operation(this.world, this.context.site(key, at, handler));
  }

  /** Runs one operation, and makes its flow the site's result. */
  perform(key: SiteKey, at: Span, rule: (op: Operation) => Flow): Values {
    const op = this.operation(key, at);
    const { values, label } = rule(op);
    op.site.result.add(label);
    return (op.site.values = values);
  }

  /** Converts an operator's operands to primitives. Most never hold an object, and then no site is made. */
  convert(key: SiteKey, at: Span, operands: Values[], converted?: Values): void {
    const { handler } = this;
    const label: Source = operands.length === 1 ? 0 : new Join(0, 1);
    let objects: Values | undefined;
    const see = (value: Values["items"][number]): void => {
      if (!isObject(value)) return converted?.add(value);
      if (!objects) {
        const op = this.operation(key, at, handler);
        const primitive = toPrimitive(op, flow((objects = this.world.values()), label));
        op.site.result.add(primitive.label);
        if (converted) primitive.values.into(converted);
      }
      objects.add(value);
    };
    for (const values of operands) values.each(see);
  }

  read(binding: Binding, at: Span): Values {
    const { context } = this;
    if (binding.owner === context.fn && !binding.captured) return context.variable(binding);
    const known = this.#outerReads.get(binding);
    if (known) return known;
    const near = binding.owner === context.fn ? context : binding.owner.kind === "main" ? this.world.main : undefined;
    const values = near?.variable(binding) ?? this.world.values();
    this.#outerReads.set(binding, values);
    const site = needsCell(binding) && !hasBoundCell(binding) ? context.site(binding, at, this.handler) : undefined;
    context.eachScope(binding.owner, (scope) => {
      scope.variable(binding).into(values);
      site?.result.add(scope.cellOf(binding));
    });
    return values;
  }

  write(binding: Binding, values: Values, at: Span): void {
    const { context } = this;
    const site = needsCell(binding) ? context.site(binding, at, this.handler) : undefined;
    context.eachScope(binding.owner, (scope) => {
      values.into(scope.variable(binding));
      site?.raise(0, scope.cellOf(binding));
    });
  }
}
