import type { Class } from "../../core/tree.ts";
import { constantKey, type FieldKey } from "../heap/keys.ts";
import { methodKeys } from "../heap/methods.ts";
import type { Value, Values } from "../heap/object.ts";
import { BOTTOM } from "../labels/join.ts";
import { only } from "../operations/flow.ts";
import { SetVar } from "../solver/set.ts";
import { extend } from "./heritage.ts";
import { addPrototype, closureOf, define, fixedKeys, isAccessor } from "./literals.ts";
import { labelField } from "./members.ts";
import { constrainAll } from "./statements.ts";
import type { Visitor } from "./visitor.ts";

export function classValues(v: Visitor, node: Class): Values {
  const op = v.operation(node, node.at);
  const made = closureOf(v, node.construct);
  const prototype = op.allocate("object", node.heritage ? undefined : "Object");
  const members = node.members.filter((member) => member.type === "Method" || member.type === "StaticField");
  for (const { key } of members) {
    if (key.kind === "computed") v.values(key.expression);
    if (constantKey(key) === undefined) op.refuse("unsupported-member", { name: "A member with this key" });
  }
  const methods = members
    .filter((member) => member.type === "Method" && constantKey(member.key) !== undefined)
    .filter((member) => member.type === "Method");
  made.hasAccessors = prototype.hasAccessors = methods.some(isAccessor);
  addPrototype(made, prototype);
  made.fixed = fixedKeys(methods.filter((method) => method.static)).add("prototype");
  prototype.fixed = fixedKeys(methods.filter((method) => !method.static)).add("constructor");
  prototype.methods = methodKeys(methods.filter((method) => !method.static));
  if (node.heritage) extend(op, made, prototype, (op.site.targets = v.values(node.heritage)));
  const values = SetVar.of<Value>(made);
  values.into(v.context.variable(node));
  for (const binding of [node.self, node.this]) if (binding) v.write(binding, values, node.at);
  for (const method of methods) {
    const owner = method.static ? made : prototype;
    define(op, owner.field(constantKey(method.key)!), method.kind, only(closureOf(v, method.fn)));
  }
  for (const member of node.members) {
    if (member.type === "StaticBlock") constrainAll(v, member.body);
    if (member.type !== "StaticField") continue;
    const key: FieldKey | undefined = constantKey(member.key);
    if (key === undefined) continue;
    const value = v.operand(member.value, 0);
    const initialising = v.operation(member, member.at);
    initialising.store(made.field(key), value);
    // An earlier initialiser may hand the class out and then throw.
    initialising.raise(BOTTOM, made.shape);
    labelField(made, member.key, member.label, member.at);
  }
  return values;
}
