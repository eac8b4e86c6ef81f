import { Data } from "../heap/data.ts";
import { ELEMENTS, isElement, OTHERS, STATE } from "../heap/keys.ts";
import { ifMayLack } from "../heap/methods.ts";
import { needsFollowing, type HeapObject, type Value } from "../heap/object.ts";
import { INERT, isCallable, isObject, PRIMITIVES, type Flow } from "../heap/values.ts";
import { viewOf } from "../heap/views.ts";
import { Join } from "../labels/join.ts";
import { call as callWith } from "../operations/calls.ts";
import { ownValues, refuseEntries, uncoveredValues } from "../operations/entries.ts";
import { flow, flowInto, only, type Merge } from "../operations/flow.ts";
import { elementsOf } from "../operations/iteration.ts";
import type { Operation } from "../operations/operation.ts";
import { get, invoke, named } from "../operations/reads.ts";
import { Alternatives, listOf } from "../operations/sequences.ts";
import { put, remove } from "../operations/writes.ts";
import { text, type Invocation, type Row } from "./invocation.ts";
import type { Table } from "./row.ts";

/** New data of any shape, all covered by the label of the reference. */
export function anyData(op: Operation, label: Flow["label"], data: Data = Data.made(op.heap)): Merge {
  const result = op.merge(label);
  PRIMITIVES.into(result.values);
  result.values.add(data.object);
  return result;
}

const whenCallable = (call: Invocation, fn: Flow, action: () => void): void =>
  fn.values.each((value) => isCallable(value) && call.op.site.once(fn, action));

const mayUseThis = ({ callable }: HeapObject): boolean =>
  callable!.kind === "closure" ? callable!.fn.this !== undefined : callable!.kind === "native";

const parse: Row = (call) => {
  const { op } = call;
  const source = call.convert(call.arg(0));
  call.rejects(source, "SyntaxError");
  const reviver = call.arg(1);
  const result = anyData(op, new Join(source, reviver.label));
  whenCallable(call, reviver, () => {
    // The reviver may put anything anywhere, and the walk goes on into it.
    const tree = Data.made(op.heap);
    tree.shared = true;
    const reached = anyData(op, source, tree);
    flowInto(ownValues(op, reached), reached);
    // Newer engines also pass an object that holds a primitive's source text.
    const given = [text(reached.label), reached];
    const args = new Alternatives(op);
    for (const list of [given, [...given, only(tree.object, reached.label)]]) args.add(listOf(op, list));
    const revived = callWith(op, flow(reviver.values, reviver.label, reached.label), reached, args);
    for (const merged of [reached, result]) flowInto(revived, merged);
    result.values.add(tree.object);
    put(op, reached, named(OTHERS), revived, false);
    remove(op, reached, named(OTHERS));
    // Only through `this` can it get at keys that the walk has yet to read.
    reviver.values.each((fn) => {
      if (!isCallable(fn) || !mayUseThis(fn)) return;
      op.verdicts.demanded.add("parseSafely");
      op.site.once(reached, () => flowInto(uncoveredValues(op, reached), reached));
      // An array of bigints, put in the walk's way, parses the text that is revived for it.
      reached.values.each((object) => {
        if (isObject(object) && object !== tree.object && (object.kind === "typed" || object.maybeTyped))
          op.site.once(tree, () => call.rejects(reached.label, "SyntaxError"));
      });
    });
  });
  return result;
};

const stringify: Row = (call) => {
  const { op } = call;
  const replacer = call.arg(1);
  const reached = op.merge(replacer.label, call.convert(call.arg(2)));
  const key = text(reached.label);
  const add = (value: Flow): void => flowInto(value, reached);
  const opened = op.merge(reached.label);
  const open = (value: Value): void => {
    if (!isObject(value) || value.kind === "function" || value.kind === "builtin") return;
    opened.values.add(value);
  };
  // What `toJSON` or the replacer gives is written as it is, even if it has a `toJSON` itself.
  const replace = (value: Flow): void => {
    add(value);
    value.values.each(open);
  };
  add(call.arg(0));
  reached.values.each((object) => {
    if (!isObject(object)) return;
    // A function is never opened.
    if (object.kind === "builtin") return object.callable || refuseEntries(op, object);
    const self = only(object, reached.label);
    const { values, special, cell } = viewOf(op.heap, object, "toJSON");
    const customise = (): void => op.site.once(self, () => replace(invoke(op, self, "toJSON", listOf(op, [key]))));
    reached.label.add(cell);
    values.each((value) => isCallable(value) && customise());
    special.each((found) => needsFollowing(found) && customise());
    if (object.boxed) reached.label.add(call.convert(self));
    // The holes of a subclass's array show what it inherits.
    if (object.heir) add(elementsWithin(op, self));
    if (object.kind === "date" || object.kind === "url" || object.boxed) reached.label.add(object.field(STATE).cell);
    ifMayLack(object, "toJSON", () => open(object));
  });
  // A list of keys hides all other properties, so a record's listed fields can be public beside its secret ones.
  const isListed = call.manner.direct && call.manner.args?.[1]?.type === "Array";
  add(isListed ? elementsWithin(op, opened) : ownValues(op, opened, false));
  if (!isListed) add(uncoveredValues(op, opened));
  whenCallable(call, replacer, () => {
    const holder = op.allocate("object", "Object");
    op.store(holder.field(OTHERS), call.arg(0));
    opened.values.add(holder);
    PRIMITIVES.into(reached.values);
    add(ownValues(op, opened));
    replace(call.callback(replacer, [key, reached], reached.label, opened));
    opened.values.each((object) => {
      if (isObject(object)) object.removed.each((key) => isElement(key) || op.verdicts.demanded.add("stringifySafely"));
    });
  });
  replacer.values.each((list) => {
    if (list.kind !== "array" && list.kind !== "data") return;
    // A list of keys reads inherited properties too, so each must be known.
    const names = elementsOf(op, list).from(0);
    reached.label.add(names.label);
    names.values.each((name) => name !== INERT && add(listed(op, flow(opened.values, reached.label), name)));
  });
  call.throws(reached.label, "TypeError");
  return text(reached.label);
};

function elementsWithin(op: Operation, objects: Flow): Flow {
  const lists = op.merge(objects.label);
  objects.values.each((object) => isObject(object) && object.indexed && lists.values.add(object));
  return get(op, lists, named(ELEMENTS));
}

function listed(op: Operation, objects: Flow, name: Value): Flow {
  if (name.kind === "string" && name.key !== undefined) return get(op, objects, named(name.key));
  op.refuse("unsupported-member", { name: "JSON.stringify with a list of keys that are not string literals" });
  return text();
}

export const json: Table = {
  JSON: {
    members: {
      parse: { kind: "function", row: parse, replacement: { name: "parseSafely", onDemand: true } },
      stringify: { kind: "function", row: stringify, replacement: { name: "stringifySafely", onDemand: true } },
    },
  },
};
