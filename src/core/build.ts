// Constructors for the core nodes that front ends make most often.

import type { BinaryOperator, LogicalOperator } from "estree";
import { messageOf, type Refusal } from "../diagnostics/diagnostic.ts";
import type { Span } from "../diagnostics/source.ts";
import type * as Core from "./tree.ts";
import type { Binding, Expression, Fn, Key, Spread, Statement } from "./tree.ts";

/** A list that grew by `push` has room for at least 17 items, which would be a tenth of the tree's memory. */
export const trimmed = <T>(list: T[]): T[] => list.slice();

/** Makes an empty function and adds it to the program's list. */
export function newFn(functions: Fn[], kind: Fn["kind"], parent: Fn | undefined, name: string, at: Span): Fn {
  const fn: Fn = { id: functions.length, kind, parent, name, params: [], length: 0, hoisted: [], body: [], at };
  functions.push(fn);
  return fn;
}

export function newBinding(kind: Binding["kind"], name: string, owner: Fn, at: Span): Binding {
  return { kind, name, sourceName: name, owner, captured: false, reassigned: false, at };
}

/** A generated variable that every function can reach. */
export function newGlobal({ main, names }: Core.Program, kind: "const" | "var", hint: string, at: Span): Binding {
  const binding = { ...newBinding(kind, names.fresh(hint), main, at), sourceName: hint, captured: true };
  if (kind === "var") main.hoisted.push(binding);
  return binding;
}

export const literal = (value: Core.Literal["value"], at: Span): Core.Literal => ({ type: "Literal", at, value });

export const variable = (binding: Binding, at: Span): Core.Variable => ({ type: "Variable", at, binding });

export const global = (name: string, at: Span): Core.Global => ({ type: "Global", at, name });

export function unary(operator: Core.Unary["operator"], argument: Expression, at: Span): Core.Unary {
  return { type: "Unary", at, operator, argument };
}

export function binary(operator: BinaryOperator, left: Expression, right: Expression, at: Span): Core.Binary {
  return { type: "Binary", at, operator, left, right };
}

export function logical(operator: LogicalOperator, left: Expression, right: Expression, at: Span): Core.Logical {
  return { type: "Logical", at, operator, left, right };
}

export function conditional(test: Expression, consequent: Expression, alternate: Expression, at: Span): Expression {
  return { type: "Conditional", at, test, consequent, alternate };
}

/** A single expression stands for itself. */
export function sequence(expressions: Expression[], at: Span): Expression {
  return expressions.length === 1 ? expressions[0] : { type: "Sequence", at, expressions };
}

/** Also marks the binding as reassigned. */
export function assign(binding: Binding, value: Expression, at: Span): Core.Assign {
  binding.reassigned = true;
  return { type: "Assign", at, binding, value };
}

export const named = (name: string): Key => ({ kind: "name", name });

export const computed = (expression: Expression): Key => ({ kind: "computed", expression });

export function get(object: Expression | Core.Super, key: Key, at: Span): Core.Get {
  return { type: "Get", at, object, key };
}

export function put(object: Expression, key: Key, value: Expression, at: Span): Core.Put {
  return { type: "Put", at, object, key, value };
}

export function call(callee: Expression, args: (Expression | Spread)[], at: Span): Core.Call {
  return { type: "Call", at, callee, args };
}

/** A call of a member of a global, such as `Object.freeze`. */
export function callStatic(owner: string, name: string, args: Expression[], at: Span): Core.Call {
  return call(get(global(owner, at), named(name), at), args, at);
}

export const spread = (argument: Expression, at: Span): Spread => ({ type: "Spread", at, argument });

export function intrinsic(name: Core.Intrinsic["name"], args: Expression[], at: Span): Core.Intrinsic {
  return { type: "Intrinsic", at, name, args };
}

export function trap(refusal: Refusal, at: Span): Core.Intrinsic {
  return { type: "Intrinsic", at, name: "trap", args: [literal(messageOf(refusal), at)], refusal };
}

export function array(elements: Core.ArrayLiteral["elements"], at: Span): Core.ArrayLiteral {
  return { type: "Array", at, elements };
}

export const closure = (fn: Fn, at: Span): Core.Closure => ({ type: "Closure", at, fn });

export function send(to: Core.Send["to"], label: Core.Send["label"], value: Expression, at: Span): Core.Send {
  return { type: "Send", at, to, label, value };
}

export function evaluate(expression: Expression, at: Span = expression.at): Core.Evaluate {
  return { type: "Evaluate", at, expression };
}

export function declare(binding: Binding, value: Expression | undefined, at: Span): Core.Declare {
  return { type: "Declare", at, binding, value };
}

export const block = (body: Statement[], at: Span): Core.Block => ({ type: "Block", at, body });

export function branch(test: Expression, consequent: Statement[], alternate: Statement[], at: Span): Core.If {
  return { type: "If", at, test, consequent, alternate };
}

export const returns = (value: Expression | undefined, at: Span): Core.Return => ({ type: "Return", at, value });

export const awaiting = (argument: Expression, at: Span): Core.Await => ({ type: "Await", at, argument });
