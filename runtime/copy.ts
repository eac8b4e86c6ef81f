// Copies of the program's values. They run its own enumerable getters, once each, and no other code of the program.

import type { PlaceId } from "./contract.ts";
import { Fault } from "./signals.ts";
import { inherited, isObject, rebuild, type Kind } from "./tree.ts";
import { UNSENDABLE } from "./wording.ts";

type Rebuild = (value: object, kind: Kind, part: (value: unknown) => unknown) => object | undefined;

/**
 * Decided by the prototype chain, which no secret can change. A read-only tag marks a built-in that is not data, such
 * as an iterator; a tag that the program forges can only end the run.
 */
function kindOf(value: object): Kind {
  if (Array.isArray(value)) return "Array";
  const builtIn = [Map, Set, Date, RegExp, Error, Function, Number, String, Boolean].find(
    (type) => value instanceof type,
  );
  return builtIn?.name ?? (inherited(value, Symbol.toStringTag)?.writable === false ? "" : "Object");
}

function freshTree(root: unknown, place: PlaceId, build: Rebuild): unknown {
  const ancestors: unknown[] = [];
  const visit = (value: unknown): unknown => {
    if (!isObject(value) && typeof value !== "symbol") return value;
    const usable = typeof value === "object" && !ancestors.includes(value);
    ancestors.push(value);
    const result = usable && build(value, kindOf(value), visit);
    if (!result) throw new Fault("unsendable", UNSENDABLE, place);
    ancestors.pop();
    return result;
  };
  return visit(root);
}

/** What `structuredClone` keeps of a regular expression or an error, less the stack. */
const rebuildForHost: Rebuild = (value, kind, part) => {
  if (kind === "RegExp") {
    // `source` throws unless this is a real one; `compile`, unlike the constructor, then reads only internal slots.
    Reflect.get(RegExp.prototype, "source", value);
    return new RegExp("").compile(value as never);
  }
  if (kind !== "Error") return rebuild(value, kind, part);
  const name: unknown = inherited(value, "name")?.value;
  const type = /^(Eval|Range|Reference|Syntax|Type|URI)Error$/.test(typeof name === "string" ? name : "");
  const [message, cause] = ["message", "cause"].map((key) => Object.getOwnPropertyDescriptor(value, key));
  const error = new globalThis[(type ? name : kind) as "Error"](
    part(message?.value) as string,
    cause && { cause: part(cause.value) },
  );
  delete error.stack;
  return error;
};

/** A fresh tree for the host. */
export const copy = (value: unknown, place: PlaceId): unknown => freshTree(value, place, rebuildForHost);

/** A fresh tree of the kinds that may enter a program, for `declassify`. */
export const release = (value: unknown, place: PlaceId): unknown => freshTree(value, place, rebuild);
