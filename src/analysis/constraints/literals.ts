import type { ArrayLiteral, Fn, ObjectLiteral, Property, RegExpLiteral } from "../../core/tree.ts";
import { newRegExp } from "../builtins/regexps.ts";
import type { Heap } from "../heap/heap.ts";
import { constantKey, ELEMENTS, TUPLE_SLOTS, UNNAMED_ELEMENTS, type FieldKey } from "../heap/keys.ts";
import { methodKeys } from "../heap/methods.ts";
import type { Field, HeapObject, Value, Values } from "../heap/object.ts";
import { isObject, STRING, type Flow } from "../heap/values.ts";
import { spreadInto } from "../operations/entries.ts";
import { only } from "../operations/flow.ts";
import { iterate } from "../operations/iteration.ts";
import type { Operation } from "../operations/operation.ts";
import { fill } from "../operations/sequences.ts";
import { SetVar } from "../solver/set.ts";
import { selectorOf } from "./members.ts";
import type { Visitor } from "./visitor.ts";

export function regExpValues(v: Visitor, node: RegExpLiteral): Values {
  return v.perform(node, node.at, (op) => only(newRegExp(op, node.flags)));
}

/** Both arrays are frozen, so one object can stand for the two. */
export function templateStringsValues(v: Visitor): Values {
  const strings = v.heap.object("array", "Array");
  strings.field(ELEMENTS).values.add(STRING);
  strings.field("raw").values.add(strings);
  return SetVar.of<Value>(strings);
}

const OF_FUNCTION = new Set(["prototype"]);
const OF_PROTOTYPE = new Set(["constructor"]);

export function closureOf(v: Visitor, fn: Fn): HeapObject {
  const { heap } = v;
  // A class may also inherit from its parent.
  const closure = heap.object("function", fn.kind === "constructor" ? undefined : "Function");
  if (fn.kind === "constructor") closure.prototypes.add(heap.realm.named("Function.prototype"));
  closure.callable = { kind: "closure", fn, scope: v.context.id };
  if (fn.kind === "function") {
    // Few functions are used as constructors, so the prototype is made when something asks for it.
    closure.fixed = OF_FUNCTION;
    closure.prepare = ({ key }) => key === "prototype" && addPrototype(closure, prototypeFor(heap, fn));
  }
  return closure;
}

/** A function that has no use for `this` is hardly a class, so a coarse analysis need not keep its prototype apart. */
function prototypeFor(heap: Heap, fn: Fn): HeapObject {
  const make = (): HeapObject => heap.object("object", "Object");
  return heap.pooled(fn, fn.this ? fn : prototypeFor, make);
}

export function addPrototype(maker: HeapObject, prototype: HeapObject): void {
  prototype.fixed = OF_PROTOTYPE;
  prototype.field("constructor").values.add(maker);
  maker.field("prototype").values.add(prototype);
}

export function arrayValues(v: Visitor, node: ArrayLiteral): Values {
  const op = v.operation(node, node.at);
  const array = op.allocate("array", "Array");
  const fixed = new Set<FieldKey>();
  if (!array.isPool) array.fixed = fixed;
  let shifted = false;
  node.elements.forEach((element, index) => {
    if (element?.type === "Spread") {
      const source = v.operand(element.argument, 0);
      const spread = v.operation(element, element.at);
      const items = iterate(spread, source);
      if (index === 0 && node.elements.length === 1) return void fill(spread, array, items);
      shifted = true;
      spread.raise(items.count, array.shape);
      spread.store(array.field(ELEMENTS), items.from(0));
    } else if (element) {
      const key = shifted ? ELEMENTS : index < TUPLE_SLOTS ? String(index) : UNNAMED_ELEMENTS;
      if (typeof key === "string") fixed.add(key);
      op.store(array.field(key), v.operand(element, index));
    }
  });
  return SetVar.of<Value>(array);
}

export function objectValues(v: Visitor, node: ObjectLiteral): Values {
  const op = v.operation(node, node.at);
  const properties = node.properties.filter((part) => part.type === "Property");
  const object = op.allocate("object", node.bare ? undefined : "Object", sortOf(node));
  if (node.owner) v.context.variable(node).add(object);
  object.hasAccessors = properties.some(isAccessor);
  object.fixed = fixedKeys(properties);
  const lastSpread = node.properties.findLastIndex(({ type }) => type === "Spread");
  object.methods = methodKeys(node.properties.slice(lastSpread + 1).filter((part) => part.type === "Property"));
  node.properties.forEach((part, index) => {
    if (part.type === "Spread") {
      const source = v.operand(part.argument, 0);
      const replaced = fixedKeys(node.properties.slice(index).filter((later) => later.type === "Property"));
      return spreadInto(v.operation(part, part.at), object, source, replaced, true);
    }
    const selector = selectorOf(v, op, part.key, 2 * index);
    const value = v.operand(part.value, 2 * index + 1);
    op.raise(selector.label, object.shape);
    selector.keys.each((key) => {
      define(op, object.field(key), part.kind, value);
      op.raise(selector.label, object.field(key).cell);
    });
  });
  return SetVar.of<Value>(object);
}

/** Literals that have the same names, and nothing else, start alike. */
function sortOf({ properties, bare }: ObjectLiteral): string | undefined {
  const names = properties.map(
    (part) => part.type === "Property" && part.kind === "init" && "name" in part.key && part.key.name,
  );
  return names.includes(false) ? undefined : JSON.stringify([bare, ...names.sort()]);
}

export const isAccessor = ({ kind }: { kind: Property["kind"] }): boolean => kind === "get" || kind === "set";

export function fixedKeys(members: Pick<Property, "key">[]): Set<FieldKey> {
  const keys = members.map(({ key }) => constantKey(key));
  return new Set(keys.filter((key): key is FieldKey => key !== undefined && key !== ELEMENTS));
}

export function define(op: Operation, field: Field, kind: Property["kind"], value: Flow): void {
  if (kind !== "get" && kind !== "set") return op.store(field, value);
  value.values.each((fn) => isObject(fn) && field.accessors!.add({ kind, fn }));
}
