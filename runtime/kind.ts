// What sort of object the program holds, found without running any of its code.

import { features } from "./features.ts";
import { inherited, tagOf, typedArrayName, type Kind } from "./tree.ts";

export function kindOf(value: object): Kind {
  if (features.prototypes) {
    if (typeof value === "function") return "Function";
    // The program may have a tag of its own, and set it by a secret. What an object inherits from has a label.
    const types = [Map, Set, WeakMap, WeakSet, Date, RegExp, Error, Number, String, Boolean, BigInt, Symbol];
    const known = Array.isArray(value) ? "Array" : types.find((type) => value instanceof type)?.name;
    return known ?? typedArrayName(value) ?? "Object";
  } else {
    return tagOf(value);
  }
}

/** A read-only tag marks a built-in that is no plain object, such as an iterator. */
export const isOpaque = (value: object): boolean => inherited(value, Symbol.toStringTag)?.writable === false;

/** `source` throws unless this is a real one. `compile`, unlike the constructor, then reads only internal slots. */
export function copyRegExp(value: object): RegExp {
  Reflect.get(RegExp.prototype, "source", value);
  return new RegExp("").compile(value as never);
}

export function withoutStack(error: Error): Error {
  delete error.stack;
  return error;
}
