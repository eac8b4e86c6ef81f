// Libraries take any value and then ask what it is. Where a test has shown a variable's kind, its uses say so, and the
// analysis keeps the other kinds out of that arm.

import { operandsOf } from "../core/chains.ts";
import { ANY_KIND, KINDS } from "../core/kinds.ts";
import type { Binding, Expression, Fn, Statement } from "../core/tree.ts";
import { childrenOf, nodesOf, walk, type CoreNode } from "../core/walk.ts";

/** The kinds that some variables may be. */
type Shown = [Binding, number][];

const NOTHING_SHOWN: Shown = [];
const PRIMITIVE = KINDS.scalar | KINDS.string | KINDS.symbol;

/** For each answer of `typeof`: the kinds that may give it, and those that always do. */
const TYPES: ReadonlyMap<unknown, [may: number, always: number]> = new Map([
  ...(["string", "symbol", "function"] as const).map((name): [string, [number, number]] => [
    name,
    [KINDS[name], KINDS[name]],
  ]),
  ...["number", "boolean", "bigint"].map((name): [string, [number, number]] => [name, [KINDS.scalar, 0]]),
  ["object", [KINDS.array | KINDS.object, KINDS.array | KINDS.object]],
  ["undefined", [0, 0]],
]);

/** Tests inside one another, and the statements that one test governs, count up to here, which keeps the pass linear. */
const MAX_DEPTH = 8;
const MAX_STATEMENTS = 40;

export function markKinds(fn: Fn): void {
  if (!nodesOf(fn).some(asksKind)) return;
  markAfterExits(fn.body);
  for (const node of nodesOf(fn)) {
    if (node.type === "If" || node.type === "Conditional") {
      mark(node.test, true, [node.consequent].flat());
      mark(node.test, false, [node.alternate].flat());
    } else if (node.type === "Logical" && node.operator !== "??") mark(node.left, node.operator === "&&", [node.right]);
    for (const body of bodiesOf(node)) markAfterExits(body);
  }
}

const asksKind = (node: CoreNode): boolean =>
  (node.type === "Unary" && node.operator === "typeof") || (node.type === "Get" && isArrayTest(node));

const isArrayTest = (callee: Expression): boolean =>
  callee.type === "Get" &&
  callee.object.type === "Global" &&
  callee.object.name === "Array" &&
  callee.key.kind === "name" &&
  callee.key.name === "isArray";

export function bodiesOf(node: CoreNode): Statement[][] {
  if (node.type === "If") return [node.consequent, node.alternate];
  if (node.type === "Switch") return node.cases.map(({ body }) => body);
  if (node.type === "Try") return [node.block, node.handler?.body ?? []];
  return node.type === "Block" || node.type === "Loop" || node.type === "ForEach" ? [node.body] : [];
}

export const exits = (body: Statement[]): boolean => /^(?:Return|Throw|Jump)$/.test(body.at(-1)?.type ?? "");

/** What follows `if (test) return` runs only where the test has failed. */
function markAfterExits(body: Statement[]): void {
  body.forEach((node, index) => {
    if (node.type === "If" && exits(node.consequent))
      mark(node.test, false, [...node.alternate, ...body.slice(index + 1, index + 1 + MAX_STATEMENTS)]);
  });
}

/** `region` runs, in order, only after the test has had that outcome. */
function mark(test: Expression, outcome: boolean, region: CoreNode[]): void {
  const shown = shownBy(test, outcome, 0).filter(([{ captured, reassigned }]) => !captured || !reassigned);
  for (const [binding, kinds] of shown) {
    const assigns = (part: CoreNode): boolean => {
      let found = false;
      walk(
        [part],
        (node) => (found ||= (node.type === "Assign" || node.type === "Update") && node.binding === binding),
      );
      return found;
    };
    // A temporary is also set by a pattern, which no `Assign` shows.
    if (binding.kind === "temp" || (binding.reassigned && assigns(test))) continue;
    const end = binding.reassigned ? region.findIndex(assigns) : -1;
    const last = region[end];
    // The value that is assigned is worked out first.
    const value =
      last?.type === "Evaluate" && last.expression.type === "Assign" ? childrenOf(last.expression)[0]! : undefined;
    walk(end < 0 ? region : [...region.slice(0, end), ...(value && !assigns(value) ? [value] : [])], (node) => {
      if (node.type === "Variable" && node.binding === binding) node.kinds = (node.kinds ?? ANY_KIND) & kinds;
    });
  }
}

function shownBy(test: Expression, outcome: boolean, depth: number): Shown {
  if (depth > MAX_DEPTH) return NOTHING_SHOWN;
  switch (test.type) {
    case "Variable":
      return outcome ? NOTHING_SHOWN : [[test.binding, PRIMITIVE]];
    case "Unary":
      return test.operator === "!" ? shownBy(test.argument, !outcome, depth + 1) : NOTHING_SHOWN;
    case "Logical": {
      if (test.operator === "??") return NOTHING_SHOWN;
      const operands = operandsOf(test);
      if (operands.length > MAX_DEPTH) return NOTHING_SHOWN;
      const each = operands.map((operand) => shownBy(operand, outcome, depth + 1));
      return (test.operator === "&&") === outcome ? each.flat() : each.reduce(eitherOf);
    }
    case "Call": {
      const [subject] = test.args;
      if (!isArrayTest(test.callee) || subject?.type !== "Variable") return NOTHING_SHOWN;
      return [[subject.binding, outcome ? KINDS.array : ANY_KIND & ~KINDS.array]];
    }
    case "Binary": {
      if (!/^[=!]=/.test(test.operator)) return NOTHING_SHOWN;
      const [literal, subject] = test.left.type === "Literal" ? [test.left, test.right] : [test.right, test.left];
      if (literal.type !== "Literal") return NOTHING_SHOWN;
      const isEqual = outcome === test.operator.startsWith("=");
      if (subject.type === "Variable") return isEqual && literal.value == null ? [[subject.binding, 0]] : NOTHING_SHOWN;
      const type = TYPES.get(literal.value);
      if (!type || subject.type !== "Unary" || subject.operator !== "typeof" || subject.argument.type !== "Variable")
        return NOTHING_SHOWN;
      return [[subject.argument.binding, isEqual ? type[0] : ANY_KIND & ~type[1]]];
    }
    default:
      return NOTHING_SHOWN;
  }
}

/** What holds if one or the other does. */
function eitherOf(one: Shown, other: Shown): Shown {
  const kindsIn = (shown: Shown, binding: Binding): number =>
    shown.reduce((kinds, [each, more]) => (each === binding ? kinds & more : kinds), ANY_KIND);
  return one
    .map(([binding]): Shown[number] => [binding, kindsIn(one, binding) | kindsIn(other, binding)])
    .filter(([, kinds]) => kinds !== ANY_KIND);
}
