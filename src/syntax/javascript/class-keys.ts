// The computed keys of a class. Each is converted once, into a temporary, just before the class is made.

import type * as Js from "acorn";
import * as build from "../../core/build.ts";
import type * as Core from "../../core/tree.ts";
import type { Expression } from "../../core/tree.ts";
import type { Context } from "./context.ts";
import { memberName, propertyName } from "./names.ts";
import { eachNode, isNamed } from "./survey.ts";

export type Member = Js.MethodDefinition | Js.PropertyDefinition;

/** Whether the text shows the key: a name, a literal, or a well-known symbol. */
export function isWritten(cx: Context, { key, computed }: Member): boolean {
  if (propertyName(key, computed) !== undefined) return true;
  const ofSymbol = key.type === "MemberExpression" && isNamed(key.object, "Symbol") && !cx.scope.lookup("Symbol");
  return ofSymbol && !key.optional && memberName(key) !== undefined;
}

/** Whether it uses a private name of the innermost class, which does not exist outside that class. */
export function usesOwnPrivate(cx: Context, { key }: Member): boolean {
  let uses = false;
  eachNode(
    [key],
    (node) => void (uses ||= node.type === "PrivateIdentifier" && cx.privateNames.at(-1)!.has(node.name)),
  );
  return uses;
}

/** Adds the steps that evaluate these members' keys, and gives a way to read each. */
export function evaluateKeys(cx: Context, members: Member[], steps: Expression[]): Map<Member, () => Core.Variable> {
  const keys = new Map<Member, () => Core.Variable>();
  for (const member of members) {
    const key = cx.expression(member.key as Js.Expression);
    const [first, again] = cx.save(build.intrinsic("toKey", [key], key.at));
    steps.push(first);
    keys.set(member, again);
  }
  return keys;
}
