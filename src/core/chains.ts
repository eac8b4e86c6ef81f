import type { Expression, Logical } from "./tree.ts";

const STRETCH = 40;

/** The operand that is evaluated first, where it is what makes long chains: `a + b + …` or `a.b().c()…`. */
function firstOperand(node: Expression): Expression | undefined {
  if (node.type === "Binary") return node.left;
  if (node.type === "Logical") return operandsOf(node)[0];
  if (node.type === "Intrinsic") return node.args[0];
  if (node.type === "Cast") return node.value;
  const link = node.type === "Call" && !node.receiver && node.callee.type === "Get" ? node.callee : node;
  if (link.type === "Get") return link.object.type === "Super" ? undefined : link.object;
  return link.type === "Call" && !link.receiver ? link.callee : undefined;
}

/**
 * Keeps a recursive pass shallow on long chains. Once it is deep, it works from the start of the chain in stretches,
 * and hands each result to the stretch above. That is the order of evaluation anyway.
 */
export class Chains<T> {
  #ready: Map<Expression, T> | undefined;
  #depth = 0;

  visit(node: Expression, compute: (node: Expression) => T): T {
    if (this.#ready?.has(node)) {
      const result = this.#ready.get(node)!;
      this.#ready.delete(node);
      return result;
    }
    const depth = this.#depth++;
    if (depth === 2 * STRETCH) {
      const ready = (this.#ready ??= new Map());
      const links: Expression[] = [];
      for (let link = firstOperand(node); link && !ready.has(link); link = firstOperand(link)) links.push(link);
      for (let index = links.length - STRETCH; index >= 0; index -= STRETCH) {
        this.#depth = 0;
        ready.set(links[index], compute(links[index]));
      }
      this.#depth = depth + 1;
    }
    const result = compute(node);
    this.#depth = depth;
    return result;
  }
}

/** `a && b && c` as a list. */
export function operandsOf(node: Logical): Expression[] {
  const operands = [node.right];
  let { left } = node;
  for (; left.type === "Logical" && left.operator === node.operator; left = left.left) operands.push(left.right);
  return [left, ...operands.reverse()];
}
