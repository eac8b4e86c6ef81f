// Where `Object`'s functions and the operators throw, these answer `false`. So whether a change is made at all is data,
// and it hangs on the attributes of the target and of its prototypes.

import { isObject, type Flow } from "../heap/values.ts";
import { ownViewOf } from "../heap/views.ts";
import { Join } from "../labels/join.ts";
import { construct, constructAs } from "../operations/construction.ts";
import { flow, flowInto, only } from "../operations/flow.ts";
import { chainOf, relink } from "../operations/prototypes.ts";
import { get, shapeOf } from "../operations/reads.ts";
import { arrayOf, union } from "../operations/sequences.ts";
import { callSetters, defineOwn, remove } from "../operations/writes.ts";
import { defineBy, describeOne, keyAt, mayResize, symbolsOf } from "./descriptors.ts";
import { forward } from "./functions.ts";
import { scalar, text, type Invocation, type Row } from "./invocation.ts";
import { arrayLike } from "./list.ts";
import { lock, prototypeGetter, refuseBuiltinTarget } from "./objects.ts";
import { replacedBy, type Members, type Table } from "./row.ts";

/** The first argument, with the label of whether it lets itself be changed. */
function changed(call: Invocation, own = true): Flow {
  const target = call.arg(0);
  refuseBuiltinTarget(call.op, target);
  return flow(target.values, shapeOf(call.op, target, own));
}

/** The argument at that position, or else the target. */
function receiverAt(call: Invocation, position: number): Flow {
  const receiver = call.op.merge(call.args.count, call.arg(0).label);
  flowInto(call.arg(position), receiver);
  call.ifFewerThan(position + 1, () => flowInto(call.arg(0), receiver));
  return receiver;
}

const make: Row = (call) => {
  const { op, manner } = call;
  const args = arrayLike(call, call.arg(1));
  const callee = flow(call.arg(0).values, call.arg(0).label, call.args.count);
  const result = op.merge(callee.label, call.arg(2).label);
  const withTarget = (): void => flowInto(constructAs(op, callee, args, call.arg(2), manner.tail), result);
  call.ifFewerThan(3, () => flowInto(construct(op, callee, args, false, manner.tail), result));
  call.arg(2).values.each(() => op.site.once(result, withTarget));
  return result;
};

const defineProperty: Row = (call) => {
  const { op } = call;
  const [target, selector] = [changed(call), keyAt(call, 1)];
  const answer = new Join(target.label, defineBy(op, target, selector, call.arg(2)));
  // A fixed property takes only the value that it has.
  selector.keys.each((key) =>
    target.values.each((holder) => isObject(holder) && answer.add(ownViewOf(op.heap, holder, key).cell)),
  );
  return scalar(answer);
};

const set: Row = (call) => {
  const { op } = call;
  const [target, selector, value, receiver] = [call.arg(0), keyAt(call, 1), call.arg(2), receiverAt(call, 3)];
  const decided = new Join(selector.label, shapeOf(op, target, false), shapeOf(op, receiver, true));
  const objects = flow(receiver.values, decided);
  refuseBuiltinTarget(op, receiver);
  defineOwn(op, objects, selector, value);
  mayResize(op, objects, selector, value);
  selector.keys.each((key) =>
    target.values.each((holder) => {
      if (isObject(holder) && holder.kind !== "builtin") callSetters(op, holder, key, decided, value, receiver);
    }),
  );
  return scalar(decided);
};

const setPrototypeOf: Row = (call) => {
  const { op } = call;
  const target = changed(call);
  // It fails on a cycle, and succeeds with the prototype that is there already.
  const decided = new Join(target.label, chainOf(op, target), chainOf(op, call.arg(1)));
  relink(op, flow(target.values, decided), call.arg(1));
  return scalar(decided);
};

const members: Members = {
  apply: (call) => forward(call, call.arg(0), call.arg(1), arrayLike(call, call.arg(2))),
  construct: make,
  defineProperty: replacedBy("reflectDefine", defineProperty),
  deleteProperty: replacedBy("reflectDelete", (call) => {
    const [target, selector] = [changed(call), keyAt(call, 1)];
    remove(call.op, target, selector);
    return scalar(target.label, selector.label);
  }),
  get: replacedBy("reflectGet", (call) => {
    const receiver = receiverAt(call, 2);
    const target = flow(call.arg(0).values, receiver.label);
    return get(call.op, target, keyAt(call, 1), { reflected: true, receiver });
  }),
  getOwnPropertyDescriptor: replacedBy("reflectDescriptor", describeOne),
  getPrototypeOf: prototypeGetter("reflectPrototype"),
  has: (call) => scalar(shapeOf(call.op, call.arg(0), false), call.convert(call.arg(1))),
  isExtensible: (call) => scalar(shapeOf(call.op, call.arg(0), true)),
  ownKeys: replacedBy("reflectKeys", (call) => {
    const symbols = symbolsOf(call.op, call.arg(0));
    return only(arrayOf(call.op, union(call.op, [text(), symbols]), symbols.label));
  }),
  preventExtensions: replacedBy("reflectPrevent", (call) => scalar(lock(call).label)),
  set: replacedBy("reflectSet", set),
  setPrototypeOf: replacedBy("reflectRelink", setPrototypeOf),
};

export const reflect: Table = { Reflect: { members } };
