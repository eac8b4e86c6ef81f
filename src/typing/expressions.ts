import type * as Core from "../core/tree.ts";
import type { Binding, Expression } from "../core/tree.ts";
import type { Span } from "../diagnostics/source.ts";
import { typeOfAwait, typeOfCall, typeOfIntrinsic, typeOfSend } from "./calls.ts";
import { describe, under, variableSink, type Context } from "./context.ts";
import type { Pc } from "./flows.ts";
import { typeOfArray, typeOfClass, typeOfGet, typeOfKey, typeOfObject, typeOfPut } from "./objects.ts";
import { BOTTOM, labelled, UNKNOWN, type Type } from "./types.ts";

/** Checks an expression, and gives its type. The type never depends on the pc. */
export function typeOf(cx: Context, node: Expression, pc: Pc | undefined): Type {
  switch (node.type) {
    case "Literal":
    case "RegExp":
    case "TemplateStrings":
    case "Global":
    case "Closure":
      return BOTTOM;
    case "Variable":
      return typeOfVariable(cx, node.binding);
    case "Template":
      return cx.types.join(node.prefix ? typeOf(cx, node.prefix, pc) : BOTTOM, typeOf(cx, node.expression, pc));
    case "Unary": {
      const argument = typeOf(cx, node.argument, pc);
      return node.operator === "void" ? BOTTOM : cx.types.join(argument, BOTTOM);
    }
    case "Binary":
      return cx.types.join(cx.typeOf(node.left, pc), typeOf(cx, node.right, pc));
    case "Logical": {
      const left = cx.typeOf(node.left, pc);
      return cx.types.join(left, typeOf(cx, node.right, under(cx, pc, left, node.at)));
    }
    case "Conditional":
      return typeOfConditional(cx, node, pc);
    case "Sequence":
      return node.expressions.reduce((_, part) => typeOf(cx, part, pc), BOTTOM);
    case "Assign":
      return assign(cx, node.binding, typeOf(cx, node.value, pc), pc, node.at);
    case "Update":
      return assign(cx, node.binding, cx.types.join(typeOfVariable(cx, node.binding), BOTTOM), pc, node.at);
    case "Unpack":
      return typeOfUnpack(cx, node, pc);
    case "Get":
      return typeOfGet(cx, node, node.object.type === "Super" ? UNKNOWN : cx.typeOf(node.object, pc), pc);
    case "Put":
      return typeOfPut(cx, node, pc);
    case "Delete":
    case "HasPrivate":
      return cx.types.through(cx.types.join(typeOf(cx, node.object, pc), typeOfKey(cx, node.key, pc)));
    case "Call":
    case "New":
    case "SuperCall":
      return typeOfCall(cx, node, pc);
    case "Intrinsic":
      return typeOfIntrinsic(cx, node, pc);
    case "Array":
      return typeOfArray(cx, node, pc);
    case "Object":
      return typeOfObject(cx, node, pc);
    case "Class":
      return typeOfClass(cx, node, pc);
    case "Await":
      return typeOfAwait(cx, node, pc);
    case "Yield":
      typeOf(cx, node.argument, pc);
      return UNKNOWN;
    case "Cast":
      return typeOfCast(cx, node, pc);
    case "Receive":
      return typeOfReceive(node);
    case "Send":
      return typeOfSend(cx, node, pc);
  }
}

function typeOfVariable(cx: Context, binding: Binding): Type {
  if (binding.kind === "temp") return cx.temps.get(binding) ?? UNKNOWN;
  return binding.label === undefined ? UNKNOWN : labelled(binding.label, binding.at, describe(binding));
}

/** The paper's Assign. With no pc, it is also the rule for a declaration. */
export function assign(cx: Context, binding: Binding, value: Type, pc: Pc | undefined, at: Span): Type {
  if (binding.kind === "temp") cx.temps.set(binding, value);
  else if (binding.label !== undefined) cx.flows.require(value, pc, variableSink(binding), at);
  return value;
}

function typeOfConditional(cx: Context, node: Core.Conditional, pc: Pc | undefined): Type {
  const test = typeOf(cx, node.test, pc);
  const inner = under(cx, pc, test, node.at);
  return cx.types.join(cx.types.join(test, typeOf(cx, node.consequent, inner)), typeOf(cx, node.alternate, inner));
}

function typeOfUnpack(cx: Context, node: Core.Unpack, pc: Pc | undefined): Type {
  const source = typeOf(cx, node.source, pc);
  node.targets.forEach((temp, index) => temp && cx.temps.set(temp, cx.types.part(source, String(index))));
  if (node.rest) cx.temps.set(node.rest, cx.types.through(source));
  return BOTTOM;
}

function typeOfCast(cx: Context, { value, label, released, at }: Core.Cast, pc: Pc | undefined): Type {
  const operand = cx.typeOf(value, pc);
  if (label !== "?") cx.flows.requireCast(operand, label, released, at);
  return labelled(label, at, "this value");
}

function typeOfReceive({ port, at }: Core.Receive): Type {
  return labelled(
    port.labels,
    at,
    `the ${port.kind === "export" ? "arguments of the export" : "input"} "${port.name}"`,
  );
}
