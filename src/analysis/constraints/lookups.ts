import type { Expression, Fn, Get } from "../../core/tree.ts";
import { nodesOf } from "../../core/walk.ts";

const textOf = ({ at }: Expression): string => at.file.text.slice(at.start, at.end);

/** Whether a computed read looks a method up: its function calls what the same words give, directly or by `call` or `apply`. */
export function looksUpMethod(fn: Fn, read: Get, called: Map<Fn, Set<string>>): boolean {
  if (!called.has(fn)) {
    const texts = new Set<string>();
    for (const node of nodesOf(fn)) {
      if (node.type !== "Call" || node.callee.type !== "Get") continue;
      const { key, object } = node.callee;
      const forwards = key.kind === "name" && (key.name === "call" || key.name === "apply");
      const method = forwards && object.type === "Get" ? object : node.callee;
      if (method.key.kind === "computed") texts.add(textOf(method));
    }
    called.set(fn, texts);
  }
  const texts = called.get(fn)!;
  return texts.size > 0 && texts.has(textOf(read));
}
