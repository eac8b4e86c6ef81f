import type { Binding, Fn } from "../../core/tree.ts";
import { nodesOf } from "../../core/walk.ts";
import type { Context, Link } from "../graph/nodes.ts";
import { Data } from "../heap/data.ts";
import type { Callable, HeapObject, Values } from "../heap/object.ts";
import { INERT, isCallable, isObject, type Flow } from "../heap/values.ts";
import { Join, type Source } from "../labels/join.ts";
import { flow, flowInto, type Merge, type Sequence } from "./flow.ts";
import type { Manner, Operation } from "./operation.ts";
import { drop, fill } from "./sequences.ts";

export const BY_ENGINE: Manner = { mode: "call", tail: false, direct: false };

/** Calls whatever the callee may be. Its label, and that of `this`, decide the call. */
export function call(op: Operation, callee: Flow, self: Flow, args: Sequence, manner: Manner = BY_ENGINE): Flow {
  const control = new Join(op.guard, callee.label, self.label);
  const result = op.merge(control);
  callee.values.each((fn) => isCallable(fn) && apply(op, fn, flow(self.values, control), args, manner, result));
  return result;
}

/** Takes some receivers, and the functions that they offer. */
export type Pairing = (receivers: Values, found: Values) => void;

/** Calls each function once, with all the receivers that offer it as `this`. */
export function pairing(op: Operation, label: Source, run: (fn: HeapObject, self: Flow) => void): Pairing {
  const selves = new Map<HeapObject, Values>();
  return (receivers, found) =>
    found.each((fn) => {
      if (!isCallable(fn)) return;
      // A crowd goes as it is, since a copy for each function would cost its square.
      if (!receivers.isConstant) return run(fn, { values: receivers, label });
      const known = selves.get(fn);
      const values = known ?? op.heap.values();
      receivers.into(values);
      if (known) return;
      selves.set(fn, values);
      run(fn, { values, label });
    });
}

/** Calls one function. The label of `self` is all that decides the call. */
export function apply(op: Operation, fn: HeapObject, self: Flow, args: Sequence, manner: Manner, result: Merge): void {
  const callable = fn.callable!;
  const { facts } = op.site;
  if (!manner.direct || callable.kind !== "closure") facts.indirect = true;
  if (callable.kind === "closure") {
    if (!manner.tail) facts.callsBack = true;
    return enter(op, fn, callable, self, args, manner, result);
  }
  if (callable.kind === "bound" && manner.mode === "super")
    return op.refuse("unsupported-prototype", { name: "a bound function" });
  flowInto(op.environment.library.call(op, callable.row, self, args, manner), result);
}

function enter(
  op: Operation,
  closure: HeapObject,
  { fn, scope }: Extract<Callable, { kind: "closure" }>,
  self: Flow,
  args: Sequence,
  manner: Manner,
  result: Merge,
): void {
  const { site } = op;
  const { graph } = op.environment;
  const callee = graph.calleeAt(site, fn);
  callee.parents.add(graph.contexts[scope]);
  if (fn.self) callee.variable(fn.self).add(closure);
  if (fn.this) self.values.into(callee.variable(fn.this));
  if (fn.receiver && manner.mode === "call" && !manner.method) callee.looseReceivers.add(self.values);
  if (manner.newTarget) manner.newTarget.into(callee.newTargets);
  const labels = fn.params.map((param, index) => {
    const arg = args.at(index);
    arg.values.into(callee.variable(param));
    return arg.label;
  });
  const pass = (list: HeapObject, skipped: number): void => {
    const filled = site.once(list, () => new Map<Sequence, Join>());
    if (filled.has(args)) return filled.get(args)!.add(new Join(op.guard, self.label));
    filled.set(args, new Join(self.label));
    fill(op.under(filled.get(args)!), list, drop(op, args, skipped));
  };
  if (fn.rest) pass(listIn(op, callee, fn.rest), fn.params.length);
  if (fn.arguments) pass(listIn(op, callee, fn.arguments), 0);
  const returned = new Join();
  const { coroutine } = callee;
  graph.link(site, {
    callee,
    args: labels,
    lengths: args.lengths,
    control: self.label,
    result: returned,
    catcher: coroutine ? catcherOf(op, callee) : op.catcher,
    awaited: fn.generator ? "idle" : manner.mode === "call" && (manner.tail || manner.awaited),
    direct: manner.tail,
  });
  if (coroutine) {
    site.facts.indirect = true;
    return result.values.add(coroutine.generator ?? coroutine.promise!.object);
  }
  result.label.add(returned);
  if (manner.mode === "call") return callee.returns.into(result.values);
  callee.returns.each((value) => {
    if (!isObject(value) && value !== INERT) return;
    if (manner.mode === "new") result.values.add(value);
    else if (value === INERT) op.verdicts.guardedParents.add(fn);
    else if (!returnsOnlyThis(fn)) op.refuse("unsupported-constructor-result", {});
  });
}

/** A generator's call runs only what binds its parameters, which comes before its first statement. */
function catcherOf(op: Operation, { fn, coroutine }: Context): Link["catcher"] {
  if (!fn.generator) return coroutine!.promise;
  const [first] = fn.body;
  return first.type === "Evaluate" && first.expression.type === "Yield" ? null : op.catcher;
}

/** The analysis cannot tell `this` from an older object that the same `new` made, so this goes by the text. */
function returnsOnlyThis(fn: Fn): boolean {
  let only = true;
  nodesOf(fn).forEach((node) => {
    if (node.type === "Return" && node.value)
      only &&= node.value.type === "Variable" && node.value.binding === (fn.receiver ?? fn.this);
  });
  return only;
}

function listIn(op: Operation, callee: Context, binding: Binding): HeapObject {
  let list = callee.lists?.get(binding);
  if (!list) {
    const make = (): HeapObject =>
      binding.kind === "arguments" ? Data.arguments(op.heap) : op.heap.object("array", "Array");
    list = op.heap.pooled(binding, binding, make);
    (callee.lists ??= new Map()).set(binding, list);
    callee.variable(binding).add(list);
  }
  return list;
}

export function describe(object: HeapObject): string {
  return object.name ?? (object.kind === "data" ? "input data" : `a value of kind ${object.kind}`);
}
