// An array pattern takes an item, gives it to its target, and takes the next. Taking all the items first is quicker,
// and keeps the slots of a tuple apart in the analysis. This decides whether the program could tell the difference.

import type * as Js from "acorn";
import type { Binding } from "../../core/tree.ts";
import type { Context } from "./context.ts";
import { propertyName } from "./names.ts";
import { isQuiet, mayRunCode } from "./quiet.ts";
import { isBinding } from "./scope.ts";

export const targetOf = (element: Js.Pattern): Js.Pattern =>
  element.type === "AssignmentPattern" ? element.left : element.type === "RestElement" ? element.argument : element;

/** The answer, or a way to get it once every function that may mention a variable has been lowered. */
export function mustInterleave(cx: Context, pattern: Js.ArrayPattern, declares: boolean): boolean | (() => boolean) {
  const early = pattern.elements.slice(0, -1).filter((element) => element !== null);
  // Of the last element, only what a member target is made of runs before an item is taken.
  const last = pattern.elements.at(-1);
  const place = last && targetOf(last);
  const operands =
    place?.type === "MemberExpression" ? [place.object, ...(place.computed ? [place.property] : [])] : [];
  if (!early.every((element) => leavesSource(cx, element))) return true;
  if (!operands.every((operand) => onlyReads(cx, operand))) return true;
  if (!cx.shared.definesIterators) return false;

  // The program's own `next` may use any object, and any variable that a function mentions.
  const used: Binding[] = [];
  const declared: Binding[] = [];
  const note = (node: Js.AnyNode, list = used): boolean => {
    if (node.type !== "Identifier") return false;
    const meaning = cx.scope.lookup(node.name);
    if (meaning && isBinding(meaning) && (list === declared || meaning.kind !== "const")) list.push(meaning);
    return true;
  };
  const defaults = early.flatMap((element) => (element.type === "AssignmentPattern" ? [element.right] : []));
  if (![...defaults, ...operands].every((node) => isQuiet(cx, node, note))) return true;
  if (!early.every((element) => note(targetOf(element), declares ? declared : used))) return true;
  // If `next` throws, a handler sees what was assigned until then.
  if (!declares && early.length > 0 && cx.frame.tries > 0) return true;
  // A closure that is written after a declaration is also made after it, unless it is hoisted.
  if (declared.some(({ captured }) => captured)) return true;
  if (used.length + declared.length === 0) return false;
  return () => used.some(({ captured }) => captured) || declared.some((one) => cx.shared.seenByHoisted.has(one));
}

const onlyReads = (cx: Context, node: Js.AnyNode): boolean => isQuiet(cx, node, () => true);

/** Whether giving a value to this pattern certainly changes no collection, as `[a[1], a[0]] = a` does. */
function leavesSource(cx: Context, node: Js.Pattern | null): boolean {
  switch (node?.type) {
    case undefined:
    case "Identifier":
      return true;
    case "MemberExpression":
      return onlyReads(cx, node) && !/^(?:length|\d+)$/.test(propertyName(node.property, node.computed)!);
    case "AssignmentPattern":
      return onlyReads(cx, node.right) && leavesSource(cx, node.left);
    case "RestElement":
      return leavesSource(cx, node.argument);
    case "ArrayPattern":
      return node.elements.every((element) => leavesSource(cx, element));
    case "ObjectPattern":
      return node.properties.every((part) =>
        part.type === "Property"
          ? !mayRunCode(cx, part.key, part.computed) && leavesSource(cx, part.value)
          : cx.shared.accessors.size === 0 && leavesSource(cx, part),
      );
  }
}
