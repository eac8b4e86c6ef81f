import { INERT, isCallable, isObject, type Flow } from "../heap/values.ts";
import { BOTTOM, Join, type Source } from "../labels/join.ts";
import { describe } from "../operations/calls.ts";
import { flow, flowInto, NO_FLOW, only } from "../operations/flow.ts";
import { iterate, iteratorOver } from "../operations/iteration.ts";
import { invoke } from "../operations/reads.ts";
import { arrayOf, fill, listOf, NO_ARGUMENTS, union } from "../operations/sequences.ts";
import { INDEX, scalar, tagged, test, text, type Invocation, type Row } from "./invocation.ts";
import { flattenInto, gathered, List, spreadByChoice, type Family } from "./list.ts";
import { all, classOf, type Members, type Table } from "./row.ts";
import { bySpecies, madeBy } from "./species.ts";

/** `this` for a callback that takes it at that position. Few do, and so few need a box for a string. */
function selfAt(call: Invocation, position: number): Flow {
  const self = call.op.merge(call.self.label);
  call.self.values.each((value) => (isObject(value) || value === INERT) && self.values.add(value));
  call.arg(0).values.each((callback) => {
    if (!isCallable(callback)) return;
    const fn = callback.callable!.kind === "closure" ? callback.callable!.fn : undefined;
    if (!fn || fn.params.length > position || fn.rest || fn.arguments) call.object.values.into(self.values);
  });
  return self;
}

/** Calls the first argument on each item. With `stops`, what it answers decides whether it is called again. */
function visit(call: Invocation, list: List, stops: boolean): Flow {
  const times = new Join(list.length);
  const answer = call.callback(call.arg(0), [list.items, INDEX, selfAt(call, 2)], times, call.arg(1));
  if (stops) times.add(answer.label);
  return answer;
}

const onList =
  (row: (list: List, call: Invocation) => Flow): Row =>
  (call) =>
    row(new List(call), call);

/** The label of the order that a sort finds. */
function order(list: List, call: Invocation): Join {
  const label = new Join(list.items.label, call.arg(0).label);
  label.add(call.convert(call.callback(call.arg(0), [list.items, list.items], label)));
  if (!call.isWrittenFunction(0)) label.add(call.convert(list.items));
  return label;
}

const reduce = onList((list, call) => {
  const total = call.op.merge(list.length, call.args.count);
  flowInto(call.arg(1), total);
  call.ifFewerThan(2, () => {
    flowInto(list.items, total);
    call.throws(new Join(list.length, call.args.count, call.arg(0).label), "TypeError");
  });
  flowInto(
    call.callback(call.arg(0), [total, list.items, INDEX, selfAt(call, 3)], new Join(list.length, call.args.count)),
    total,
  );
  return total;
});

export const iterating =
  (yields: "keys" | "values" | "entries", kind: "array" | "map" | "set"): Row =>
  (call) => {
    const collections = call.op.merge(call.self.label);
    call.self.values.each((value) => {
      if (value.kind === kind || value.kind === "data" || (kind === "array" && value.kind === "typed")) {
        collections.values.add(value);
      } else if (kind === "array" && (value.kind === "string" || value === INERT)) {
        collections.values.add(call.op.site.once(collections, () => arrayOf(call.op, text(), BOTTOM)));
      } else if (kind === "array" && (value.kind === "map" || value.kind === "set" || value.kind === "builtin")) {
        call.op.refuse("unsupported-receiver", { name: describe(value) });
      } else if (kind === "array" && isObject(value)) {
        collections.values.add(value);
      }
    });
    return iteratorOver(call.op, collections, yields);
  };

/** The methods that make a new list, as one family has them. */
export const copyingMethods = (family: Family): Members => ({
  map: onList((list, call) => {
    const mapped = visit(call, list, false);
    return list.derive(family, mapped, list.length, mapped);
  }),
  filter: onList((list, call) =>
    list.derive(family, list.items, new Join(list.length, visit(call, list, false).label)),
  ),
  slice: onList((list, call) => list.derive(family, list.items, new Join(list.length, call.converted()))),
  toReversed: onList((list) => list.copy(family, list.items, list.length)),
  toSorted: onList((list, call) => list.copy(family, flow(list.items.values, order(list, call)), list.length)),
  with: onList((list, call) => {
    const index = call.convert(call.arg(0));
    call.throws(new Join(index, list.length), "RangeError");
    const { values, label } = union(call.op, [list.items, call.arg(1)]);
    return list.copy(family, flow(values, label, index), list.length, call.arg(1));
  }),
});

/** The methods that arrays and typed arrays share. */
export const listMethods: Members = {
  at: onList((list, call) => flow(list.items.values, list.items.label, call.converted())),
  ...all(
    "includes indexOf lastIndexOf",
    onList((list, call) => scalar(list.items.label, call.arg(0).label, call.converted(1))),
  ),
  join: onList((list, call) => text(call.convert(list.items), call.converted())),
  // With no `join` to call, it gives the object's tag.
  toString: (call: Invocation) => union(call.op, [invoke(call.op, call.self, "join", NO_ARGUMENTS), tagged(call)]),
  toLocaleString: onList((list, call) => {
    const args = listOf(call.op, [call.arg(0), call.arg(1)]);
    return text(call.convert(invoke(call.op, list.items, "toLocaleString", args)));
  }),
  forEach: onList((list, call) => (visit(call, list, false), NO_FLOW)),
  ...all(
    "some every findIndex findLastIndex",
    onList((list, call) => scalar(list.length, visit(call, list, true).label)),
  ),
  ...all(
    "find findLast",
    onList((list, call) => flow(list.items.values, list.items.label, visit(call, list, true).label)),
  ),
  ...all("reduce reduceRight", reduce),
  sort: onList((list, call) => (list.rearrange(order(list, call)), call.object)),
  reverse: onList((list, call) => (list.rearrange(), call.object)),
  copyWithin: onList((list, call) => {
    const range = call.converted();
    list.rearrange(range);
    // Holes move with the items.
    call.self.values.each((value) => value.kind !== "typed" && call.op.site.once(list, () => list.resize(range)));
    return call.object;
  }),
  fill: onList((list, call) => (list.write(call.arg(0), call.converted(1)), call.object)),
  keys: iterating("keys", "array"),
  entries: iterating("entries", "array"),
  ...all("values @@iterator", iterating("values", "array")),
};

const push =
  (shifts: boolean): Row =>
  (call) => {
    const list = new List(call);
    if (shifts) list.rearrange(call.args.count);
    list.append(call.args.from(0), call.args.count);
    return scalar(list.length, call.args.count);
  };

const take = (shifts: boolean): Row =>
  onList((list) => {
    if (shifts) list.rearrange();
    list.resize();
    return list.items;
  });

/** The label of where a splice cuts, and of how much it puts in. */
const cut = (call: Invocation): Join => new Join(call.convert(call.arg(0)), call.convert(call.arg(1)), call.args.count);

/** Flattens one level, or (where `depth` may be given) any number. */
function flattened(call: Invocation, items: Flow, count: Join, depth: boolean, concatenates = false): Flow {
  const result = call.op.merge(count);
  const inner = flattenInto(call, items, result, count);
  if (concatenates) spreadByChoice(call, items, result, count);
  flowInto(inner, result);
  if (depth) {
    call.args.lengths.each((length) => {
      if (length === 0) return;
      call.op.site.once(result, () => {
        const deeper = call.op.merge();
        for (const level of [items, inner]) flowInto(level, deeper);
        flowInto(flattenInto(call, deeper, result, count), deeper);
        flowInto(deeper, result);
      });
    });
  }
  return listLike(call, result, count);
}

const listLike = (call: Invocation, item: Flow, count: Source): Flow =>
  union(call.op, [only(arrayOf(call.op, item, count)), bySpecies(call, item, count)]);

const methods: Members = {
  ...listMethods,
  ...copyingMethods("array"),
  push: push(false),
  unshift: push(true),
  pop: take(false),
  shift: take(true),
  splice: onList((list, call) => {
    const where = cut(call);
    list.rearrange(where);
    list.append(call.args.from(2), where);
    return listLike(call, list.items, new Join(list.length, where));
  }),
  toSpliced: onList((list, call) =>
    only(arrayOf(call.op, union(call.op, [list.items, call.args.from(2)]), new Join(list.length, cut(call)))),
  ),
  concat: (call) =>
    flattened(call, union(call.op, [call.object, call.args.from(0)]), new Join(call.args.count), false, true),
  flat: onList((list, call) => flattened(call, list.items, new Join(list.length, call.converted()), true)),
  flatMap: onList((list, call) => flattened(call, visit(call, list, false), new Join(list.length), false)),
};

const make: Row = (call) =>
  call.instance("array", "Array", (array) => {
    fill(call.op, array, call.args);
    call.args.lengths.each((length) => {
      if (length !== 1) return;
      call.op.raise(call.arg(0).label, array.shape);
      call.throws(new Join(call.arg(0).label, call.args.count), "RangeError");
    });
  });

/** `from` and `of` construct their `this`, if it can be. */
function byThis(call: Invocation, item: Flow, count: Source, ifAny?: () => void): Flow {
  const makers = call.op.merge(call.self.label);
  call.self.values.each((maker) => isCallable(maker) && maker.name !== "Array" && makers.values.add(maker));
  return madeBy(call, makers, item, count, ifAny);
}

const statics: Members = {
  isArray: test,
  of: (call) => {
    const array = fill(call.op, call.op.allocate("array", "Array"), call.args);
    return union(call.op, [only(array), byThis(call, call.args.from(0), call.args.count)]);
  },
  from: (call) => {
    const { item, count } = gathered(call, true);
    // What another constructor makes may refuse an item, which closes the iterator.
    const made = byThis(call, item, count, () => iterate(call.op, call.arg(0), "`from` of another class"));
    return union(call.op, [only(arrayOf(call.op, item, count)), made]);
  },
};

export const arrays: Table = classOf("Array", make, statics, methods);
