// Packages are often published with their class fields lowered to calls of one helper. Its key is data to the analysis,
// so all the fields of an object would share their values and their label. This puts the fields back.

import { literal, named, put } from "../core/build.ts";
import type { Expression, Fn } from "../core/tree.ts";

/** As Babel and Oxc, SWC and esbuild call it. A bundler may add a number. A function that only has the name loses its effect. */
const HELPER = /^(?:_defineProperty|_define_property|__publicField)\$?\d*$/;

export function restoreFields(fn: Fn): void {
  if (fn.kind !== "constructor" || !fn.at.file.dependency) return;
  const restored = (node: Expression): Expression => {
    if (node.type !== "Call" || node.callee.type !== "Variable" || !HELPER.test(node.callee.binding.sourceName))
      return node;
    const [object, key, value = literal(undefined, node.at), extra] = node.args;
    if (object?.type !== "Variable" || object.binding !== fn.this || value.type === "Spread" || extra) return node;
    if (key?.type !== "Literal" || typeof key.value !== "string") return node;
    return { ...put(object, named(key.value), value, node.at), field: { define: true } };
  };
  for (const statement of fn.body) {
    if (statement.type !== "Evaluate") continue;
    const { expression } = statement;
    if (expression.type === "Sequence") expression.expressions = expression.expressions.map(restored);
    else statement.expression = restored(expression);
  }
  fn.nodes = undefined;
}
