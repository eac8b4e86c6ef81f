// The translation from the source language to the one with evidence: the rules T-Bool to T-If.

import type { Span } from "../diagnostics/source.ts";
import type * as Source from "../syntax/while/tree.ts";
import { gamma, refine, type Evidence } from "./intervals.ts";
import type { Gradual, Order } from "./order.ts";
import { contextOf, labelOfLiteral } from "./source-typing.ts";
import { sequence, skip, writeSet, type Command, type Expression, type Type } from "./terms.ts";

interface Typed {
  term: Expression;
  label: Gradual;
}

/**
 * Translates a well-typed program. The flow-sensitive monitors have no type system, so with `typed` off any program
 * will do: it keeps only its written casts, each as a cast from `?`.
 */
export function translate(program: Source.WhileProgram, order: Order, typed = true): Command {
  const context = contextOf(program, order);
  const labelOf = (name: string): Gradual => (context.get(name) as Type).label;

  function cast({ term: operand, label: from }: Typed, label: Gradual, at: Span): Expression {
    const evidence = refine(order, gamma(order, typed ? from : "?"), gamma(order, label)) as Evidence;
    return { type: "Cast", evidence, label, operand, at };
  }

  function coerce(node: Source.Expression, label: Gradual, at: Span): Expression {
    return typed ? cast(expression(node), label, at) : expression(node).term;
  }

  function expression(node: Source.Expression): Typed {
    switch (node.type) {
      case "Literal": {
        const label = labelOfLiteral(order, node);
        return { term: { type: "Constant", value: { raw: node.value, interval: gamma(order, label), label } }, label };
      }
      case "Variable":
        return { term: { type: "Variable", name: node.name }, label: labelOf(node.name) };
      case "Unary": {
        const { term: operand, label } = expression(node.operand);
        return { term: { type: "Unary", operator: node.operator, operand }, label };
      }
      case "Binary": {
        const left = expression(node.left);
        const right = expression(node.right);
        const { operator, at } = node;
        const term: Expression = { type: "Binary", operator, left: left.term, right: right.term, at };
        return { term, label: order.consistentJoin(left.label, right.label) };
      }
      case "Cast": {
        const label = order.resolve(node.label.text);
        return { term: cast(expression(node.operand), label, node.at), label };
      }
    }
  }

  function command(node: Source.Command): Command {
    const { at } = node;
    switch (node.type) {
      case "Skip":
        return skip(at);
      case "Assign": {
        const name = node.target.text;
        return { type: "Assign", name, value: coerce(node.value, labelOf(name), at), at };
      }
      case "Output": {
        const channel = order.resolve(node.channel.text);
        return { type: "Output", channel, value: coerce(node.value, channel, at), at };
      }
      case "If": {
        const consequent = commands(node.consequent, at);
        const alternate = commands(node.alternate, at);
        const writes = [...writeSet(consequent, alternate)];
        return { type: "If", writes, test: expression(node.test).term, consequent, alternate, at };
      }
      case "While": {
        const body = commands(node.body, at);
        return { type: "While", writes: [...writeSet(body)], test: expression(node.test).term, body, at };
      }
    }
  }

  function commands(nodes: Source.Command[], at: Span): Command {
    if (nodes.length === 0) return skip(at);
    let rest = command(nodes[nodes.length - 1]);
    for (let index = nodes.length - 2; index >= 0; index--) rest = sequence(command(nodes[index]), rest);
    return rest;
  }

  return commands(program.body, program.at);
}
