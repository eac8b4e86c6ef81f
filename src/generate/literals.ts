import type * as ES from "estree";
import type * as Core from "../core/tree.ts";
import { argumentOf, between } from "./calls.ts";
import { array, id, literal, spread } from "./es.ts";
import { methodOf } from "./functions.ts";
import { keyOf, nameFrom } from "./keys.ts";
import type { Writer } from "./writer.ts";

export const arrayOf = (w: Writer, node: Core.ArrayLiteral): ES.Expression =>
  array(
    node.elements.flatMap((element) => (element ? argumentOf(w, element) : [null]) as ES.ArrayExpression["elements"]),
  );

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
