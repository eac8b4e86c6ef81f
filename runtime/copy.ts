// Copies of the program's values. They run its own enumerable getters, once each, and no other code of the program.

import type { PlaceId } from "./contract.ts";
import { features } from "./features.ts";
import { copyRegExp, isOpaque, kindOf, withoutStack } from "./kind.ts";
import { Fault } from "./signals.ts";
import { canonical, inherited, isObject, rebuild, tagOf, type CopyPart } from "./tree.ts";
import { UNSENDABLE } from "./wording.ts";

/** A fresh tree for the host. If it `reenters`, regular expressions and errors are refused too. */
export function copy(root: unknown, place: PlaceId, reenters?: boolean): unknown {
  const ancestors: unknown[] = [];
  const refuse = (): never => {
    throw new Fault("unsendable", UNSENDABLE, place);
  };
  const visit = (value: unknown): unknown => {
    if (typeof value === "symbol" || ancestors.includes(value)) refuse();
    if (!isObject(value)) return canonical(value);
    let kind = kindOf(value);
    if (features.errors) {
      // What only inherits from an error's prototype is a record. Asking is safe where no tag can run a getter.
      if (kind === "Error" && !(Symbol.toStringTag in value)) kind = tagOf(value);
      // And an error stays one whatever prototype it is given.
      if (kind === "Object" && !(Symbol.toStringTag in value) && tagOf(value) === "Error") kind = "Error";
    }
    if (features.prototypes) {
      // A tag that the program forges can only end the run.
      if (kind === "Object" && isOpaque(value)) refuse();
    }
    ancestors.push(value);
    let result = rebuild(value, kind, visit);
    if (kind.startsWith("Float")) result = (result as Float64Array).map(canonical);
    if (features.regExps) {
      if (kind === "RegExp" && !reenters) result = copyRegExp(value);
    }
    if (features.errors) {
      if (kind === "Error" && !reenters) result = copyError(value, visit);
    }
    ancestors.pop();
    return result ?? refuse();
  };
  return visit(root);
}

/** A fresh tree of the kinds that may enter a program, for `declassify`. */
export const release = (value: unknown, place: PlaceId): unknown => copy(value, place, true);

/** What `structuredClone` keeps of an error, less the stack. */
function copyError(value: object, part: CopyPart): Error {
  const name: unknown = inherited(value, "name")?.value;
  const types = [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError];
  const type = types.find((candidate) => candidate.name === name) ?? Error;
  const [message, cause] = ["message", "cause"].map((key) => Object.getOwnPropertyDescriptor(value, key));
  return withoutStack(new type(part(message?.value) as string, cause && { cause: part(cause.value) }));
}
