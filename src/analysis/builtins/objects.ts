import { Join } from "../cell.ts";
import { ELEMENTS, OTHERS, UNNAMED_ELEMENTS, UNNAMED_OTHERS } from "../heap/keys.ts";
import { isObject, type Flow } from "../heap/values.ts";
import { viewOf } from "../heap/views.ts";
import { describe, inheritFrom } from "../operations/calls.ts";
import { toPrimitive } from "../operations/conversions.ts";
import { eachEntry, nameAlike, ownValues } from "../operations/entries.ts";
import { flow, only } from "../operations/operation.ts";
import { computed, get, invoke, named, shapeOf } from "../operations/reads.ts";
import { arrayOf, listOf, tupleOf } from "../operations/sequences.ts";
import { put } from "../operations/writes.ts";
import { pairsOf } from "./collections.ts";
import { scalar, test, text, type Invocation } from "./invocation.ts";
import { all, classOf, type Members, type Row, type Table } from "./row.ts";

const ownShape = (call: Invocation, object: Flow = call.arg(0)): Flow["label"] => shapeOf(call.op, object, true);

/** Guards stop a change to a built-in at run time. This refuses one that could be nothing else. */
export function refuseBuiltinTarget(op: Invocation["op"], target: Flow): void {
  op.world.verdicts.push(() => {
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
      viewOf(op.world, object, OTHERS).special.each(({ kind }) => kind === "set" && op.site.once(value, assignAny));
    });
  });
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

const create: Row = (call) => {
  const object = call.op.allocate("object");
  inheritFrom(call.op, object, call.arg(0).values);
  call
    .arg(1)
    .values.each(
      (value) => isObject(value) && call.op.refuse("unsupported-member", { name: "Object.create with properties" }),
    );
  return only(object, call.arg(0).label);
};

const getPrototypeOf: Row = (call) => {
  const { builtins } = call.op.world;
  const result = call.op.basin(call.arg(0).label);
  call.arg(0).values.each((value) => {
    if (!isObject(value)) return builtins.prototypesOf(value).forEach((prototype) => result.values.add(prototype));
    value.prototypes.into(result.values);
    // One entry of the table may stand for a chain of built-ins, as for typed arrays and iterators.
    if (value.kind === "builtin") result.values.add(value);
    if (value.kind === "builtin" && value.callable) result.values.add(builtins.named("TypedArray"));
  });
  return result;
};

const make: Row = (call) => {
  call.args.lengths.each(
    (length) => length > 0 && call.op.refuse("unsupported-construct", { name: "Object with an argument" }),
  );
  return only(call.op.allocate("object", "Object"));
};

const statics: Members = {
  ...all("keys getOwnPropertyNames", (call) => only(arrayOf(call.op, text(), ownShape(call)))),
  values: (call) => only(arrayOf(call.op, ownValues(call.op, call.arg(0)), ownShape(call))),
  entries: (call) => {
    const shape = ownShape(call);
    return only(arrayOf(call.op, only(tupleOf(call.op, [text(shape), ownValues(call.op, call.arg(0))])), shape));
  },
  fromEntries,
  assign: { kind: "function", row: assign, standIn: "assignSafely" },
  ...Object.fromEntries(
    ["freeze", "seal", "preventExtensions"].map((name) => [
      name,
      { kind: "function", row: lock, standIn: `${name}Safely` },
    ]),
  ),
  ...all("isFrozen isSealed isExtensible", (call) => scalar(ownShape(call))),
  hasOwn: (call) => scalar(ownShape(call), call.convert(call.arg(1))),
  is: test,
  create,
  getPrototypeOf,
};

const methods: Members = {
  ...all("hasOwnProperty propertyIsEnumerable", (call) => scalar(ownShape(call, call.self), call.converted())),
  isPrototypeOf: test,
  toString: (call: Invocation) => text(get(call.op, call.self, named(Symbol.toStringTag)).label),
  toLocaleString: (call: Invocation) => invoke(call.op, call.self, "toString", listOf(call.op, [])),
  valueOf: (call: Invocation) => call.self,
};

export const objects: Table = classOf("Object", make, statics, methods);
