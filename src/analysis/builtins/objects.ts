import { ELEMENTS, OTHERS, UNNAMED_ELEMENTS, UNNAMED_OTHERS } from "../heap/keys.ts";
import { INERT, isObject, type Flow } from "../heap/values.ts";
import { viewOf } from "../heap/views.ts";
import { Join } from "../labels/join.ts";
import { toObject } from "../operations/boxes.ts";
import { describe } from "../operations/calls.ts";
import { toPrimitive } from "../operations/conversions.ts";
import { eachEntry, nameAlike, ownValues } from "../operations/entries.ts";
import { flow, only } from "../operations/flow.ts";
import { chainOf, guardedPrototypes, prototypeOf, refuseCoroutines, relink } from "../operations/prototypes.ts";
import { computed, invoke, named, shapeOf } from "../operations/reads.ts";
import { arrayOf, NO_ARGUMENTS, tupleOf, union } from "../operations/sequences.ts";
import { put } from "../operations/writes.ts";
import { groupsOf, pairsOf } from "./collections.ts";
import { defineAll, defineBy, describeAll, describeOne, keyAt, symbolsOf } from "./descriptors.ts";
import { scalar, tagged, test, text, type Invocation, type Row } from "./invocation.ts";
import { all, classOf, getter, replacedBy, type Member, type Members, type Table } from "./row.ts";

const ownShape = (call: Invocation, object: Flow = call.arg(0)): Flow["label"] => shapeOf(call.op, object, true);

/** Guards stop a change to a built-in at run time. This refuses one that could be nothing else. */
export function refuseBuiltinTarget(op: Invocation["op"], target: Flow): void {
  op.verdicts.defer(() => {
    const { items } = target.values;
    const [first] = items;
    if (first?.kind === "builtin" && items.every(({ kind }) => kind === "builtin")) {
      op.refuseEarly("builtin-change", { name: describe(first) });
    }
  });
}

const assign: Row = (call) => {
  const { op } = call;
  const [target, sources] = [toObject(op, call.arg(0)), call.args.from(1)];
  const where = new Join(target.label, ownShape(call, sources), call.args.count);
  refuseBuiltinTarget(op, target);
  target.values.each((object) => {
    if (!isObject(object) || object.kind === "builtin") return;
    op.raise(where, object.shape);
    eachEntry(op, sources, (key, value, holder) => {
      const assignAny = (): void =>
        put(op, only(object, target.label), named(key === UNNAMED_ELEMENTS ? ELEMENTS : OTHERS), value, false);
      if (key !== UNNAMED_OTHERS && key !== UNNAMED_ELEMENTS)
        return put(op, only(object, target.label), named(key), value, false);
      if (object.kind !== "object") return assignAny();
      op.store(object.field(key), flow(value.values, value.label, target.label));
      nameAlike(object, holder!, key);
      viewOf(op.heap, object, OTHERS).special.each(({ kind }) => kind === "set" && op.site.once(value, assignAny));
    });
  });
  return target;
};

const defineProperty: Row = (call) => {
  refuseBuiltinTarget(call.op, call.arg(0));
  defineBy(call.op, call.arg(0), keyAt(call, 1), call.arg(2));
  return call.arg(0);
};

const defineProperties: Row = (call) => {
  refuseBuiltinTarget(call.op, call.arg(0));
  defineAll(call.op, call.arg(0), call.arg(1));
  return call.arg(0);
};

const setPrototypeOf: Row = (call) => {
  refuseBuiltinTarget(call.op, call.arg(0));
  relink(call.op, call.arg(0), call.arg(1));
  return call.arg(0);
};

export const lock: Row = (call) => {
  const target = call.arg(0);
  refuseBuiltinTarget(call.op, target);
  target.values.each((object) => {
    if (!isObject(object)) return;
    call.op.raise(target.label, object.shape);
    object.restricted.add(OTHERS);
  });
  return target;
};

const fromEntries: Row = (call) => {
  const { op } = call;
  const object = op.allocate("object", "Object");
  const { key, value } = pairsOf(call, "Object.fromEntries");
  const selector = computed(op, toPrimitive(op, key));
  op.raise(selector.label, object.shape);
  selector.keys.each((name) => op.store(object.field(name), flow(value.values, value.label, selector.label)));
  return only(object);
};

const groupBy: Row = (call) => {
  const { op } = call;
  const object = op.allocate("object");
  const { key, group } = groupsOf(call, "Object.groupBy", (given) => toPrimitive(op, given));
  const selector = computed(op, key);
  op.raise(selector.label, object.shape);
  selector.keys.each((name) => op.store(object.field(name), group));
  return only(object);
};

const create: Row = (call) => {
  const { op } = call;
  const object = op.allocate("object", undefined, create);
  guardedPrototypes(op, call.arg(0).values).into(object.prototypes);
  defineAll(op, only(object), call.arg(1));
  return only(object, call.arg(0).label);
};

/** The replacement of that name hands out a stand-in's prototype as a stand-in. */
export function prototypeGetter(name: string): Member {
  const row: Row = (call) => {
    call.arg(0).values.each((value) => value === INERT && call.op.verdicts.demanded.add(name));
    refuseCoroutines(call.op, call.arg(0).values, "The prototype of");
    return prototypeOf(call.op, call.arg(0));
  };
  return { kind: "function", row, replacement: { name, onDemand: true } };
}

const make: Row = (call) => {
  const { op } = call;
  if (call.manner.mode === "super") return call.self;
  return union(op, [toObject(op, call.arg(0)), only(op.allocate("object", "Object", make))]);
};

const statics: Members = {
  ...all("keys getOwnPropertyNames", (call) => only(arrayOf(call.op, text(), ownShape(call)))),
  values: (call) => only(arrayOf(call.op, ownValues(call.op, call.arg(0)), ownShape(call))),
  entries: (call) => {
    const shape = ownShape(call);
    return only(arrayOf(call.op, only(tupleOf(call.op, [text(shape), ownValues(call.op, call.arg(0))])), shape));
  },
  fromEntries,
  groupBy,
  defineProperty: replacedBy("definePropertySafely", defineProperty),
  defineProperties: replacedBy("definePropertiesSafely", defineProperties),
  getOwnPropertyDescriptor: replacedBy("descriptorSafely", describeOne),
  getOwnPropertyDescriptors: replacedBy("descriptorsSafely", describeAll),
  getOwnPropertySymbols: replacedBy("symbolsSafely", (call) =>
    only(arrayOf(call.op, symbolsOf(call.op, call.arg(0)), ownShape(call))),
  ),
  assign: replacedBy("assignSafely", assign),
  ...Object.fromEntries(
    ["freeze", "seal", "preventExtensions"].map((name) => [name, replacedBy(`${name}Safely`, lock)]),
  ),
  ...all("isFrozen isSealed isExtensible", (call) => scalar(ownShape(call))),
  hasOwn: (call) => scalar(ownShape(call), call.convert(call.arg(1))),
  is: test,
  create: replacedBy("createSafely", create),
  getPrototypeOf: prototypeGetter("getPrototypeOfSafely"),
  setPrototypeOf: replacedBy("setPrototypeOfSafely", setPrototypeOf),
};

const methods: Members = {
  ...all("hasOwnProperty propertyIsEnumerable", (call) => scalar(ownShape(call, call.self), call.converted())),
  isPrototypeOf: (call: Invocation) => scalar(chainOf(call.op, call.arg(0))),
  ["__proto__"]: getter((op, receiver) => prototypeOf(op, only(receiver))),
  toString: tagged,
  toLocaleString: (call: Invocation) => invoke(call.op, call.self, "toString", NO_ARGUMENTS),
  valueOf: (call: Invocation) => call.object,
};

export const objects: Table = classOf("Object", make, statics, methods);
