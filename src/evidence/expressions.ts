import { operandsOf } from "../core/chains.ts";
import { fallibility } from "../core/nodes.ts";
import type * as Core from "../core/tree.ts";
import type { Span } from "../diagnostics/source.ts";
import { castLabel, receiveLabel, sendLabel } from "./boundary.ts";
import type { Builder } from "./builder.ts";
import { openBranch } from "./decisions.ts";
import { arrayLabel, classLabel, objectLabel } from "./literals.ts";
import { callLabel, memberLabel } from "./members.ts";
import { join, NONE, type Op, type Term } from "./ops.ts";
import { noteRisk } from "./risks.ts";
import { perform, resultOf } from "./sites.ts";
import { assign, readVariable } from "./variables.ts";
import { awaitLabel, yieldLabel } from "./waiting.ts";

/** These can fail, and in the paper's language an error comes before the stop that would follow it. */
const FALLIBLE = new Set<Core.Intrinsic["name"]>([
  "trap",
  "unreached",
  "exact",
  "quotient",
  "remainder",
  "initialBool",
  "initialInt",
]);

export function labelOf(b: Builder, node: Core.Expression): Term {
  switch (node.type) {
    case "Literal":
    case "TemplateStrings":
    case "Global":
    case "Closure":
      return NONE;
    case "RegExp":
      return operatorLabel(b, node, []);
    case "Variable":
      return variableLabel(b, node, () => b.before(node));
    case "Template":
      return templateLabel(b, node);
    case "Unary":
      return node.operator === "void" ? (b.label(node.argument), NONE) : operatorLabel(b, node, [node.argument]);
    case "Binary":
      return operatorLabel(b, node, [node.left, node.right]);
    case "HasPrivate":
      return operatorLabel(b, node, [node.object]);
    case "Intrinsic": {
      const label = operatorLabel(b, node, node.args);
      if (FALLIBLE.has(node.name)) b.noise++;
      return label;
    }
    case "Logical":
    case "Conditional":
      return choiceLabel(b, node);
    case "Sequence":
      return node.expressions.map((part) => b.label(part)).at(-1)!;
    case "Assign": {
      const value = b.label(node.value);
      if (fallibility(node) !== "never") variableLabel(b, node, () => b.following(node.value));
      place(b, node, assign(b, node.binding, value, node.at), b.isQuiet(node.value));
      return value;
    }
    case "Update":
      return updateLabel(b, node);
    case "Unpack":
      return unpackLabel(b, node);
    case "Get":
    case "Put":
    case "Delete":
      return memberLabel(b, node);
    case "Call":
    case "New":
    case "SuperCall":
      return callLabel(b, node);
    case "Array":
      return arrayLabel(b, node);
    case "Object":
      return objectLabel(b, node);
    case "Class":
      return classLabel(b, node);
    case "Await":
      return awaitLabel(b, node);
    case "Yield":
      return yieldLabel(b, node);
    case "Cast":
      return castLabel(b, node);
    case "Receive":
      return receiveLabel(b, node, node.port);
    case "Send":
      return sendLabel(b, node);
  }
}

/** Whether another function's variable is still in its dead zone is part of its label. */
function variableLabel(b: Builder, node: Core.Variable | Core.Assign, ahead: () => Op[]): Term {
  const label = readVariable(b, node.binding);
  const ops = fallibility(node) === "never" ? [] : noteRisk(b, node, [node.binding.captured ? label : NONE], node.at);
  if (ops.length > 0) ahead().push(...ops);
  return label;
}

function place(b: Builder, node: Core.Expression, ops: Op[], quiet: boolean): void {
  if (ops.length > 0) (quiet ? b.before(node) : b.after(node)).push(...ops);
}

/** M-Bop: the join of the operands, and of whatever converting them reads. */
function operatorLabel(b: Builder, node: Core.Expression, operands: Core.Expression[]): Term {
  const start = b.noise;
  const labels: Term[] = [];
  for (const operand of operands) labels.push(b.label(operand));
  return join(...labels, perform(b, node, node.at, labels, start, { ahead: () => b.following(operands.at(-1)!) }));
}

function templateLabel(b: Builder, last: Core.Template): Term {
  const chain = [last];
  for (let link = last.prefix; link; link = link.prefix) chain.push(link);
  let text = NONE;
  for (const node of chain.reverse()) {
    const hole = b.label(node.expression);
    // Earlier holes are converted first, so nothing may be moved ahead of the whole template.
    text = join(
      text,
      hole,
      perform(b, node, node.at, [hole], -1, { ahead: () => b.following(node.expression), early: true }),
    );
  }
  return text;
}

/**
 * The result is as secret as each test that was made, and as the arm that ran. `a && b && c` and a ladder of `?:` are
 * walked as one choice, which keeps the generated code as flat as the source.
 */
function choiceLabel(b: Builder, node: Core.Logical | Core.Conditional): Term {
  const { rungs, last } = ladderOf(node);
  const target = b.shadow("choice$");
  const take = (arm: Core.Expression, label: Term = b.label(arm)): void => {
    if (label.length > 0)
      b.following(arm).push({ op: "refine", target, value: label, step: { at: arm.at, how: "assign" } });
  };
  rungs.forEach(({ test, arm, at }, index) => {
    const decided = b.label(test);
    if (index === 0) b.following(test).push({ op: "set", target, value: decided });
    else take(test, decided);
    openBranch(b, b.following(test), decided, at);
    b.open("sequence");
    if (!arm) return;
    take(arm);
    b.close();
    b.open("sequence");
  });
  take(last);
  for (let open = rungs.length; open > 0; open--) {
    b.close();
    b.leave();
  }
  return [target];
}

interface Ladder {
  rungs: { test: Core.Expression; arm?: Core.Expression; at: Span }[];
  last: Core.Expression;
}

function ladderOf(node: Core.Logical | Core.Conditional): Ladder {
  if (node.type === "Logical") {
    const operands = operandsOf(node);
    return { last: operands.pop()!, rungs: operands.map((test) => ({ test, at: test.at })) };
  }
  const rungs: Ladder["rungs"] = [];
  let last: Core.Expression = node;
  for (; last.type === "Conditional"; last = last.alternate)
    rungs.push({ test: last.test, arm: last.consequent, at: last.at });
  return { rungs, last };
}

function updateLabel(b: Builder, node: Core.Update): Term {
  const old = readVariable(b, node.binding);
  const start = b.noise;
  const converted = perform(b, node, node.at, [old], start, { ahead: () => b.before(node) });
  // One cell may stand for the variable in several scopes, but each already holds its own label.
  place(b, node, assign(b, node.binding, converted, node.at), b.noise === start);
  return join(old, converted);
}

function unpackLabel(b: Builder, node: Core.Unpack): Term {
  const start = b.noise;
  const source = b.label(node.source);
  perform(b, node, node.at, [source], start, { ahead: () => b.following(node.source) });
  for (const target of node.targets) {
    if (target) place(b, node, assign(b, target, join(source, resultOf(b, target)), node.at), false);
  }
  if (node.rest) place(b, node, assign(b, node.rest, source, node.at), false);
  return NONE;
}
