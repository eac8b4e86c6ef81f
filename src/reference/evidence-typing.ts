// The typing rules of the language with evidence, G-Const to G-If. No run depends on them: they state the invariant
// that translation establishes and each step preserves.

import { baseTypeOf, BINARY_OPERATORS } from "../syntax/while/operators.ts";
import type { Pc } from "./control.ts";
import { gamma, isValid, joinIntervals, within, type Interval } from "./intervals.ts";
import type { Gradual, Order } from "./order.ts";
import { flatten, writeSet, type Command, type Context, type Expression, type Type, type Value } from "./terms.ts";

/** A premise of the named rule does not hold. */
export class IllTyped extends Error {
  readonly rule: string;

  constructor(rule: string) {
    super(`A premise of ${rule} does not hold.`);
    this.rule = rule;
  }
}

export function premise(rule: string, holds: boolean): asserts holds {
  if (!holds) throw new IllTyped(rule);
}

export const sameType = (a: Type, b: Type): boolean => a.base === b.base && a.label === b.label;

/** Each judgement returns if it holds, and throws `IllTyped` if not. */
export class EvidenceTyping {
  readonly order: Order;
  readonly context: Context;

  constructor(order: Order, context: Context) {
    this.order = order;
    this.context = context;
  }

  value({ raw, interval, label }: Value): Type {
    premise("G-Const", this.#justifies(interval, label));
    return { base: baseTypeOf(raw), label };
  }

  variable(name: string): Type {
    const type = this.context.get(name);
    premise("G-Var", type !== undefined);
    return type;
  }

  expression(node: Expression): Type {
    switch (node.type) {
      case "Constant":
        return this.value(node.value);
      case "Variable":
        return this.variable(node.name);
      case "Unary": {
        const type = this.expression(node.operand);
        premise("G-Bop", type.base === (node.operator === "!" ? "bool" : "int"));
        return type;
      }
      case "Binary": {
        const left = this.expression(node.left);
        const right = this.expression(node.right);
        const { operands = left.base, result } = BINARY_OPERATORS[node.operator];
        premise("G-Bop", left.base === operands && right.base === operands);
        return { base: result, label: this.order.consistentJoin(left.label, right.label) };
      }
      case "Cast": {
        const { base, label: from } = this.expression(node.operand);
        const [source, target] = node.evidence;
        premise("G-Cast", this.#justifies(source, from) && this.#justifies(target, node.label));
        premise("G-Cast", this.order.consistent(from, node.label));
        return { base, label: node.label };
      }
    }
  }

  command(command: Command, pc: Pc): void {
    for (const node of flatten(command)) {
      switch (node.type) {
        case "Assign": {
          const type = this.variable(node.name);
          premise("G-Assign", sameType(this.expression(node.value), type) && this.#allows(pc, type.label));
          break;
        }
        case "Output":
          premise("G-Out", this.expression(node.value).label === node.channel && this.#allows(pc, node.channel));
          break;
        case "If":
          premise("G-If", isWriteSet(node.writes, node));
          this.arms("G-If", this.expression(node.test), [node.consequent, node.alternate], pc);
          break;
        case "While":
          premise("G-While", isWriteSet(node.writes, node));
          this.arms("G-While", this.expression(node.test), [node.body], pc);
          break;
      }
    }
  }

  /** The premises that every rule for a decision shares. */
  arms(rule: string, test: Type, arms: Command[], pc: Pc): void {
    premise(rule, test.base === "bool");
    const interval = joinIntervals(this.order, pc.interval, gamma(this.order, test.label));
    const label = this.order.consistentJoin(pc.label, test.label);
    for (const arm of arms) this.command(arm, { interval, label });
  }

  #allows(pc: Pc, sink: Gradual): boolean {
    return this.#justifies(pc.interval, pc.label) && this.order.consistent(pc.label, sink);
  }

  #justifies(interval: Interval, label: Gradual): boolean {
    return isValid(this.order, interval) && within(this.order, interval, gamma(this.order, label));
  }
}

function isWriteSet(claimed: readonly string[], command: Command): boolean {
  const actual = writeSet(command);
  return new Set(claimed).size === actual.size && claimed.every((name) => actual.has(name));
}
