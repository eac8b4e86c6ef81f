import type * as ES from "estree";
import type * as Core from "../core/tree.ts";
import {
  block,
  declare,
  id,
  ifThen,
  labelled,
  literal,
  partsOf,
  placed,
  returning,
  statement,
  throwing,
} from "./es.ts";
import { declarationsOf } from "./functions.ts";
import { tryOf } from "./handlers.ts";
import { loopOf } from "./loops.ts";
import { isAnonymous, type Writer } from "./writer.ts";

export function statementsOf(w: Writer, body: Core.Statement[]): ES.Statement[] {
  const code: ES.Statement[] = [];
  // A body may end up inside a block, where a function cannot be declared twice.
  const declared = body.filter((node) => node.type === "FunctionDeclaration");
  const functions = declared.length > 0 ? new Map(declared.map((node) => [node.binding, node])) : undefined;
  for (const { binding, fn } of functions?.values() ?? []) {
    if (binding.name !== fn.name) code.push(statement(w.out.callHelper("rename", id(binding.name), literal(fn.name))));
  }
  for (const node of body) {
    if (node.type === "FunctionDeclaration" && functions!.get(node.binding) !== node) continue;
    const start = code.length;
    for (const part of w.before(node)) code.push(statement(part));
    addStatement(w, node, code);
    for (const part of w.after(node)) code.push(statement(part));
    for (let i = start; i < code.length; i++) placed(code[i], node.at);
  }
  return code;
}

/** Makes statements of what leads up to a value, which reads better than one long sequence. */
function lift(value: ES.Expression, code: ES.Statement[]): ES.Expression {
  const parts = partsOf(value);
  const last = parts.at(-1)!;
  if (isAnonymous(last)) return value;
  for (const part of parts.slice(0, -1)) if (part.type !== "Literal") code.push(statement(part));
  return last;
}

function addStatement(w: Writer, node: Core.Statement, code: ES.Statement[]): void {
  switch (node.type) {
    case "Evaluate":
      return void code.push(statement(lift(w.value(node.expression, false), code)));
    case "Declare": {
      const { name, kind } = node.binding;
      const value = node.value && lift(w.valueNamed(node.value, name), code);
      if (value?.type === "ClassExpression" && value.id?.name === name)
        return void code.push({ ...value, type: "ClassDeclaration", id: value.id });
      return void code.push(declare(kind === "const" ? "const" : "let", [[id(name), value]]));
    }
    case "FunctionDeclaration":
      return void code.push(...declarationsOf(w, node));
    case "Block":
      return void code.push(labelled(node.label, block(w.statements(node.body))));
    case "If": {
      const test = lift(w.value(node.test), code);
      return void code.push(ifThen(test, w.bareStatements(node.consequent), w.bareStatements(node.alternate)));
    }
    case "Loop":
    case "ForEach":
      return void code.push(loopOf(w, node));
    case "Switch": {
      const discriminant = lift(w.value(node.discriminant), code);
      const cases = node.cases.map(({ test, body }): ES.SwitchCase => ({
        type: "SwitchCase",
        test: test && w.value(test),
        consequent: w.bareStatements(body),
      }));
      return void code.push(labelled(node.label, { type: "SwitchStatement", discriminant, cases }));
    }
    case "Jump":
      return void code.push(jumpOf(w, node));
    case "Return":
      return void code.push(returning(node.value && lift(resultOf(w, node.value), code)));
    case "Throw": {
      const thrown = [lift(w.value(node.value), code), literal(w.out.places.ofThrow(node))];
      return void code.push(throwing({ type: "NewExpression", callee: w.out.helper("Thrown"), arguments: thrown }));
    }
    case "Try":
      return void code.push(tryOf(w, node));
  }
}

function resultOf(w: Writer, node: Core.Expression): ES.Expression {
  const value = w.value(node);
  return w.out.plan.analysis.guardedParents.has(w.fn) ? placed(w.out.callHelper("notInert", value), node.at) : value;
}

function jumpOf(w: Writer, { kind, target, labelled }: Core.Jump): ES.Statement {
  const body = kind === "continue" ? w.bodyLabels.get(target as Core.ForEach) : undefined;
  if (body) body.used = true;
  const label = body?.name ?? (labelled ? target.label : undefined);
  return {
    type: kind === "break" || body ? "BreakStatement" : "ContinueStatement",
    label: label === undefined ? null : id(label),
  };
}
