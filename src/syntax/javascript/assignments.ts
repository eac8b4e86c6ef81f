// Assignments and updates. One that reads its target first becomes a `Get` and a `Put` of the same key. Each of
// the two converts an object used as that key, as V8 does.

import type * as Js from "acorn";
import type { BinaryOperator } from "estree";
import { assign, binary, get, literal, logical, put, sequence, variable } from "../../core/build.ts";
import type { Expression, Key } from "../../core/tree.ts";
import type { Context } from "./context.ts";
import { lowerPlace, nameFrom, shareKey, type Place } from "./keys.ts";
import { lowerPatternAssignment } from "./patterns.ts";
import { assignable } from "./references.ts";

const isAtom = (value: Expression): boolean => value.type === "Variable" || value.type === "Literal";

/** A place for its first use and for its second. `adjacent` says that nothing runs between the two. */
function placeTwice(cx: Context, node: Js.MemberExpression, adjacent: boolean): [Place, Place] {
  const { object, key } = lowerPlace(cx, node);
  const quiet = adjacent && (key.kind !== "computed" || isAtom(key.expression));
  const [firstObject, objectAgain] = quiet && isAtom(object) ? [object, () => ({ ...object })] : cx.share(object);
  const [firstKey, keyAgain] = quiet ? [key, () => copyKey(key)] : shareKey(cx, key);
  return [
    { object: firstObject, key: firstKey },
    { object: objectAgain(), key: keyAgain() },
  ];
}

const copyKey = (key: Key): Key => (key.kind === "computed" ? { ...key, expression: { ...key.expression } } : key);

export function lowerAssignment(cx: Context, node: Js.AssignmentExpression, used: boolean): Expression {
  const { left, right } = node;
  const at = cx.at(node);
  const operator = node.operator.slice(0, -1) as BinaryOperator | "&&" | "||" | "??" | "";
  const shortCircuits = operator === "&&" || operator === "||" || operator === "??";

  if (left.type === "Identifier") {
    const binding = assignable(cx, left);
    const value = cx.expression(right, operator === "" || shortCircuits ? nameFrom(node) : "");
    if (operator === "") return assign(binding, value, at);
    const old = variable(binding, cx.at(left));
    if (shortCircuits) return logical(operator, old, assign(binding, value, at), at);
    return assign(binding, binary(operator, old, value, at), at);
  }
  if (left.type !== "MemberExpression") return lowerPatternAssignment(cx, node, used);
  if (operator === "") {
    const { object, key } = lowerPlace(cx, left);
    return put(object, key, cx.expression(right), at);
  }
  const [first, second] = placeTwice(cx, left, !shortCircuits);
  const value = cx.expression(right);
  if (shortCircuits) {
    return logical(operator, get(first.object, first.key, cx.at(left)), put(second.object, second.key, value, at), at);
  }
  return put(first.object, first.key, binary(operator, get(second.object, second.key, cx.at(left)), value, at), at);
}

export function lowerUpdate(cx: Context, node: Js.UpdateExpression, used: boolean): Expression {
  const { argument, operator, prefix } = node;
  const at = cx.at(node);
  if (argument.type === "Identifier") {
    const binding = assignable(cx, argument);
    binding.reassigned = true;
    return { type: "Update", at, binding, operator, prefix };
  }
  // acorn allows no other target in a module.
  if (argument.type !== "MemberExpression") return literal(undefined, at);

  // Updating a temporary keeps the conversion to a number or a BigInt, which `+ 1` would lose.
  const [first, second] = placeTwice(cx, argument, true);
  const binding = cx.temp(at);
  const read = assign(binding, get(second.object, second.key, cx.at(argument)), at);
  const update: Expression = { type: "Update", at, binding, operator, prefix: prefix || !used };
  if (update.prefix) return put(first.object, first.key, sequence([read, update], at), at);
  const [keepOld, old] = cx.save(update);
  return sequence([put(first.object, first.key, sequence([read, keepOld, variable(binding, at)], at), at), old()], at);
}
