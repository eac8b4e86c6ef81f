import { TUPLE_SLOTS } from "../heap/keys.ts";
import { isCallable, SCALARS, STRINGS, type Flow } from "../heap/values.ts";
import { Join } from "../labels/join.ts";
import { call as callWith } from "../operations/calls.ts";
import { flow, only, type Sequence } from "../operations/flow.ts";
import { elementsOf } from "../operations/iteration.ts";
import { get, named } from "../operations/reads.ts";
import { Alternatives, drop, fill, jumble, NO_ARGUMENTS, prepend } from "../operations/sequences.ts";
import type { Invocation, Row } from "./invocation.ts";
import { arrayLike } from "./list.ts";
import { constant, type Table } from "./row.ts";

const BOUND_TARGET = Symbol("bound target");
const BOUND_THIS = Symbol("bound this");
const BOUND_ARGUMENTS = Symbol("bound arguments");

const forward = (call: Invocation, target: Flow, self: Flow, args: Sequence): Flow =>
  callWith(call.op, target, self, args, { mode: "call", tail: call.manner.tail, direct: false });

const bind: Row = (binding) => {
  const { op } = binding;
  const bound = op.allocate("function");
  // It inherits from whatever the target does, as a subclass does from its parent.
  bound.prototypes.add(op.heap.realm.named("Function.prototype"));
  binding.self.values.each((target) => {
    if (!isCallable(target)) return;
    target.prototypes.into(bound.prototypes);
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
    return forward(call, target, self, args);
  };
  bound.callable = { kind: "bound", row };
  // It takes its name and length from the target.
  const described = ["name", "length"].map((key) => get(op, binding.self, named(key)).label);
  return only(bound, new Join(...described, given.count));
};

const apply: Row = (call) => {
  const args = arrayLike(call, call.arg(1));
  // The list may always be `undefined`, which the analysis does not follow.
  args.add(NO_ARGUMENTS);
  return forward(call, call.self, call.arg(0), args);
};

export const functions: Table = {
  "Function.prototype": {
    members: {
      call: (call) => forward(call, call.self, call.arg(0), drop(call.op, call.args, 1)),
      apply,
      bind,
      name: constant(STRINGS),
      length: constant(SCALARS),
    },
  },
};
