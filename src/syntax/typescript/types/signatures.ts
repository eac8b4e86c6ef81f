// The types of functions and variables, in parts that a declaration file can put together in its own way.

import type * as Js from "acorn";
import { isFunction } from "../../javascript/survey.ts";
import type { Node } from "../tree.ts";
import { infer, inferResult, operand, type Write } from "./inference.ts";

export interface Parameter {
  name: string;
  type: string;
  optional: boolean;
  rest: boolean;
}

export interface Signature {
  /** With their brackets, or empty. */
  typeParameters: string;
  params: Parameter[];
  result: string;
}

/** `untyped` stands in where nothing shows its type. */
export function parameterOf(param: Node, write: Write, untyped: string): Parameter {
  const rest = param.type === "RestElement";
  const target: Node = rest ? param.argument : param.type === "AssignmentPattern" ? param.left : param;
  const annotation = param.typeAnnotation ?? target.typeAnnotation;
  const shown =
    param.type === "AssignmentPattern" && target.type === "Identifier" && infer(param.right, write, "widened");
  return {
    name: target.type === "Identifier" ? target.name : "",
    type: annotation ? write(annotation) : shown || (rest ? `${untyped}[]` : untyped),
    optional: param.type === "AssignmentPattern" || Boolean(param.optional),
    rest,
  };
}

export function signatureOf(node: Node, write: Write): Signature | undefined {
  const isType = node.type === "TSFunctionType";
  if (!isType && node.type !== "TSDeclareFunction" && !isFunction(node as Js.AnyNode)) return undefined;
  const fn = node as Js.Function & Node & { parameters?: Node[] };
  const params = (fn.parameters ?? fn.params)
    .map((param) => parameterOf(param, write, "unknown"))
    .filter(({ name }) => name !== "this")
    .map((param, index, all): Parameter => {
      const name = param.name || `$${index}`;
      // A default before a required parameter can only be asked for with `undefined`.
      const isNeeded = param.optional && all.slice(index).some(({ optional, rest }) => !optional && !rest);
      return isNeeded
        ? { ...param, name, optional: false, type: `${operand(param.type)} | undefined` }
        : { ...param, name };
    });
  const annotation = isType ? node.typeAnnotation : node.returnType;
  const shown = annotation || !fn.body ? "any" : inferResult(fn, write);
  const result = annotation ? resultOf(annotation, write) : fn.async ? `Promise<${shown}>` : shown;
  return { typeParameters: node.typeParameters ? write(node.typeParameters) : "", params, result };
}

function resultOf(annotation: Node, write: Write): string {
  const type = annotation.typeAnnotation!;
  return type.type !== "TSTypePredicate" ? write(type) : type.asserts ? "void" : "boolean";
}

export const signatureText = ({ typeParameters, params }: Omit<Signature, "result">): string =>
  `${typeParameters}(${params.map(({ name, type, optional, rest }) => `${rest ? "..." : ""}${name}${optional ? "?" : ""}: ${type}`).join(", ")})`;

/** The annotation or else the value of a variable, or an exported expression itself. */
export function definitionOf(node: Node): Node | undefined {
  if (node.type !== "VariableDeclarator") return node;
  return (node.id as Node).typeAnnotation?.typeAnnotation ?? node.init ?? undefined;
}

export function variableType(node: Node, write: Write): string {
  const definition = definitionOf(node);
  if (!definition) return "any";
  const signature = signatureOf(definition, write);
  if (signature) return `${signatureText(signature)} => ${signature.result}`;
  if (node.type === "VariableDeclarator" && definition !== node.init) return write(definition);
  return infer(definition, write, node.mutable ? "widened" : "kept");
}
