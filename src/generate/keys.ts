import type * as ES from "estree";
import { makesCalls } from "../analysis/results/model.ts";
import { isIdentifierName } from "../core/names.ts";
import type * as Core from "../core/tree.ts";
import { id, literal } from "./es.ts";
import type { Writer } from "./writer.ts";

export type ComputedKey = Extract<Core.Key, { kind: "computed" }>;

/** If converting it makes a call, that is done here, once, between its own label operations. */
export function computedKey(
  w: Writer,
  key: ComputedKey,
  object?: ES.Expression,
  value = w.value(key.expression),
): ES.Expression {
  if (!converts(w, key)) return w.around([], value, w.after(key));
  const converted = object ? w.out.callHelper("keyOn", object, value) : w.out.callHelper("toKey", value);
  return w.around([], converted, w.after(key));
}

export const converts = (w: Writer, key: Core.Key): boolean =>
  key.kind === "computed" && makesCalls(w.out.factsOf(key));

/** A public key as a value. `object` reads again the object that it is a key of. */
export const keyValue = (w: Writer, key: Core.Key, object?: ES.Expression): ES.Expression =>
  key.kind === "computed" ? computedKey(w, key, object) : literal(key.name);

/** A key as a literal or a class writes it. Written plainly, `__proto__` would set an object's prototype. */
export function keyOf(w: Writer, key: Core.Key): { key: ES.Expression; computed: boolean } {
  if (key.kind === "computed") return { key: computedKey(w, key), computed: true };
  if (key.kind === "private") return { key: { type: "PrivateIdentifier", name: key.name } as never, computed: false };
  const computed = key.name === "__proto__" || key.name === "constructor";
  return { key: isIdentifierName(key.name) && !computed ? id(key.name) : literal(key.name), computed };
}

/** The name that an anonymous function takes from a key; the front end leaves it empty where the key is computed. */
export const nameFrom = (key: Core.Key): string =>
  key.kind === "computed" ? "" : key.kind === "private" ? `#${key.name}` : key.name;
