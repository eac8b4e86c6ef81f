// The operations on single values. Those that may abort take `rule`, the name under which they do.

import type { Span } from "../diagnostics/source.ts";
import type { BinaryOperator, Raw, UnaryOperator } from "../syntax/while/tree.ts";
import { abort, Halt } from "./halt.ts";
import { applyEvidence, joinIntervals, refine, restrictLowerBound, showInterval, type Interval } from "./intervals.ts";
import type { Order } from "./order.ts";
import type { Cast, Value } from "./terms.ts";

/** Where a partial operation is applied, and to what. */
export interface Site {
  rule: string;
  /** As in "the output". */
  subject: string;
  at: Span;
}

export function unary(operator: UnaryOperator, value: Value): Value {
  return { ...value, raw: operator === "!" ? !value.raw : 0 - Number(value.raw) };
}

export function binary(order: Order, operator: BinaryOperator, left: Value, right: Value, at: Span): Value {
  return {
    raw: compute(operator, left.raw, right.raw, at),
    interval: joinIntervals(order, left.interval, right.interval),
    label: order.consistentJoin(left.label, right.label),
  };
}

export function cast(order: Order, rule: string, { evidence, label, at }: Cast, value: Value): Value {
  const interval = applyEvidence(order, value.interval, evidence);
  if (interval) return { raw: value.raw, interval, label };
  abort(rule, at, `A value in ${showInterval(value.interval)} cannot be cast to ${label}.`);
}

/** refineLB: raises a value's lower bound by that of the pc. */
export function refineLowerBound(order: Order, pc: Interval, value: Value, { rule, subject, at }: Site): Value {
  const interval = refine(order, pc, value.interval)?.[1];
  if (interval) return { raw: value.raw, interval, label: value.label };
  abort(rule, at, `The pc ${showInterval(pc)} cannot flow to ${subject} in ${showInterval(value.interval)}.`);
}

/** updL: fits a new value into the interval of the place that receives it. */
export function updateLabel(order: Order, old: Interval, value: Value, { rule, subject, at }: Site): Value {
  const interval = restrictLowerBound(order, old, value.interval);
  if (interval) return { raw: value.raw, interval, label: value.label };
  abort(rule, at, `A value in ${showInterval(value.interval)} cannot flow to ${subject} in ${showInterval(old)}.`);
}

function compute(operator: BinaryOperator, left: Raw, right: Raw, at: Span): Raw {
  switch (operator) {
    case "&&":
      return left && right;
    case "||":
      return left || right;
    case "==":
      return left === right;
    case "!=":
      return left !== right;
    case "<":
      return left < right;
    case "<=":
      return left <= right;
    case ">":
      return left > right;
    case ">=":
      return left >= right;
    default: {
      // Unbounded integers, so that no rounding can hide an overflow.
      const result = Number(arithmetic(operator, BigInt(left), BigInt(right), at));
      if (!Number.isSafeInteger(result)) throw new Halt("error", "Overflow", at, "Integer overflow.");
      return result;
    }
  }
}

function arithmetic(operator: "+" | "-" | "*" | "/" | "%", left: bigint, right: bigint, at: Span): bigint {
  if (operator === "+") return left + right;
  if (operator === "-") return left - right;
  if (operator === "*") return left * right;
  if (right === 0n) throw new Halt("error", "Division-By-Zero", at, "Division by zero.");
  return operator === "/" ? left / right : left % right;
}
