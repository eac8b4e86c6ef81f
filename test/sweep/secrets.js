// The two sets of secrets, which are those of the fixtures, and how one is worked into an operand.

import { nodesIn, spliced } from "./syntax.js";

export const WORLDS = [
  { h: true, pin: 1234, word: "hunter2" },
  { h: false, pin: 4321, word: "swordfish" },
];

/** What a secret may put in a literal's place. */
const OTHERS = {
  number: (value) => [value + 1, value + 1, 0, 9, -1],
  bigint: (value) => [`${value + 1n}n`],
  boolean: (value) => [!value],
  string: (value) => ['""', JSON.stringify(value.replace(/\d|$/, "7")), JSON.stringify(value.replace(/\w/, "b"))],
};
const WHOLE = { number: "pin", string: "word" };

function variantsOf(operand) {
  const text = `(${operand})`;
  return nodesIn(text).flatMap(({ node, parent }) => {
    if (parent.key === node || parent.callee?.name === "input") return [];
    const own = text.slice(node.start, node.end);
    const type = node.type === "Literal" && typeof node.value;
    let secrets = [];
    if (type in OTHERS)
      secrets = OTHERS[type](node.value)
        .map((other) => `(h ? ${own} : ${other})`)
        .concat(WHOLE[type] ?? []);
    else if (node.name === "box") secrets = ["pin", "{ x: pin }", "(h ? box : {})"];
    else if (node.type === "ArrayExpression") secrets = [`(h ? ${own} : [])`, `${own}.slice(h ? 0 : 1)`];
    return secrets.map((secret) => spliced(text, node, secret).slice(1, -1));
  });
}

const known = new Map();

/** The operand with each of its parts made secret in turn. */
export function secretVariants(operand) {
  if (!known.has(operand)) known.set(operand, variantsOf(operand));
  return known.get(operand);
}
