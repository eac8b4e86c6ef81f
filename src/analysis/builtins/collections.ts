// A Map's or a Set's shape is raised by its keys, since equal keys collapse. Its values have a cell of their own.

import { KEYS, VALUES } from "../heap/keys.ts";
import type { HeapObject } from "../heap/object.ts";
import { isObject, type Flow } from "../heap/values.ts";
import { Join, type Source } from "../labels/join.ts";
import { flow, flowInto, only } from "../operations/flow.ts";
import { itemsOf, iterate, stepThrough } from "../operations/iteration.ts";
import type { Operation } from "../operations/operation.ts";
import { get, invoke, named } from "../operations/reads.ts";
import { arrayOf, listOf, NO_ARGUMENTS, union } from "../operations/sequences.ts";
import { iterating } from "./arrays.ts";
import { INDEX, scalar, type Invocation, type Row } from "./invocation.ts";
import { all, classOf, getter, type Member, type Members, type Table } from "./row.ts";

type Collection = "map" | "set";

function insert(op: Operation, collection: HeapObject, key: Flow, value?: Flow): void {
  op.store(collection.field(KEYS), key);
  op.raise(key.label, collection.shape);
  if (value) op.store(collection.field(VALUES), value);
}

/** The keys and values of the pairs that an iterable gives. */
export function pairsOf(call: Invocation, operation: string): { key: Flow; value: Flow } {
  const pairs = iterate(call.op, call.arg(0), operation);
  const [key, value] = ["0", "1"].map((slot) => get(call.op, pairs.from(0), named(slot)));
  return { key: flow(key.values, key.label, pairs.count), value };
}

/** Sorts the items of an iterable into arrays, by the keys that a callback gives. */
export function groupsOf(
  call: Invocation,
  operation: string,
  toKey: (given: Flow) => Flow,
): { key: Flow; group: Flow } {
  const items = iterate(call.op, call.arg(0), operation);
  const key = toKey(call.callback(call.arg(1), [items.from(0), INDEX], items.count));
  return { key, group: only(arrayOf(call.op, items.from(0), key.label), key.label) };
}

const groupBy: Row = (call) => {
  const map = call.op.allocate("map", "Map");
  const { key, group } = groupsOf(call, "Map.groupBy", (given) => given);
  insert(call.op, map, key, group);
  return only(map);
};

/** A subclass is filled through its own method, once for each item. */
function fillHeir({ op }: Invocation, heir: HeapObject, method: string, args: Flow[], count: Source): void {
  invoke(op, only(heir, count), method, listOf(op, args));
}

const makeMap =
  (name: string): Row =>
  (call) => {
    const { key, value } = pairsOf(call, `new ${name}`);
    return call.instance("map", name, (map) =>
      map.heir ? fillHeir(call, map, "set", [key, value], key.label) : insert(call.op, map, key, value),
    );
  };

const makeSet =
  (name: string): Row =>
  (call) => {
    const mayFail = name === "WeakSet" || call.manner.mode === "super";
    const members = iterate(call.op, call.arg(0), mayFail ? `new ${name}` : undefined);
    const member = flow(members.from(0).values, members.from(0).label, members.count);
    return call.instance("set", name, (set) =>
      set.heir ? fillHeir(call, set, "add", [member], members.count) : insert(call.op, set, member),
    );
  };

function lookups(kind: Collection): Members {
  const has: Row = (call) => scalar(call.read(kind).label, call.arg(0).label);
  const add: Row = (call) => {
    call.eachSelf(kind, (self) => insert(call.op, self, call.arg(0), kind === "map" ? call.arg(1) : undefined));
    return call.self;
  };
  const removal: Row = (call) => {
    call.eachSelf(kind, (self) => call.op.raise(call.arg(0).label, self.shape));
    return has(call);
  };
  if (kind === "set") return { has, add, delete: removal };
  const read: Row = (call) => {
    const { values, label } = call.read("map", VALUES);
    return flow(values, label, has(call).label);
  };
  return { has, get: read, set: add, delete: removal };
}

export const size: Member = getter((_op, receiver) => (isObject(receiver) ? scalar(receiver.shape) : scalar()));

function traversals(kind: Collection): Members {
  return {
    size,
    clear: (call) => {
      call.eachSelf(kind, (self) => call.op.raise(call.self.label, self.shape));
      return scalar();
    },
    forEach: (call) => {
      const [keys, values] = [call.op.merge(), call.op.merge()];
      call.eachSelf(kind, (self) => {
        flowInto(itemsOf(call.op, self, "keys").from(0), keys);
        flowInto(itemsOf(call.op, self, "values").from(0), values);
      });
      call.callback(call.arg(0), [values, keys, call.self], call.read(kind).label, call.arg(1));
      return scalar();
    },
    keys: iterating("keys", kind),
    ...all(kind === "map" ? "entries @@iterator" : "entries", iterating("entries", kind)),
    ...all(kind === "map" ? "values" : "values @@iterator", iterating("values", kind)),
  };
}

/** The members of `this` and of the argument, which may be anything with `size`, `has` and `keys`. */
function combined(call: Invocation): Flow {
  const { op } = call;
  const other = call.arg(0);
  const own = call.read("set", KEYS);
  const label = new Join(call.read("set").label, own.label, call.convert(get(op, other, named("size"))));
  const asked = flow(other.values, label);
  const theirs = stepThrough(op, invoke(op, asked, "keys", NO_ARGUMENTS), label, "a method of Set");
  label.add(invoke(op, asked, "has", listOf(op, [own])).label);
  label.add(theirs.from(0).label);
  return flow(union(op, [own, theirs.from(0)]).values, label);
}

const algebra: Members = {
  ...all("union intersection difference symmetricDifference", (call) => {
    const set = call.op.allocate("set", "Set");
    insert(call.op, set, combined(call));
    return only(set);
  }),
  ...all("isSubsetOf isSupersetOf isDisjointFrom", (call) => scalar(combined(call).label)),
};

export const collections: Table = {
  ...classOf("Map", makeMap("Map"), { groupBy }, { ...lookups("map"), ...traversals("map") }),
  ...classOf("Set", makeSet("Set"), {}, { ...lookups("set"), ...traversals("set"), ...algebra }),
  ...classOf("WeakMap", makeMap("WeakMap"), {}, lookups("map")),
  ...classOf("WeakSet", makeSet("WeakSet"), {}, lookups("set")),
};
