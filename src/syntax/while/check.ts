// Everything about a `.while` program that does not depend on flows: its lattice, its names and its base types.

import { noteAt, type Diagnostics } from "../../diagnostics/diagnostic.ts";
import type { Span } from "../../diagnostics/source.ts";
import { nearest } from "../../diagnostics/suggest.ts";
import { latticeOfChains, reportLatticeProblem } from "../../policy/lattice.ts";
import { flowsTo, type Label, type Lattice } from "../../policy/types.ts";
import { baseTypeOf, BINARY_OPERATORS } from "./operators.ts";
import type { BaseType, Command, Declaration, Expression, Name, WhileProgram } from "./tree.ts";

/** Each suggestion scans every variable, so a file with thousands of typos gets only the first few. */
const MAX_SUGGESTIONS = 50;

/** `⊥` and `⊤` name the ends of a lattice that does not declare them itself. */
export function labelNamed(lattice: Lattice, name: string): Label | undefined {
  return lattice.parse(name) ?? (name === "⊥" ? 0 : name === "⊤" ? lattice.top : undefined);
}

/** Reports every error, and returns the lattice if there was none. */
export function checkWhile(program: WhileProgram, diagnostics: Diagnostics): Lattice | undefined {
  const lattice = latticeOf(program.lattice, diagnostics);
  const checker = new Checker(lattice, diagnostics);
  for (const declaration of program.variables) checker.declare(declaration);
  checker.commands(program.body);
  return diagnostics.failed ? undefined : lattice;
}

function latticeOf({ chains, at }: WhileProgram["lattice"], diagnostics: Diagnostics): Lattice | undefined {
  const lattice = latticeOfChains(chains.map((chain) => chain.map(({ text }) => text)));
  if (!("problem" in lattice)) return lattice;
  if (lattice.kind === "limit") reportLatticeProblem(lattice, at, diagnostics);
  else diagnostics.report("while-not-a-lattice", at, { reason: lattice.message });
  return undefined;
}

class Checker {
  readonly #variables = new Map<string, Declaration>();
  readonly #lattice: Lattice | undefined;
  readonly #diagnostics: Diagnostics;

  constructor(lattice: Lattice | undefined, diagnostics: Diagnostics) {
    this.#lattice = lattice;
    this.#diagnostics = diagnostics;
  }

  declare(declaration: Declaration): void {
    const { name, base, initial } = declaration;
    const earlier = this.#variables.get(name.text);
    if (earlier) {
      const notes = [noteAt(earlier.name.at, "It is first declared here.")];
      this.#diagnostics.report("while-duplicate-variable", name.at, { name: name.text }, notes);
    } else {
      this.#variables.set(name.text, declaration);
    }
    this.#labels(declaration);
    if (initial) this.#expect(initial, base, `The initial value of \`${name.text}\``);
  }

  commands(commands: Command[]): void {
    for (const command of commands) {
      switch (command.type) {
        case "Assign": {
          const { text, at } = command.target;
          this.#expect(command.value, this.#variable(text, at), `A value assigned to \`${text}\``);
          break;
        }
        case "Output":
          this.#label(command.channel);
          this.#expression(command.value);
          break;
        case "If":
          this.#expect(command.test, "bool", "A condition");
          this.commands(command.consequent);
          this.commands(command.alternate);
          break;
        case "While":
          this.#expect(command.test, "bool", "A condition");
          this.commands(command.body);
          break;
      }
    }
  }

  /** The type is unknown for an undeclared variable, which then causes no further error. */
  #expression(node: Expression): BaseType | undefined {
    switch (node.type) {
      case "Literal":
        if (node.label) this.#label(node.label);
        return baseTypeOf(node.value);
      case "Variable":
        return this.#variable(node.name, node.at);
      case "Unary": {
        const type = node.operator === "!" ? "bool" : "int";
        this.#expect(node.operand, type, `The operand of \`${node.operator}\``);
        return type;
      }
      case "Binary": {
        const { operands, result } = BINARY_OPERATORS[node.operator];
        const left = this.#expect(node.left, operands, `The left operand of \`${node.operator}\``);
        this.#expect(node.right, operands ?? left, `The right operand of \`${node.operator}\``);
        return result;
      }
      case "Cast":
        this.#expect(node.operand, node.base, "The operand of this cast");
        this.#label(node.label);
        return node.base;
    }
  }

  #expect(node: Expression, expected: BaseType | undefined, role: string): BaseType | undefined {
    const found = this.#expression(node);
    if (expected && found && found !== expected) {
      this.#diagnostics.report("while-type-mismatch", node.at, { role, expected, found });
    }
    return found;
  }

  #variable(name: string, at: Span): BaseType | undefined {
    const declaration = this.#variables.get(name);
    if (declaration) return declaration.base;
    const affordable = this.#diagnostics.list.length < MAX_SUGGESTIONS;
    const suggestion = affordable ? nearest(name, this.#variables.keys()) : undefined;
    this.#diagnostics.report("while-unknown-variable", at, { name, suggestion });
    return undefined;
  }

  #labels({ label, interval }: Declaration): void {
    const fixed = this.#label(label);
    if (!interval) return;
    const low = this.#label(interval.low);
    const high = this.#label(interval.high);
    if (low === undefined || high === undefined) return;
    if (!flowsTo(low, high)) {
      const details = { low: interval.low.text, high: interval.high.text };
      this.#diagnostics.report("while-empty-interval", interval.at, details);
    } else if (fixed !== undefined && (low !== fixed || high !== fixed)) {
      this.#diagnostics.report("while-static-interval", interval.at, { label: label.text });
    }
  }

  /** The static label that a name stands for, if any. */
  #label({ text: name, at }: Name): Label | undefined {
    const lattice = this.#lattice;
    if (!lattice || name === "?") return undefined;
    const label = labelNamed(lattice, name);
    if (label !== undefined) return label;
    const suggestion = this.#diagnostics.list.length < MAX_SUGGESTIONS ? lattice.suggest(name) : undefined;
    const known = lattice.names.map(([text]) => text);
    this.#diagnostics.report("while-unknown-label", at, { name, suggestion, known });
    return undefined;
  }
}
