import { BOUND_TARGET, TUPLE_SLOTS } from "../heap/keys.ts";
import { summaryOf } from "../heap/summaries.ts";
import { INERT, isCallable, SCALARS, STRINGS, type Flow } from "../heap/values.ts";
import { Join } from "../labels/join.ts";
import { call as callWith } from "../operations/calls.ts";
import { construct } from "../operations/construction.ts";
import { flow, NO_FLOW, only, type Sequence } from "../operations/flow.ts";
import { instanceOf } from "../operations/instances.ts";
import { elementsOf } from "../operations/iteration.ts";
import { linkOf } from "../operations/prototypes.ts";
import { get, named } from "../operations/reads.ts";
import { Alternatives, drop, fill, jumble, NO_ARGUMENTS, prepend } from "../operations/sequences.ts";
import { text, type Invocation, type Row } from "./invocation.ts";
import { arrayLike } from "./list.ts";
import { all, classOf, constant, type Members, type Table } from "./row.ts";

const BOUND_THIS = Symbol("bound this");
const BOUND_ARGUMENTS = Symbol("bound arguments");

export const forward = (call: Invocation, target: Flow, self: Flow, args: Sequence): Flow =>
  callWith(call.op, target, self, args, { mode: "call", tail: call.manner.tail, direct: false });

const bind: Row = (binding) => {
  const { op } = binding;
  const bound = op.allocate("function");
  // It inherits from whatever the target does, as a subclass does from its parent.
  bound.prototypes.add(op.heap.realm.named("Function.prototype"));
  const link = new Join();
  binding.self.values.each((target) => {
    if (!isCallable(target)) return;
    target.prototypes.into(bound.prototypes);
    link.add(linkOf(op, target));
    if (/(?:\d|Clamped|Typed)Array$/.test(target.name ?? "")) bound.prototypes.add(op.heap.realm.named("TypedArray"));
  });
  const given = drop(op, binding.args, 1);
  const list = fill(op, op.allocate("array", "Array"), given);
  op.store(bound.field(BOUND_TARGET), binding.self);
  op.store(bound.field(BOUND_THIS), binding.arg(0));
  bound.field(BOUND_ARGUMENTS).values.add(list);
  const row: Row = (call) => {
    const held = elementsOf(call.op, list);
    const args = new Alternatives(call.op, held.count);
    given.lengths.each((length) => {
      const first = Array.from({ length }, (_, index) => held.at(index));
      args.add(length < TUPLE_SLOTS ? prepend(call.op, first, call.args) : jumble(call.op, [held, call.args]));
    });
    const [target, self] = [BOUND_TARGET, BOUND_THIS].map((key) =>
      flow(bound.field(key).values, bound.field(key).cell),
    );
    if (call.manner.mode !== "call") return construct(call.op, target, args, false, call.manner.tail);
    return forward(call, target, self, args);
  };
  bound.callable = { kind: "bound", row };
  // It takes its name and length from the target.
  const described = ["name", "length"].map((key) => get(op, binding.self, named(key)).label);
  return only(bound, new Join(...described, given.count, link));
};

const apply: Row = (call) => {
  const args = arrayLike(call, call.arg(1));
  // The list may always be `undefined`, which the analysis does not follow.
  args.add(NO_ARGUMENTS);
  return forward(call, call.self, call.arg(0), args);
};

/** Its replacement ends the run. `new value.constructor()` may reach it only in the analysis. */
const compile: Row = ({ op }) => {
  const { facts } = op.site;
  op.verdicts.defer(
    () => facts.natives!.length === 1 && !facts.callees && op.refuseEarly("dynamic-code", { name: "Function" }),
  );
  return NO_FLOW;
};

const source: Row = ({ op, self }) => {
  self.values.each((fn) => {
    if (fn.kind === "builtin" || fn === INERT) op.verdicts.demanded.add("toStringSafely");
    // Settling must know whose text is read.
    else if (isCallable(fn)) summaryOf(op.heap, fn, "text");
  });
  return text();
};

const prototype: Members = {
  call: (call) => forward(call, call.self, call.arg(0), drop(call.op, call.args, 1)),
  apply,
  bind,
  ...all("toString", {
    kind: "function",
    row: source,
    replacement: { name: "toStringSafely", onDemand: true, optional: true },
  }),
  "@@hasInstance": (call) => instanceOf(call.op, call.arg(0), call.self),
  name: constant(STRINGS),
  length: constant(SCALARS),
};

export const functions: Table = classOf("Function", compile, {}, prototype);

functions.Function.replacement = { name: "functionSafely" };
Object.assign(functions["Function.prototype"], { row: () => NO_FLOW, parent: "Object.prototype" });
