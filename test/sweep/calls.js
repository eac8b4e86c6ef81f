// The rows of the table, each with its typical calls taken apart into a receiver and arguments.

import { fileURLToPath } from "node:url";
import { importBundled } from "../properties/javascript/bundle.js";
import { nodesIn } from "./syntax.js";

const { rows } = await importBundled(fileURLToPath(new URL("../support/builtins/rows.js", import.meta.url)));

const pathOf = (owner) => (Object.hasOwn(Intl, owner.split(".")[0]) ? `Intl.${owner}` : owner);

function partsOf(sample, { owner, name }, access) {
  const textOf = ({ start, end }) => sample.slice(start, end);
  const nodes = nodesIn(sample).map(({ node }) => node);
  const isRow = (node) =>
    name ? node.type === "MemberExpression" && textOf(node).endsWith(access) : textOf(node) === pathOf(owner);
  const call = nodes.find(({ callee }) => callee && isRow(callee));
  const member = call?.callee ?? nodes.find(isRow);
  if (!member) return [];
  const receiver = member.object ? textOf(member.object) : "undefined";
  const args = call?.arguments.map((node) => textOf(node.type === "SpreadElement" ? node.argument : node)) ?? [];
  return [{ callee: textOf(member), receiver, args }];
}

function describe(row) {
  const { owner, name, member, title, samples, typical } = row;
  const key = name.startsWith("@@") ? `Symbol.${name.slice(2)}` : JSON.stringify(name);
  const access = name.startsWith("@@") ? `[${key}]` : `.${name}`;
  const found = (typical.length > 0 ? typical : samples).flatMap((sample) => partsOf(sample, row, access));
  const home = pathOf(owner).replace(/^TypedArray/, "Int8Array");
  return {
    title,
    key,
    access,
    isConstructed: !name && typical.some((sample) => sample.includes(`new ${pathOf(owner)}(`)),
    isMember: name !== "",
    isFunction: typeof member === "function" || member.kind === "function",
    /** Rows that the compiler treats alike have the same one. */
    rule: member.row ?? member.read ?? member.values ?? member,
    calls: found.length > 0 ? found : [{ callee: name ? home + access : home, receiver: home, args: [] }],
  };
}

/** Those that this engine has. */
export const ROWS = rows.filter(({ exists }) => exists).map(describe);
