import type { Delete, Get, Key, Put, Super } from "../../core/tree.ts";
import type { Span } from "../../diagnostics/source.ts";
import type { Label } from "../../policy/types.ts";
import { refuseBuiltinTarget } from "../builtins/objects.ts";
import { constantKey, OTHERS } from "../heap/keys.ts";
import type { HeapObject, Value, Values } from "../heap/object.ts";
import { isObject, SCALARS, type Flow } from "../heap/values.ts";
import { describe } from "../operations/calls.ts";
import { isError } from "../operations/errors.ts";
import { flow } from "../operations/flow.ts";
import { isMath } from "../operations/following.ts";
import type { Operation } from "../operations/operation.ts";
import { prototypeOf, refuseCoroutines, relink } from "../operations/prototypes.ts";
import { computed, get, named, shapeOf, type ReadOptions, type Selector } from "../operations/reads.ts";
import { put, remove } from "../operations/writes.ts";
import { looksUpMethod } from "./lookups.ts";
import { defineIfHidden, yielding } from "./sloppy.ts";
import type { Visitor } from "./visitor.ts";

/** A computed key is converted at a site of its own. `operand` is its number at the site that uses it. */
export function selectorOf(v: Visitor, op: Operation, key: Key, operand: number): Selector {
  const constant = constantKey(key);
  if (key.kind !== "computed") return named(constant!);
  const values = v.values(key.expression);
  if (constant !== undefined) return named(constant);
  const primitives = v.heap.values();
  v.convert(key, key.expression.at, [values], primitives);
  return computed(op, flow(primitives, operand));
}

/** Visits the objects that a class definition or a literal has made, where one of its methods is running. */
export function eachClass(v: Visitor, home: Super["home"], visit: (object: HeapObject) => void): void {
  v.setting.graph.eachScope(v.context, home.type === "Class" ? home.construct.parent! : home.owner!, (scope) =>
    scope.variable(home).each((made) => isObject(made) && visit(made)),
  );
}

function superValues(v: Visitor, op: Operation, node: Super): Flow {
  const homes = v.heap.values();
  eachClass(v, node.home, (made) => (node.static ? homes.add(made) : made.field("prototype").values.into(homes)));
  return prototypeOf(op, flow(homes, 0));
}

export function getValues(v: Visitor, node: Get, method?: ReadOptions["method"]): Values {
  const { object: target } = node;
  const object = target.type === "Super" ? superValues(v, v.operation(node, node.at), target) : v.operand(target, 0);
  const receiver = target.type === "Super" ? v.operand(target.this, 0) : undefined;
  return v.perform(node, node.at, (op) => {
    const selector = selectorOf(v, op, node.key, 1);
    const constant = constantKey(node.key);
    if (constant === "prototype" || constant === "constructor" || constant === "__proto__")
      refuseCoroutines(op, object.values, `The \`${constant}\` of`);
    if (node.key.kind === "private") op.site.targets = object.values;
    const written = constant === undefined ? "computed" : "constant";
    const lookup = written === "computed" && !receiver && looksUpMethod(v.context.fn, node, v.setting.lookups);
    const result = get(op, object, selector, { written, receiver, method, lookup });
    if (constant === undefined || constant === "stack") op.verdicts.defer(() => judge(op, object, selector, result));
    else if (typeof constant === "string") op.verdicts.noteRead(op.site, constant);
    return result;
  });
}

function judge(op: Operation, { values: { items } }: Flow, { keys }: Selector, result: Flow): void {
  const [first] = items;
  // All that the usual kinds inherit is functions and a few objects, so checking what was read is enough.
  if (!items.every((item) => isPlain(item) || isUsual(item))) op.site.facts.guards.unusual = true;
  if (!op.site.facts.guards.key) for (const key of keys.items) op.verdicts.unguarded.add(key);
  if (!first || !items.every(isObject)) return;
  if (keys.items.includes(OTHERS) && items.every((item) => item.kind === "builtin" && !isMath(item))) {
    op.refuseEarly("unsupported-member", { name: `${describe(items[0])}[…] with a key that is not a string literal` });
  } else if (keys.items[0] === "stack" && result.values.items.length === 0 && items.every(isError)) {
    op.refuse("unsupported-stack", {});
  }
}

const USUAL_KINDS = new Set<Value["kind"]>(["data", "array", "string", "scalar", "inert"]);

/** Whether all the built-ins that it may inherit from are `Object.prototype`, or those that it was made with. */
function inheritsOnly(object: HeapObject, natives: readonly Value[]): boolean {
  const chain = new Set(object.prototypes.items.filter((above) => !natives.includes(above)));
  for (const link of chain) if (isObject(link)) for (const above of link.prototypes.items) chain.add(above);
  return [...chain].every((link) => link.kind !== "builtin" || link.name === "Object.prototype");
}

const isUsual = (value: Value): boolean =>
  USUAL_KINDS.has(value.kind) && (!isObject(value) || inheritsOnly(value, value.natives));

const isPlain = (value: Value): boolean => value.kind === "object" && inheritsOnly(value, []);

export function putValues(v: Visitor, node: Put): Values {
  const object = v.operand(node.object, 0);
  const op = v.operation(node, node.at);
  const selector = selectorOf(v, op, node.key, 1);
  const value = v.operand(node.value, 2);
  op.site.targets = object.values;
  put(op, yielding(op, node, object, selector), selector, value, true);
  if (constantKey(node.key) === "__proto__" && !node.field) {
    op.site.facts.guards.link = true;
    // Whether the built-in setter is reached hangs on what the chain holds.
    const chain = shapeOf(op, object, false);
    relink(op, flow(object.values, chain), value);
    put(op, flow(object.values, chain), selector, value, true);
  }
  if (node.key.kind === "computed") {
    op.verdicts.defer(
      () => (op.site.facts.guards.unusual ||= !object.values.items.every((item) => !isObject(item) || isPlain(item))),
    );
  }
  refuseBuiltinTarget(op, object);
  const { field } = node;
  if (field && !field.define) defineIfHidden(op, object, constantKey(node.key)!);
  if (field) object.values.each((owner) => isObject(owner) && labelField(owner, node.key, field.label, node.at));
  return value.values;
}

/** A field may hold what any of its declarations allows. `?` allows all, or removing a label could add a stop. */
export function labelField(owner: HeapObject, key: Key, label: Label | undefined, at: Span): void {
  const field = constantKey(key);
  if (field === undefined) return;
  const { cell } = owner.field(field);
  if (label === undefined) {
    cell.unbounded = true;
    cell.bound = undefined;
    return;
  }
  cell.bind(label, key.kind === "computed" ? "a field" : `field ${key.kind === "private" ? "#" : ""}${key.name}`, at);
  // A computed write may hit it too.
  if (typeof field === "string") owner.field(OTHERS).cell.leadTo(cell);
}

export function deleteValues(v: Visitor, node: Delete): Values {
  const object = v.operand(node.object, 0);
  const op = v.operation(node, node.at);
  op.site.targets = object.values;
  const selector = selectorOf(v, op, node.key, 1);
  const target = yielding(op, node, object, selector);
  remove(op, target, selector);
  if (node.sloppy) op.site.reads(target.label);
  refuseBuiltinTarget(op, object);
  return SCALARS;
}
