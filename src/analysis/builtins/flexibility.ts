import type { CoreNode } from "../../core/walk.ts";

/** A built-in's member is only ever reached by a name that is in the text. */
const FLEXING =
  /^(?:define(?:Property|Properties)|setPrototypeOf|__proto__|construct|species|ownKeys|getOwnPropertySymbols|create)$/;

/** Gives a test, for nodes from the outside in, of whether one calls for a flexible heap. */
export function flexibilityTest(): (node: CoreNode) => boolean {
  let harmless: CoreNode | undefined;
  return (node) => {
    // `Object.create` takes descriptors only as a second argument.
    if (node.type === "Call" && node.args.length === 1 && node.args[0].type !== "Spread" && !node.receiver)
      harmless = node.callee;
    if (node.type === "Literal") return typeof node.value === "string" && FLEXING.test(node.value);
    if ((node.type !== "Get" && node.type !== "Put") || node.key.kind !== "name") return false;
    return FLEXING.test(node.key.name) && !(node === harmless && node.key.name === "create");
  };
}
