// What a program stores on its global object is also a variable, which any file may name.

import type * as Js from "acorn";
import { constantText, memberName, propertyName } from "./names.ts";
import { declaredBy, eachNode, isNamed } from "./survey.ts";

/** What wrappers and polyfills call the global object that they are handed. */
const HANDED = /^_*(?:root|global\w*|g|self|window)$/i;

/** Probes for these must stay constant, and what merely might be the global object is not where they come from. */
const OF_HOSTS = /^(?:window|self|document|navigator|location|process|define|Buffer|Deno|Bun|Proxy)$/;

/**
 * The names that the files store there. One that is stored on what only may be that object counts if `typeof` asks for
 * it, since any other use of it is refused, and a mistyped name should stay a compile error.
 */
export function storedGlobals(files: readonly (readonly Js.AnyNode[])[]): string[] {
  const [sure, possible, probed] = [new Set<string>(), new Set<string>(), new Set<string>()];
  for (const body of files) {
    const declared = new Set<string>();
    const stores: [holder: string, name: string][] = [];
    eachNode(body, (node) => {
      for (const { name } of declaredBy(node)) declared.add(name);
      if (node.type === "UnaryExpression" && node.operator === "typeof" && node.argument.type === "Identifier")
        probed.add(node.argument.name);
      const [holder, names = []] = storeOf(node) ?? [];
      for (const name of names) {
        if (name !== undefined && holder!.type === "Identifier") stores.push([holder!.name, name]);
        else if (name !== undefined && holder!.type === "ThisExpression") possible.add(name);
      }
    });
    for (const [holder, name] of stores) {
      if (/^global(?:This)?$/.test(holder) && !declared.has(holder)) sure.add(name);
      else if (HANDED.test(holder)) possible.add(name);
    }
  }
  return [...sure, ...[...possible].filter((name) => probed.has(name) && !OF_HOSTS.test(name))];
}

function storeOf(node: Js.AnyNode): [holder: Js.AnyNode, names: (string | undefined)[]] | undefined {
  if (node.type === "AssignmentExpression" && node.left.type === "MemberExpression")
    return [node.left.object, [memberName(node.left)]];
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return undefined;
  const [holder, what] = node.arguments;
  if (!what || !isNamed(node.callee.object, "Object")) return undefined;
  const method = memberName(node.callee);
  if (method === "defineProperty") return [holder, [constantText(what)]];
  if ((method !== "assign" && method !== "defineProperties") || what.type !== "ObjectExpression") return undefined;
  return [holder, what.properties.flatMap((part) => ("key" in part ? propertyName(part.key, part.computed) : []))];
}
