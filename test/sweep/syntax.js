import { parse } from "acorn";

/** Every node of a program with its parent, outermost first. */
export function nodesIn(text) {
  const found = [{ node: parse(text, { ecmaVersion: "latest", sourceType: "module" }) }];
  for (const { node: parent } of found) {
    for (const node of Object.values(parent).flat()) if (node?.type) found.push({ node, parent });
  }
  return found.slice(1);
}

export const spliced = (text, { start, end }, replacement) => text.slice(0, start) + replacement + text.slice(end);
