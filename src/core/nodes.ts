// What kind of thing a node does, for the stages that must agree on it.

import type { Class, Variable } from "./tree.ts";
import type { CoreNode } from "./walk.ts";

export const isAsyncCall = (node: CoreNode): boolean =>
  node.type === "Send" && node.to.kind === "host" && node.to.port.host!.async;

export const pauses = ({ type }: CoreNode): boolean => type === "Await" || type === "Yield";

/** The keys of a class's members that the text does not show. */
export const keysOf = ({ members }: Class): Variable[] =>
  members.flatMap((member) =>
    "key" in member && member.key.kind === "computed" && member.key.expression.type === "Variable"
      ? member.key.expression
      : [],
  );

/** The intrinsics that stand for an operation of the program's own. */
const OPERATIONS: ReadonlySet<string> = new Set(["omit", "toKey", "requireObject"]);

/**
 * Whether the engine may raise an error at the node itself: `never`, as `catchable` as its labels allow, or only
 * `fatal`. A variable's dead zone counts where the text puts the use before the declaration.
 */
export function fallibility(node: CoreNode): "never" | "catchable" | "fatal" {
  switch (node.type) {
    case "Variable":
    case "Assign": {
      const { kind, at } = node.binding;
      const isEarly = (kind === "let" || kind === "const") && at.file === node.at.file && node.at.end <= at.start;
      return isEarly ? "catchable" : "never";
    }
    case "Unary":
      return /^[-+~]$/.test(node.operator) && node.argument.type !== "Literal" ? "catchable" : "never";
    case "Binary":
      return node.operator === "===" || node.operator === "!==" ? "never" : "catchable";
    case "Yield":
      return node.kind === "delegate" ? "catchable" : "never";
    case "Intrinsic":
      return OPERATIONS.has(node.name) ? "catchable" : "fatal";
    case "Class":
      return node.heritage || keysOf(node).length > 0 ? "catchable" : "never";
    case "Template":
    case "Update":
    case "Unpack":
    case "Get":
    case "Put":
    case "Delete":
    case "HasPrivate":
    case "Call":
    case "New":
    case "SuperCall":
    case "Spread":
    case "ForEach":
      return "catchable";
    default:
      return "never";
  }
}
