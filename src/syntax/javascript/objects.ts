// Object literals.

import type * as Js from "acorn";
import * as build from "../../core/build.ts";
import type * as Core from "../../core/tree.ts";
import type { Expression } from "../../core/tree.ts";
import type { Context } from "./context.ts";
import { lowerMethod } from "./functions.ts";
import { namedByKey } from "./keys.ts";
import { writtenName } from "./names.ts";

export function lowerObject(cx: Context, node: Js.ObjectExpression): Expression {
  const at = cx.at(node);
  const object: Core.ObjectLiteral = { type: "Object", at, properties: [], bare: false };
  const before: Expression[] = [];
  let prototype: (() => Core.Variable) | undefined;
  for (const part of node.properties) {
    if (part.type === "SpreadElement") {
      object.properties.push(build.spread(cx.expression(part.argument), cx.at(part)));
    } else if (
      part.computed ||
      part.shorthand ||
      part.method ||
      part.kind !== "init" ||
      writtenName(part.key) !== "__proto__"
    ) {
      object.properties.push(lowerProperty(cx, part, object));
    } else if (part.value.type === "Literal" && part.value.raw === "null") {
      object.bare = true;
    } else {
      const [first, again] = cx.save(cx.expression(part.value));
      prototype = again;
      if (object.properties.length === 0) before.push(first);
      // Spreading `null` evaluates it in its turn, and adds nothing.
      else object.properties.push(build.spread(build.sequence([first, build.literal(null, at)], at), cx.at(part)));
    }
  }
  object.properties = build.trimmed(object.properties);
  if (!prototype) return object;

  // No code can reach the object before it has its prototype. A primitive is passed over.
  const [made, result] = cx.save(object);
  const is = (type: string): Expression =>
    build.binary("===", build.unary("typeof", prototype(), at), build.literal(type, at), at);
  const link = build.callStatic("Object", "setPrototypeOf", [result(), prototype()], at);
  const linked = build.logical("&&", build.logical("||", is("object"), is("function"), at), link, at);
  return build.sequence([...before, made, linked, result()], at);
}

function lowerProperty(cx: Context, node: Js.Property, object: Core.ObjectLiteral): Core.Property {
  const at = cx.at(node);
  const name = node.computed ? undefined : writtenName(node.key);
  const key = name === undefined ? build.computed(cx.expression(node.key)) : build.named(name);
  const kind = node.method ? "method" : node.kind;
  if (kind !== "init") {
    const fn = lowerMethod(cx, node, kind, name, { of: object, static: true });
    return { type: "Property", at, kind, key, value: build.closure(fn, at) };
  }
  const value = name === undefined ? namedByKey(cx, node.value) : cx.expression(node.value, name);
  return { type: "Property", at, kind, key, value };
}
