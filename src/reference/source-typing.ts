// The typing rules of the source language, as far as they concern labels: the front end has checked base types.

import type { Diagnostics } from "../diagnostics/diagnostic.ts";
import type { Span } from "../diagnostics/source.ts";
import type { Command, Expression, Literal, WhileProgram } from "../syntax/while/tree.ts";
import type { Gradual, Order } from "./order.ts";
import type { Context, Type } from "./terms.ts";

export function contextOf(program: WhileProgram, order: Order): Context {
  return new Map(
    program.variables.map(({ name, base, label }) => [name.text, { base, label: order.resolve(label.text) }]),
  );
}

export const labelOfLiteral = (order: Order, { label }: Literal): Gradual =>
  label ? order.resolve(label.text) : order.bottom;

/** Γ; ⊥ ⊢ c. Reports each premise that fails. An initial value is typed as an assignment. */
export function typeSource(program: WhileProgram, order: Order, diagnostics: Diagnostics): void {
  const context = contextOf(program, order);
  const labelOf = (name: string): Gradual => (context.get(name) as Type).label;

  function premise(rule: string, source: string, from: Gradual, to: Gradual, at: Span): void {
    if (!order.consistent(from, to)) diagnostics.report("while-rule-fails", at, { rule, source, from, to });
  }

  function expression(node: Expression): Gradual {
    switch (node.type) {
      case "Literal":
        return labelOfLiteral(order, node);
      case "Variable":
        return labelOf(node.name);
      case "Unary":
        return expression(node.operand);
      case "Binary":
        return order.consistentJoin(expression(node.left), expression(node.right));
      case "Cast": {
        const label = order.resolve(node.label.text);
        premise("Cast", "the operand", expression(node.operand), label, node.at);
        return label;
      }
    }
  }

  function commands(nodes: Command[], pc: Gradual): void {
    for (const node of nodes) {
      switch (node.type) {
        case "Assign":
          premise("Assign", "the value", expression(node.value), labelOf(node.target.text), node.at);
          premise("Assign", "the pc", pc, labelOf(node.target.text), node.at);
          break;
        case "Output":
          premise("Out", "the value", expression(node.value), order.resolve(node.channel.text), node.at);
          premise("Out", "the pc", pc, order.resolve(node.channel.text), node.at);
          break;
        case "If": {
          const inner = order.consistentJoin(pc, expression(node.test));
          commands(node.consequent, inner);
          commands(node.alternate, inner);
          break;
        }
        case "While":
          commands(node.body, order.consistentJoin(pc, expression(node.test)));
          break;
      }
    }
  }

  for (const { name, initial, at } of program.variables) {
    if (initial) premise("Assign", "the initial value", expression(initial), labelOf(name.text), at);
  }
  commands(program.body, order.bottom);
}
