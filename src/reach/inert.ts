// Which initialisers can be left out with their variable.

import type { Expression } from "../core/tree.ts";
import { walk, type CoreNode } from "../core/walk.ts";

const PURE_MARK = /\/\*\s*[#@]__PURE__\s*\*\/[\s(]*$/;

/** In the user's own files, only code: data may be under a label, whose check must stay whether or not it is used. */
export function isInert(value: Expression): boolean {
  const { dependency } = value.at.file;
  if (!dependency) return value.type === "Closure" || (value.type === "Class" && isOnlyMethods(value));
  let inert = true;
  walk([value], (node) => (inert &&= hasNoEffect(node)));
  return inert;
}

const isOnlyMethods = ({ heritage, members }: Extract<Expression, { type: "Class" }>): boolean =>
  !heritage &&
  members.every((part) => part.type !== "StaticBlock" && part.type !== "StaticField" && part.key.kind !== "computed");

/** Of the node itself, apart from its children. As bundlers do, this trusts a package's marks and forgets dead zones. */
function hasNoEffect(node: CoreNode): boolean {
  switch (node.type) {
    case "Literal":
    case "RegExp":
    case "Variable":
    case "Global":
    case "Closure":
    case "Array":
    case "Logical":
    case "Conditional":
    case "Sequence":
      return true;
    case "Unary":
      return /^[!tv]/.test(node.operator) || node.argument.type === "Literal";
    case "Binary":
      return /^[=!]==/.test(node.operator) || (node.left.type === "Literal" && node.right.type === "Literal");
    case "Get":
      return node.key.kind === "name" && (node.object.type === "Global" || isPrototype(node.object));
    case "Object":
      return node.properties.every((part) => part.type === "Property" && part.key.kind === "name");
    case "Class":
      return node.members.every((part) => part.type !== "StaticBlock" && part.key.kind !== "computed");
    case "Call":
    case "New":
      return PURE_MARK.test(node.at.file.text.slice(Math.max(node.at.start - 40, 0), node.at.start));
    default:
      return false;
  }
}

const isPrototype = (node: CoreNode): boolean =>
  node.type === "Get" && node.object.type === "Global" && node.key.kind === "name" && node.key.name === "prototype";
