import { HeapObject, type Value, type Values } from "../heap/object.ts";
import { isObject, SCALAR, STRING } from "../heap/values.ts";
import type { Visitor } from "./visitor.ts";

export function isError(object: HeapObject): boolean {
  const chain = new Set([object]);
  for (const link of chain) for (const above of link.prototypes.items) if (isObject(above)) chain.add(above);
  return [...chain].some(({ name }) => name === "Error.prototype");
}

const MISUSE_CLASSES = ["Error", "TypeError", "RangeError", "SyntaxError", "URIError"];

/** Gives a `catch` the error of any misused built-in. It is only caught where nothing secret decided it, so has no label. */
export function receiveMisuse({ heap, setting: { verdicts } }: Visitor, caught: Values): void {
  const classes = heap.realm.prototypesFor(...MISUSE_CLASSES);
  const error = new HeapObject(heap, "object", classes);
  for (const key of ["name", "message", "code"]) error.field(key).values.add(STRING);
  error.field("code").values.add(SCALAR);
  caught.add(error);
  // Any error's name and message are unknown strings already.
  const mayBeKey = (value: Value): boolean =>
    !isObject(value) ||
    !isError(value) ||
    (value.prototypes !== classes && !!value.fields.get("code")?.values.items.length);
  verdicts.defer(() => (verdicts.blursHandler ||= caught.items.some(mayBeKey)));
}
