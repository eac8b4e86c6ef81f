import type * as ES from "estree";
import { isIdentifierName } from "../core/names.ts";
import type * as Core from "../core/tree.ts";
import { array, id, literal, spread } from "./es.ts";
import { methodOf } from "./functions.ts";
import { argumentOf, between, computedKey } from "./members.ts";
import type { Writer } from "./writer.ts";

export const arrayOf = (w: Writer, node: Core.ArrayLiteral): ES.Expression =>
  array(
    node.elements.flatMap((element) => (element ? argumentOf(w, element) : [null]) as ES.ArrayExpression["elements"]),
  );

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

function propertyOf(w: Writer, node: Core.Property): ES.Property {
  const { key, computed } = keyOf(w, node.key);
  const method = node.kind === "method";
  const value =
    node.kind === "init" ? w.valueNamed(node.value, nameFrom(node.key)) : methodOf(w, (node.value as Core.Closure).fn);
  return {
    type: "Property",
    kind: node.kind === "method" ? "init" : node.kind,
    key,
    computed,
    method,
    shorthand: false,
    value,
  };
}

export function objectOf(w: Writer, node: Core.ObjectLiteral): ES.Expression {
  const properties = node.properties.flatMap((part): ES.ObjectExpression["properties"] =>
    part.type === "Spread"
      ? [spread(w.value(part.argument)), ...between(w.after(part), literal(null))]
      : [propertyOf(w, part)],
  );
  const bare: ES.Property = {
    type: "Property",
    kind: "init",
    key: id("__proto__"),
    value: literal(null),
    computed: false,
    method: false,
    shorthand: false,
  };
  return { type: "ObjectExpression", properties: node.bare ? [bare, ...properties] : properties };
}
