// A call through a namespace has it as `this`. Making that object keeps every export, so only a function that looks at
// its receiver is given one.

import type * as Js from "acorn";
import { memberName, propertyName } from "./names.ts";
import { eachNode } from "./survey.ts";

/** The names under which a file defines functions that use a member of their `this`. */
export function methodNames(body: readonly Js.AnyNode[]): Set<string | undefined> {
  const names = new Set<string | undefined>();
  const usesThis = (fn: Js.Function): boolean => {
    let uses = false;
    eachNode([...fn.params, fn.body], (node) => {
      uses ||= node.type === "MemberExpression" && node.object.type === "ThisExpression";
      return !uses && !/^(?:Function|ClassBody)/.test(node.type);
    });
    return uses;
  };
  eachNode(body, (node, parent) => {
    if ((node.type === "FunctionDeclaration" || node.type === "FunctionExpression") && usesThis(node))
      names.add(node.id?.name).add(parent && nameGivenBy(parent));
  });
  return names;
}

function nameGivenBy(node: Js.AnyNode): string | undefined {
  if (node.type === "ExportDefaultDeclaration") return "default";
  if (node.type === "Property") return propertyName(node.key, node.computed);
  const target = node.type === "VariableDeclarator" ? node.id : "left" in node ? node.left : undefined;
  if (target?.type === "MemberExpression") return memberName(target);
  return target?.type === "Identifier" ? target.name : undefined;
}
