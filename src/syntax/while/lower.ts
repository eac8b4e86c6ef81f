import * as build from "../../core/build.ts";
import { Names } from "../../core/names.ts";
import type * as Core from "../../core/tree.ts";
import type { Span } from "../../diagnostics/source.ts";
import type { Gradual, Label, Lattice } from "../../policy/types.ts";
import { labelNamed } from "./check.ts";
import type { BinaryOperator, Command, Declaration, Expression, Name, WhileProgram } from "./tree.ts";

/** Words that cannot name a `let` in a module, and the globals that generated code could mention. */
const UNPRINTABLE: readonly string[] = `
  arguments async await break case catch class const continue debugger default delete enum eval export extends
  finally for function implements import in instanceof interface let new null of package private protected public
  return static super switch this throw try typeof void with yield undefined NaN Infinity globalThis
  Array BigInt Error Map Math Number Object RangeError Reflect Set String Symbol TypeError`
  .trim()
  .split(/\s+/);

/** Lowers a program that `checkWhile` accepted. */
export function lower(program: WhileProgram, lattice: Lattice): Core.Program {
  const functions: Core.Fn[] = [];
  const main = build.newFn(functions, "main", undefined, "", program.at);
  const names = new Names();
  for (const name of UNPRINTABLE) names.reserve(name);
  for (const { name } of program.variables) names.reserve(name.text);

  const lowering = new Lowering(lattice, main, names);
  const store = program.variables.map((declaration) => lowering.declare(declaration));
  main.body = [...store, ...lowering.commands(program.body)];

  const { ports } = lowering;
  const inputs = new Map(ports.map(({ name, labels }) => [name, labels]));
  const policy = { lattice, inputs, console: 0, catches: 0, time: "logical" as const, host: new Map(), declassify: [] };
  return { policy, main, functions, entries: [], ports, files: [program.at.file], names };
}

class Lowering {
  readonly ports: Core.Port[] = [];
  readonly #bindings = new Map<string, Core.Binding>();
  readonly #lattice: Lattice;
  readonly #main: Core.Fn;
  readonly #names: Names;

  constructor(lattice: Lattice, main: Core.Fn, names: Names) {
    this.#lattice = lattice;
    this.#main = main;
    this.#names = names;
  }

  /** An input replaces the written value but not its label: the result has the labels of both. */
  declare({ name, base, label, interval, initial, at }: Declaration): Core.Declare {
    const printed = UNPRINTABLE.includes(name.text) ? this.#names.fresh(`${name.text}_`) : name.text;
    const binding = { ...build.newBinding("let", printed, this.#main, name.at), sourceName: name.text };
    const labels = this.#gradual(label);
    if (labels !== "?") binding.label = labels;
    else if (interval) binding.interval = { low: this.#label(interval.low), high: this.#label(interval.high) };
    else binding.interval = { low: 0, high: this.#lattice.top };
    this.#bindings.set(name.text, binding);

    const port: Core.Port = { id: this.ports.length, kind: "input", name: name.text, labels, at };
    this.ports.push(port);
    const input: Core.Receive = { type: "Receive", at, port, optional: initial !== undefined };
    const fallback = initial ? this.#expression(initial) : build.literal(undefined, at);
    const args = [build.literal(name.text, at), input, fallback];
    return build.declare(binding, build.intrinsic(base === "bool" ? "initialBool" : "initialInt", args, at), at);
  }

  commands(commands: Command[]): Core.Statement[] {
    const statements: Core.Statement[] = [];
    for (const command of commands) if (command.type !== "Skip") statements.push(this.#command(command));
    return statements;
  }

  #command(node: Exclude<Command, { type: "Skip" }>): Core.Statement {
    const { at } = node;
    switch (node.type) {
      case "Assign":
        return build.evaluate(build.assign(this.#binding(node.target.text), this.#expression(node.value), at));
      case "Output": {
        const value = this.#expression(node.value);
        return build.evaluate(build.send({ kind: "output" }, this.#label(node.channel), value, at));
      }
      case "If": {
        const test = this.#expression(node.test);
        return build.branch(test, this.commands(node.consequent), this.commands(node.alternate), at);
      }
      case "While": {
        const test = this.#expression(node.test);
        return { type: "Loop", at, kind: "while", init: [], test, body: this.commands(node.body) };
      }
    }
  }

  #expression(node: Expression): Core.Expression {
    const { at } = node;
    switch (node.type) {
      case "Literal": {
        const literal = build.literal(node.value, at);
        return node.label ? { type: "Cast", at, value: literal, label: this.#gradual(node.label) } : literal;
      }
      case "Variable":
        return build.variable(this.#binding(node.name), at);
      case "Unary": {
        const unary = build.unary(node.operator, this.#expression(node.operand), at);
        return node.operator === "-" ? build.intrinsic("exact", [unary], at) : unary;
      }
      case "Binary":
        return operation(node.operator, this.#expression(node.left), this.#expression(node.right), at);
      case "Cast":
        return { type: "Cast", at, value: this.#expression(node.operand), label: this.#gradual(node.label) };
    }
  }

  #binding(name: string): Core.Binding {
    return this.#bindings.get(name) as Core.Binding;
  }

  #gradual(name: Name): Gradual {
    return name.text === "?" ? "?" : this.#label(name);
  }

  #label(name: Name): Label {
    return labelNamed(this.#lattice, name.text) as Label;
  }
}

function operation(operator: BinaryOperator, left: Core.Expression, right: Core.Expression, at: Span): Core.Expression {
  switch (operator) {
    case "+":
    case "-":
    case "*":
      return build.intrinsic("exact", [build.binary(operator, left, right, at)], at);
    case "/":
      return build.intrinsic("quotient", [left, right], at);
    case "%":
      return build.intrinsic("remainder", [left, right], at);
    case "&&":
      return build.intrinsic("both", [left, right], at);
    case "||":
      return build.intrinsic("either", [left, right], at);
    case "==":
      return build.binary("===", left, right, at);
    case "!=":
      return build.binary("!==", left, right, at);
    default:
      return build.binary(operator, left, right, at);
  }
}
