// Assignments and updates. One that reads its target first becomes a `Get` and a `Put` of the same key. Each of
// the two converts an object used as that key, as V8 does.

import type * as Js from "acorn";
import type { BinaryOperator } from "estree";
import { assign, binary, get, literal, logical, sequence, variable } from "../../core/build.ts";
import type { Binding, Expression, Key, Update } from "../../core/tree.ts";
import type { Span } from "../../diagnostics/source.ts";
import type { Context } from "./context.ts";
import { lowerPlace, nameFrom, shareKey, storeIn, type Place } from "./keys.ts";
import { lowerPatternAssignment } from "./patterns.ts";
import { lowerIdentifier, meaningOf } from "./references.ts";
import { assignName, plainVariable } from "./targets.ts";

const isAtom = (value: Expression): boolean => value.type === "Variable" || value.type === "Literal";

/** A place for its first use and for its second. `adjacent` says that nothing runs between the two. */
function placeTwice(cx: Context, node: Js.MemberExpression, adjacent: boolean): [Place, Place] {
  const { object, key } = lowerPlace(cx, node);
  const quiet = adjacent && (key.kind !== "computed" || isAtom(key.expression));
  const [firstObject, objectAgain] = shareObject(cx, object, quiet);
  const [firstKey, keyAgain] = quiet ? [key, () => copyKey(key)] : shareKey(cx, key);
  return [
    { object: firstObject, key: firstKey },
    { object: objectAgain(), key: keyAgain() },
  ];
}

function shareObject(cx: Context, object: Place["object"], quiet: boolean): [Place["object"], () => Place["object"]] {
  if (object.type === "Super") return [object, () => ({ ...object, this: { ...object.this } })];
  return quiet && isAtom(object) ? [object, () => ({ ...object })] : cx.share(object);
}

const copyKey = (key: Key): Key => (key.kind === "computed" ? { ...key, expression: { ...key.expression } } : key);

export function lowerAssignment(cx: Context, node: Js.AssignmentExpression, used: boolean): Expression {
  const { left, right } = node;
  const at = cx.at(node);
  const operator = node.operator.slice(0, -1) as BinaryOperator | "&&" | "||" | "??" | "";
  const shortCircuits = operator === "&&" || operator === "||" || operator === "??";

  if (left.type !== "Identifier" && left.type !== "MemberExpression") return lowerPatternAssignment(cx, node, used);
  const value = (): Expression => cx.expression(right, operator === "" || shortCircuits ? nameFrom(node) : "");
  if (left.type === "Identifier" && (operator === "" || (shortCircuits && !meaningOf(cx, left.name))))
    return assignName(cx, left, value(), at);
  if (operator === "") return storeIn(cx, lowerPlace(cx, left as Js.MemberExpression), value(), at);
  const [read, store] = accessTwice(cx, left, at, shortCircuits);
  return shortCircuits ? logical(operator, read, store(value()), at) : store(binary(operator, read, value(), at));
}

export function lowerUpdate(cx: Context, node: Js.UpdateExpression, used: boolean): Expression {
  const { argument, operator, prefix } = node;
  const at = cx.at(node);
  const update = (binding: Binding, prefix: boolean): Update => {
    binding.reassigned = true;
    return { type: "Update", at, binding, operator, prefix };
  };
  const plain = argument.type === "Identifier" && plainVariable(cx, argument);
  if (plain) return update(plain, prefix);

  // Updating a temporary keeps the conversion to a number or a BigInt, which `+ 1` would lose.
  const [current, store] = accessTwice(cx, argument as Js.Identifier | Js.MemberExpression, at);
  const binding = cx.temp(at);
  const read = assign(binding, current, at);
  if (prefix || !used) return store(sequence([read, update(binding, true)], at));
  const [keepOld, old] = cx.save(update(binding, false));
  return sequence([store(sequence([read, keepOld, variable(binding, at)], at)), old()], at);
}

/** A read of a target, and a maker of a write to it. The write holds the read in its value, unless it comes `later`. */
function accessTwice(
  cx: Context,
  target: Js.Identifier | Js.MemberExpression,
  at: Span,
  later = false,
): [read: Expression, store: (value: Expression) => Expression] {
  if (target.type === "Identifier") {
    // A name that cannot be read cannot be assigned either, and one refusal will do.
    const read = meaningOf(cx, target.name) ? lowerIdentifier(cx, target) : literal(undefined, at);
    return [read, (value) => assignName(cx, target, value, at)];
  }
  const [first, second] = placeTwice(cx, target, !later);
  const [from, to] = later ? [first, second] : [second, first];
  return [get(from.object, from.key, cx.at(target)), (value) => storeIn(cx, to, value, at)];
}
