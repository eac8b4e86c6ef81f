// Prints the language with evidence in the paper's notation.

import { BINARY_OPERATORS } from "../syntax/while/operators.ts";
import { showInterval } from "./intervals.ts";
import { flatten, type Command, type Expression } from "./terms.ts";

const PREFIX = Infinity;

/** With `evidence` off, leaves out what the flow-sensitive monitors do not use. */
export function printCommand(command: Command, evidence = true): string {
  const lines: string[] = [];
  const writes = (names: readonly string[]): string => `^{${names.join(", ")}}`;

  /** `floor` is the lowest precedence that needs no parentheses. */
  function expression(node: Expression, floor = 0): string {
    switch (node.type) {
      case "Constant": {
        const { raw, interval, label } = node.value;
        return evidence ? `(${showInterval(interval)} ${raw})^${label}` : `${raw}^${label}`;
      }
      case "Variable":
        return node.name;
      case "Unary":
        return node.operator + expression(node.operand, PREFIX);
      case "Binary": {
        const { precedence } = BINARY_OPERATORS[node.operator];
        const text = `${expression(node.left, precedence)} ${node.operator} ${expression(node.right, precedence + 1)}`;
        return precedence < floor ? `(${text})` : text;
      }
      case "Cast": {
        if (!evidence) return `(${expression(node.operand)} :: ${node.label})`;
        const text = `(${node.evidence.map(showInterval).join(", ")})^${node.label} ${expression(node.operand, PREFIX)}`;
        return floor > 0 && floor < PREFIX ? `(${text})` : text;
      }
    }
  }

  function commands(sequence: Command, indent: string): void {
    for (const node of flatten(sequence)) {
      if (node.type === "Skip") lines.push(`${indent}skip`);
      else if (node.type === "Assign") lines.push(`${indent}${node.name} := ${expression(node.value)}`);
      else if (node.type === "Output") lines.push(`${indent}output(${node.channel}, ${expression(node.value)})`);
      else if (node.type === "If") branches(node, indent);
      else {
        lines.push(`${indent}while${writes(node.writes)} ${expression(node.test)} do {`);
        commands(node.body, `${indent}  `);
        lines.push(`${indent}}`);
      }
    }
  }

  function branches(first: Command, indent: string): void {
    let node = first;
    for (let lead = ""; node.type === "If"; node = node.alternate, lead = "} else ") {
      lines.push(`${indent}${lead}if${writes(node.writes)} ${expression(node.test)} then {`);
      commands(node.consequent, `${indent}  `);
    }
    if (node.type !== "Skip") {
      lines.push(`${indent}} else {`);
      commands(node, `${indent}  `);
    }
    lines.push(`${indent}}`);
  }

  commands(command, "");
  return lines.join("\n");
}
