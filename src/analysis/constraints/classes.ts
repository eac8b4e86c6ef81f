import type { Class, Key } from "../../core/tree.ts";
import { constantKey, type FieldKey } from "../heap/keys.ts";
import { methodKeys } from "../heap/methods.ts";
import type { Value, Values } from "../heap/object.ts";
import { BOTTOM } from "../labels/join.ts";
import { flow, only } from "../operations/flow.ts";
import { computed } from "../operations/reads.ts";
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
  const methods = node.members.filter((member) => member.type === "Method");
  // The label of the reference covers those of the keys.
  const eachKey = (key: Key, visit: (key: FieldKey) => void): void => {
    const given = key.kind === "computed" ? v.values(key.expression) : undefined;
    const constant = constantKey(key);
    if (constant === undefined) computed(op, flow(given!)).keys.each(visit);
    else visit(constant);
  };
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
    const closure = only(closureOf(v, method.fn));
    eachKey(method.key, (key) => define(op, owner.field(key), method.kind, closure));
  }
  for (const member of node.members) {
    if (member.type === "StaticBlock") constrainAll(v, member.body);
    if (member.type !== "StaticField") continue;
    const value = v.operand(member.value, 0);
    const initialising = v.operation(member, member.at);
    eachKey(member.key, (key) => initialising.store(made.field(key), value));
    // An earlier initialiser may hand the class out and then throw.
    initialising.raise(BOTTOM, made.shape);
    labelField(made, member.key, member.label, member.at);
  }
  return values;
}
