import type { Binding, Call, Fn } from "../../core/tree.ts";
import { nodesOf } from "../../core/walk.ts";
import { Invocation, type Mode } from "../builtins/invocation.ts";
import { Join } from "../cell.ts";
import type { Context } from "../context.ts";
import { Data } from "../heap/data.ts";
import type { FieldKey } from "../heap/keys.ts";
import type { Callable, HeapObject } from "../heap/object.ts";
import { isCallable, isObject, type Flow, type Value } from "../heap/values.ts";
import { viewOf } from "../heap/views.ts";
import { Pool } from "../pool.ts";
import { flow, only, pour, type Basin, type Operation } from "./operation.ts";
import { drop, fill, NO_FLOW, type Sequence } from "./sequences.ts";

/** Who makes a call. */
export interface Manner {
  mode: Mode;
  /** Whether its result is the site's own, so that guards can be put around it. */
  tail: boolean;
  /** Whether the program wrote it, with no spread, so that labels can travel beside the arguments. */
  direct: boolean;
  newTarget?: Pool<Value>;
  args?: Call["args"];
  /** Whether the program wrote it as a method call, so that a guard can be put on the receiver. */
  method?: boolean;
  /** The key of that method, if it is constant. */
  key?: FieldKey;
}

export const BY_ENGINE: Manner = { mode: "call", tail: false, direct: false };

/** Calls whatever the callee may be. Its label, and that of `this`, decide the call. */
export function call(op: Operation, callee: Flow, self: Flow, args: Sequence, manner: Manner = BY_ENGINE): Flow {
  const control = new Join(op.guard, callee.label, self.label);
  const result = op.basin(control);
  callee.values.each((fn) => isCallable(fn) && apply(op, fn, flow(self.values, control), args, manner, result));
  return result;
}

/** Calls one function. The label of `self` is all that decides the call. */
export function apply(op: Operation, fn: HeapObject, self: Flow, args: Sequence, manner: Manner, result: Basin): void {
  const callable = fn.callable!;
  const { facts } = op.site;
  if (!manner.direct || callable.kind !== "closure") facts.indirect = true;
  if (callable.kind === "closure") {
    if (!manner.tail) facts.callsBack = true;
    return enter(op, fn, callable, self, args, manner, result);
  }
  if (callable.kind === "bound" && manner.mode !== "call")
    return op.refuse("unsupported-construct", { name: "a bound function" });
  pour(Invocation.of(op, callable.row, manner).admit(self, args), result);
}

function enter(
  op: Operation,
  closure: HeapObject,
  { fn, scope }: Extract<Callable, { kind: "closure" }>,
  self: Flow,
  args: Sequence,
  manner: Manner,
  result: Basin,
): void {
  const { site, world } = op;
  let callee = site.callees?.get(fn);
  if (!callee) {
    (site.callees ??= new Map()).set(fn, (callee = world.contextFor(fn, site.context)));
    (site.facts.callees ??= new Set()).add(fn);
    callee.entrances.push(site);
    callee.exit.values.into(site.handler.values);
  }
  callee.parents.add(scope);
  if (fn.self) callee.variable(fn.self).add(closure);
  if (fn.this) self.values.into(callee.variable(fn.this));
  if (manner.newTarget) manner.newTarget.into(callee.newTargets);
  const labels = fn.params.map((param, index) => {
    const arg = args.at(index);
    arg.values.into(callee.variable(param));
    return arg.label;
  });
  if (fn.rest) fill(op.under(self.label), listIn(op, callee, fn.rest), drop(op, args, fn.params.length));
  if (fn.arguments) fill(op.under(self.label), listIn(op, callee, fn.arguments), args);
  const returned = new Join();
  (site.links ??= []).push({ callee, args: labels, control: self.label, result: returned });
  result.label.add(returned);
  if (manner.mode === "call") return callee.returns.into(result.values);
  callee.returns.each((value) => {
    if (!isObject(value)) return;
    if (manner.mode === "new") result.values.add(value);
    else if (!returnsOnlyThis(fn)) op.refuse("unsupported-constructor-result", {});
  });
}

/** The analysis cannot tell `this` from an older object that the same `new` made, so this goes by the text. */
function returnsOnlyThis(fn: Fn): boolean {
  let only = true;
  nodesOf(fn).forEach((node) => {
    if (node.type === "Return" && node.value) only &&= node.value.type === "Variable" && node.value.binding === fn.this;
  });
  return only;
}

function listIn(op: Operation, callee: Context, binding: Binding): HeapObject {
  let list = callee.lists.get(binding);
  if (!list) {
    // `arguments` has elements, yet anything on it can be overridden: outside data is like that too.
    list = binding.kind === "arguments" ? Data.made(op.world).object : op.world.object("array", "Array");
    if (list.data) list.data.list = list.data.arguments = true;
    list.maybeTyped = false;
    callee.lists.set(binding, list);
    callee.variable(binding).add(list);
  }
  return list;
}

/** `new`. Which prototype the object gets is part of the decision, as which constructor runs is. */
export function construct(op: Operation, callee: Flow, args: Sequence, direct: boolean): Flow {
  const { site, world } = op;
  const result = op.basin(callee.label);
  callee.values.each((maker) => {
    if (!isCallable(maker)) return;
    const manner: Manner = { mode: "new", tail: true, direct, newTarget: Pool.of<Value>(maker) };
    if (maker.callable!.kind !== "closure")
      return apply(op, maker, flow(NO_FLOW.values, callee.label), args, manner, result);
    const { fn } = maker.callable!;
    if (fn.kind !== "function" && fn.kind !== "constructor") return;
    // A function's `prototype` may have been set to a primitive, which means Object's.
    const object = op.allocate("object", fn.kind === "function" ? "Object" : undefined);
    object.maker = maker;
    const prototype = fn.kind === "function" ? viewOf(world, maker, "prototype") : maker.field("prototype");
    inheritFrom(op, object, prototype.values);
    if (fn.kind === "function") (site.choice ??= new Join()).add(prototype.cell);
    result.values.add(object);
    apply(op, maker, only(object, callee.label), args, manner, result);
  });
  return result;
}

/** The methods of the other built-in prototypes would run on an object of the wrong kind. */
export const isPlainPrototype = ({ kind, name = "" }: HeapObject): boolean =>
  kind === "object" || /^(?:Object|\w*Error)\.prototype$/.test(name);

export function inheritFrom(op: Operation, object: HeapObject, prototypes: Pool<Value>): void {
  prototypes.each((prototype) => {
    if (!isObject(prototype)) return;
    if (isPlainPrototype(prototype)) object.prototypes.add(prototype);
    else op.refuse("unsupported-prototype", { name: describe(prototype) });
  });
}

export function describe(object: HeapObject): string {
  return object.name ?? (object.kind === "data" ? "input data" : `a value of kind ${object.kind}`);
}
