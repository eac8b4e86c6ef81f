// Makes a failing program small, one edit of its syntax at a time.

import { nodesIn, spliced } from "./syntax.js";

const isStatement = ({ type }) => /Statement$|Declaration$/.test(type);
const isExpression = ({ type }) => /Expression$|^TemplateLiteral$/.test(type);

/** Texts that are one edit smaller, the largest edits first. Many do not parse. */
function* smaller(text) {
  const nodes = nodesIn(text);
  const textOf = ({ start, end }) => text.slice(start, end);
  for (const { node, parent } of nodes) {
    const children = nodes.filter((entry) => entry.parent === node).map((entry) => entry.node);
    const isListed = Object.values(parent).some((part) => Array.isArray(part) && part.includes(node));
    if (isListed) {
      const comma = /^\s*,\s*/.exec(text.slice(node.end))?.[0].length ?? 0;
      const before = comma ? 0 : (/,\s*$/.exec(text.slice(0, node.start))?.[0].length ?? 0);
      yield spliced(text, { start: node.start - before, end: node.end + comma }, "");
    }
    if (node.type === "BlockStatement") yield spliced(text, node, textOf(node).slice(1, -1).trim());
    else if (isStatement(node))
      for (const child of children.filter(isStatement)) yield spliced(text, node, textOf(child));
    else if (isExpression(node)) {
      for (const child of children) if (node.property !== child) yield spliced(text, node, textOf(child));
      yield spliced(text, node, "0");
    }
  }
}

function parses(text) {
  try {
    return nodesIn(text).length > 0;
  } catch {
    return false;
  }
}

/** The smallest text found for which `fails` holds, in at most `budget` trials. */
export async function reduce(text, fails, budget = 250) {
  const tried = new Set();
  // An edit that failed once mostly fails again, so each pass goes on from where the last succeeded.
  for (let skip = 0, improved = false; tried.size < budget;) {
    const candidates = [...smaller(text)];
    const isNew = (candidate) =>
      tried.size < budget && !tried.has(candidate) && parses(candidate) && tried.add(candidate);
    let index = skip;
    while (index < candidates.length && !(isNew(candidates[index]) && (await fails(candidates[index])))) index++;
    if (index < candidates.length) [text, skip, improved] = [candidates[index], index, true];
    else if (improved) [skip, improved] = [0, false];
    else break;
  }
  return text.replace(/^\s*\n/gm, "").trim();
}
