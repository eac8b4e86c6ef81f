// What the text of an expression shows about its effects. Every answer errs towards "it may have some".

import type * as Js from "acorn";
import type { Context } from "./context.ts";
import { propertyName } from "./names.ts";
import { CONSTANTS } from "./references.ts";

/** Whether a read or a write under this key may run a getter or a setter, or convert an object. */
export function mayRunCode(cx: Context, key: Js.Expression | Js.PrivateIdentifier, computed: boolean): boolean {
  const name = propertyName(key, computed);
  return name === undefined || cx.shared.accessors.has(name) || cx.shared.accessors.has(undefined);
}

/** Whether it is certainly a primitive, whose conversion calls nothing. */
function isConstant(cx: Context, node: Js.AnyNode): boolean {
  if (node.type === "UnaryExpression") return isConstant(cx, node.argument);
  if (node.type === "BinaryExpression") return isConstant(cx, node.left) && isConstant(cx, node.right);
  if (node.type === "Identifier") return CONSTANTS.has(node.name) && !cx.scope.lookup(node.name);
  return node.type === "Literal" ? !node.regex : node.type === "TemplateLiteral" && node.expressions.length === 0;
}

/**
 * Whether evaluating it runs none of the program's code and changes nothing. `allows` has the say on each variable and
 * member that it reads.
 */
export function isQuiet(cx: Context, root: Js.AnyNode, allows: (node: Js.AnyNode) => boolean): boolean {
  const quiet = (node: Js.AnyNode | null): boolean => {
    if (!node || isConstant(cx, node)) return true;
    switch (node.type) {
      case "Literal":
      case "ThisExpression":
      case "FunctionExpression":
      case "ArrowFunctionExpression":
        return true;
      case "UnaryExpression":
        return ["!", "typeof", "void"].includes(node.operator) && quiet(node.argument);
      case "BinaryExpression":
        return (node.operator === "===" || node.operator === "!==") && quiet(node.left) && quiet(node.right);
      case "LogicalExpression":
        return quiet(node.left) && quiet(node.right);
      case "ConditionalExpression":
        return [node.test, node.consequent, node.alternate].every(quiet);
      case "ArrayExpression":
        return node.elements.every(quiet);
      case "ObjectExpression":
        return node.properties.every(quiet);
      case "Property":
        return !node.computed && quiet(node.value);
      case "MemberExpression":
        return !mayRunCode(cx, node.property, node.computed) && allows(node) && quiet(node.object);
      case "NewExpression":
        // An empty collection, say.
        return node.arguments.length === 0 && node.callee.type === "Identifier" && !cx.scope.lookup(node.callee.name);
      case "Identifier":
        return allows(node);
      default:
        return false;
    }
  };
  return quiet(root);
}
