// Shrinks a program by cutting its text. No cut touches the head of a loop, so what ended before still does.

import { parse } from "acorn";

const isNode = (value) => typeof value?.type === "string";
const isExpression = ({ type }) => type.endsWith("Expression");
const isFunction = ({ type }) => type.includes("Function");

const childrenOf = (node) => (node.type === "ForStatement" ? [node.body] : Object.values(node).flat().filter(isNode));

function parsed(text) {
  try {
    return parse(text, { ecmaVersion: "latest", sourceType: "module" });
  } catch {
    return undefined;
  }
}

function* nodesIn(node) {
  yield node;
  for (const child of childrenOf(node)) yield* nodesIn(child);
}

/** What may stand for `node`, the boldest first. */
function replacementsOf(node, text) {
  const source = ({ start, end }) => text.slice(start, end);
  const inside = (block) => (block.type === "BlockStatement" ? source(block).slice(1, -1) : source(block));
  if (/Statement|Declaration/.test(node.type)) {
    const blocks = [...nodesIn(node)].filter(({ type }) => type === "BlockStatement").slice(0, 4);
    const arms = childrenOf(node).filter(({ type }) => type.endsWith("Statement"));
    const values = childrenOf(node).filter(isExpression);
    const alone = values.map((value) => `${source(value)};`);
    return ["", ...(node.type === "BlockStatement" ? ["{}"] : []), ...[...blocks, ...arms].map(inside), ...alone];
  }
  if (!isExpression(node) || isFunction(node)) return [];
  const parts = [...childrenOf(node), node.callee?.object].filter((part) => part && part !== node.callee);
  return ["0", ...parts.filter((part) => !isFunction(part) && part !== node.property).map(source)];
}

/** The smallest program found for which `fails` still gives true, within `budget` tries. */
export async function shrink(program, fails, budget = 1500) {
  let best = program;
  const tried = new Set();
  async function accept(change) {
    const candidate = { ...best, ...change };
    const key = JSON.stringify([candidate.text, candidate.calls]);
    if (tried.has(key) || tried.size >= budget || !parsed(candidate.text)) return false;
    tried.add(key);
    if (!(await fails(candidate))) return false;
    best = candidate;
    return true;
  }

  /** From the end, so that uses go before their declarations. */
  async function cutEach(select) {
    const list = () => select(parsed(best.text));
    for (let index = 0, nodes = list(); index < nodes.length; index++) {
      const [{ text }, node] = [best, nodes[index]];
      for (const replacement of replacementsOf(node, text)) {
        if (replacement.length >= node.end - node.start) continue;
        if (!(await accept({ text: text.slice(0, node.start) + replacement + text.slice(node.end) }))) continue;
        nodes = list();
        index--;
        break;
      }
    }
  }

  const backwards = (tree) => [...nodesIn(tree)].sort((a, b) => b.end - a.end || a.start - b.start);
  for (let before; before !== best;) {
    before = best;
    for (let index = best.calls.length - 1; index >= 0; index--)
      await accept({ calls: best.calls.toSpliced(index, 1) });
    await cutEach((tree) => backwards(tree).filter((node) => !isExpression(node)));
    await cutEach((tree) => backwards(tree).filter(isExpression));
  }
  return best;
}
