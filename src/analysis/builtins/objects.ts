import { ELEMENTS, OTHERS, UNNAMED_ELEMENTS, UNNAMED_OTHERS } from "../heap/keys.ts";
import { INERT, isCallable, isObject, type Flow } from "../heap/values.ts";
import { viewOf } from "../heap/views.ts";
import { Join } from "../labels/join.ts";
import { describe, inheritFrom, isPlainPrototype } from "../operations/calls.ts";
import { toPrimitive } from "../operations/conversions.ts";
import { eachEntry, nameAlike, ownValues } from "../operations/entries.ts";
import { flow, only } from "../operations/flow.ts";
import { computed, get, invoke, named, shapeOf } from "../operations/reads.ts";
import { arrayOf, NO_ARGUMENTS, tupleOf } from "../operations/sequences.ts";
import { put } from "../operations/writes.ts";
import { groupsOf, pairsOf } from "./collections.ts";
import { scalar, tagged, test, text, type Invocation, type Row } from "./invocation.ts";
import { all, classOf, type Members, type Table } from "./row.ts";

const ownShape = (call: Invocation, object: Flow = call.arg(0)): Flow["label"] => shapeOf(call.op, object, true);

/** Guards stop a change to a built-in at run time. This refuses one that could be nothing else. */
export function refuseBuiltinTarget(op: Invocation["op"], target: Flow): void {
  op.verdicts.defer(() => {
    const { items } = target.values;
    const [first] = items;
    if (first?.kind === "builtin" && items.every(({ kind }) => kind === "builtin")) {
      op.refuse("builtin-change", { name: describe(first) });
    }
  });
}

const assign: Row = (call) => {
  const { op } = call;
  const [target, sources] = [call.arg(0), call.args.from(1)];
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

/** Only data properties: accessors must be known when their object is made. */
const defineProperty: Row = (call) => {
  const { op } = call;
  const [target, descriptor] = [call.arg(0), call.arg(2)];
  const read = (name: string): Flow => get(op, descriptor, named(name));
  const refuse = (): void => op.refuse("unsupported-member", { name: "Object.defineProperty with an accessor" });
  for (const name of ["get", "set"]) read(name).values.each((value) => isCallable(value) && refuse());
  const { keys, label } = computed(op, toPrimitive(op, call.arg(1)));
  const attributes = ["enumerable", "configurable", "writable"].map((name) => read(name).label);
  const where = new Join(target.label, label, shapeOf(op, descriptor, false), ...attributes);
  refuseBuiltinTarget(op, target);
  put(op, target, { keys, label: where }, read("value"), false);
  target.values.each((object) => isObject(object) && op.raise(where, object.shape));
  return target;
};

const lock: Row = (call) => {
  const target = call.arg(0);
  refuseBuiltinTarget(call.op, target);
  target.values.each((object) => isObject(object) && call.op.raise(target.label, object.shape));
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
  const object = op.allocate("object");
  const { values, label } = call.arg(0);
  // `Object.create(Object.getPrototypeOf(value))` may meet any built-in prototype, so the replacement stops those.
  const allowed = op.heap.values();
  values.each((value) => (value.kind !== "builtin" || isPlainPrototype(value)) && allowed.add(value));
  inheritFrom(op, object, allowed);
  op.verdicts.defer(() => {
    const [first] = values.items;
    if (first?.kind === "builtin" && allowed.items.length === 0)
      op.refuse("unsupported-prototype", { name: describe(first) });
  });
  const refuse = (): void => op.refuse("unsupported-member", { name: "Object.create with properties" });
  call.arg(1).values.each((value) => isObject(value) && refuse());
  return only(object, label);
};

const getPrototypeOf: Row = (call) => {
  const { realm } = call.op.heap;
  const result = call.op.merge(call.arg(0).label);
  call.arg(0).values.each((value) => {
    if (value === INERT) {
      call.op.verdicts.demanded.add("getPrototypeOfSafely");
      result.values.add(INERT);
    }
    if (!isObject(value)) return realm.prototypesOf(value).forEach((prototype) => result.values.add(prototype));
    value.prototypes.into(result.values);
    // One entry of the table may stand for a chain of built-ins, as for typed arrays and iterators.
    if (value.kind === "builtin") result.values.add(value);
    if (value.kind === "builtin" && value.callable) result.values.add(realm.named("TypedArray"));
  });
  return result;
};

const make: Row = (call) => {
  const given = call.arg(0);
  const result = call.op.merge(given.label);
  call.mayWrap(given);
  given.values.each((value) => (isObject(value) || value === INERT) && result.values.add(value));
  result.values.add(call.op.allocate("object", "Object"));
  return result;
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
  defineProperty: { kind: "function", row: defineProperty, replacement: { name: "definePropertySafely" } },
  assign: { kind: "function", row: assign, replacement: { name: "assignSafely" } },
  ...Object.fromEntries(
    ["freeze", "seal", "preventExtensions"].map((name) => [
      name,
      { kind: "function", row: lock, replacement: { name: `${name}Safely` } },
    ]),
  ),
  ...all("isFrozen isSealed isExtensible", (call) => scalar(ownShape(call))),
  hasOwn: (call) => scalar(ownShape(call), call.convert(call.arg(1))),
  is: test,
  create: { kind: "function", row: create, replacement: { name: "createSafely" } },
  getPrototypeOf: {
    kind: "function",
    row: getPrototypeOf,
    replacement: { name: "getPrototypeOfSafely", onDemand: true },
  },
};

const methods: Members = {
  ...all("hasOwnProperty propertyIsEnumerable", (call) => scalar(ownShape(call, call.self), call.converted())),
  isPrototypeOf: test,
  toString: tagged,
  toLocaleString: (call: Invocation) => invoke(call.op, call.self, "toString", NO_ARGUMENTS),
  valueOf: (call: Invocation) => call.sameObject(),
};

export const objects: Table = classOf("Object", make, statics, methods);
