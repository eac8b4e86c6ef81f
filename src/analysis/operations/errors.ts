import type { Heap } from "../heap/heap.ts";
import { HeapObject, type Value, type Values } from "../heap/object.ts";
import { isObject, SCALAR, STRING } from "../heap/values.ts";
import type { Verdicts } from "./verdicts.ts";

export function isError(object: HeapObject): boolean {
  const chain = new Set([object]);
  for (const link of chain) for (const above of link.prototypes.items) if (isObject(above)) chain.add(above);
  return [...chain].some(({ name }) => name === "Error.prototype");
}

const CLASSES = ["Error", "TypeError", "RangeError", "SyntaxError", "URIError", "ReferenceError"];

/** An error that the runtime builds, of any name and message. */
export function newError(heap: Heap): HeapObject {
  const error = new HeapObject(heap, "object", heap.realm.prototypesFor(...CLASSES));
  for (const key of ["name", "message"]) error.field(key).values.add(STRING);
  return error;
}

/** Gives a handler any error of the engine's. Its label is the handler's own. */
export function receiveMishaps(heap: Heap, verdicts: Verdicts, caught: Values): Values {
  const error = newError(heap);
  for (const value of [STRING, SCALAR]) error.field("code").values.add(value);
  caught.add(error);
  // Any error's name and message are unknown strings already.
  const mayBeKey = (value: Value): boolean =>
    !isObject(value) ||
    !isError(value) ||
    (value.natives !== error.natives && !!value.fields.get("code")?.values.items.length);
  verdicts.defer(() => (verdicts.blursHandler ||= caught.items.some(mayBeKey)));
  return caught;
}
