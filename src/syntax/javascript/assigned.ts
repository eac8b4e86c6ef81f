// What a CommonJS file evidently exports: that which the statements of its top level assign.

import type { Binding, Expression, Fn, Statement } from "../../core/tree.ts";

/** By name, with the function if the value is plainly one. `module.exports` as a whole counts only as a function. */
export function assignedExports(
  body: readonly Statement[],
  wrapper: { module: Binding; exports: Binding },
): Map<string, Fn | undefined> {
  const values = new Map<Binding, Expression | Fn>();
  for (const node of body) if (node.type === "FunctionDeclaration") values.set(node.binding, node.fn);
  const resolve = (value: Expression): Expression | Fn => {
    if (value.type === "Assign" || value.type === "Put") return resolve(value.value);
    return value.type === "Closure" ? value.fn : (value.type === "Variable" && values.get(value.binding)) || value;
  };
  const functionOf = (value: Expression): Fn | undefined => {
    const resolved = resolve(value);
    return "type" in resolved ? undefined : resolved;
  };
  const is = (node: { type: string; binding?: Binding }, binding: Binding): boolean => node.binding === binding;
  const isWhole = (node: Expression): boolean =>
    (node.type === "Get" || node.type === "Put") &&
    is(node.object, wrapper.module) &&
    node.key.kind === "name" &&
    node.key.name === "exports";

  const found = new Map<string, Fn | undefined>();
  let whole: Fn | undefined;
  const replace = (value: Expression | Fn): void => {
    found.clear();
    whole = "type" in value ? undefined : value;
    for (const part of "type" in value && value.type === "Object" ? value.properties : []) {
      if (part.type === "Property" && part.key.kind === "name" && (part.kind === "init" || part.kind === "method"))
        found.set(part.key.name, functionOf(part.value));
    }
  };
  const visit = (node: Expression): void => {
    if (node.type !== "Assign" && node.type !== "Put") return;
    visit(node.value);
    if (node.type === "Assign") values.set(node.binding, resolve(node.value));
    else if (isWhole(node)) replace(resolve(node.value));
    else if (node.key.kind === "name" && (isWhole(node.object) || is(node.object, wrapper.exports)))
      found.set(node.key.name, functionOf(node.value));
  };
  for (const node of body) {
    if (node.type === "Evaluate") visit(node.expression);
    if (node.type !== "Declare" || !node.value) continue;
    visit(node.value);
    values.set(node.binding, resolve(node.value));
  }
  found.delete("__esModule");
  // To an importer that name means the whole.
  found.delete("default");
  return whole ? found.set("default", whole) : found;
}
