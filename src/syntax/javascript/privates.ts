// The constructor initialises the fields, but the engine adds all the private ones before it starts. Where code could
// reach an instance in between, the class counts its initialised fields, and each use of a late one asks first.

import type * as Js from "acorn";
import type { Context } from "./context.ts";
import { propertyName } from "./names.ts";
import { isQuiet } from "./quiet.ts";

/** The private fields that code could use before they are initialised, in order. */
export function lateFields(cx: Context, fields: Js.PropertyDefinition[], derived: boolean): Js.PrivateIdentifier[] {
  if (!fields.some(({ key }) => key.type === "PrivateIdentifier")) return [];
  const ready = new Set<string>();
  // A parent's constructor may have handed the instance out.
  let escaped = derived;
  const first = fields.findIndex(({ key, value, computed }) => {
    escaped ||= handsOutThis(value, ready);
    if (escaped && value && !isQuiet(cx, value, (node) => !usesPrivate(node) || ready.has(memberName(node))))
      return true;
    if (!computed) ready.add(propertyName(key, false)!);
    return false;
  });
  return first < 0 ? [] : fields.slice(first).flatMap(({ key }) => (key.type === "PrivateIdentifier" ? [key] : []));
}

const usesPrivate = (node: Js.AnyNode): node is Js.MemberExpression =>
  node.type === "MemberExpression" && node.property.type === "PrivateIdentifier";

const memberName = (node: Js.MemberExpression): string => propertyName(node.property, false)!;

/** Whether `this` is used for more than reading a field that is `ready`. */
function handsOutThis(root: Js.Expression | null | undefined, ready: ReadonlySet<string>): boolean {
  const pending: unknown[] = [root];
  const called = new Set<Js.AnyNode>();
  while (pending.length > 0) {
    const node = pending.pop() as Js.AnyNode | undefined;
    if (typeof node !== "object" || node === null) continue;
    if (node.type === "ThisExpression" || node.type === "Super") return true;
    if (node.type === "CallExpression") called.add(node.callee);
    if (node.type === "TaggedTemplateExpression") called.add(node.tag);
    if (node.type === "ChainExpression" && called.has(node)) called.add(node.expression);
    const readsField = node.type === "MemberExpression" && node.object.type === "ThisExpression" && !node.computed;
    if (readsField && !called.has(node) && ready.has(memberName(node))) continue;
    for (const child of Object.values(node)) pending.push(child);
  }
  return false;
}
