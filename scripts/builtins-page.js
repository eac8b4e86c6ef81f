// The manual's list of built-ins, made from the table that the analysis uses.

import { readFileSync } from "node:fs";
import { INTL_CLASSES } from "../src/analysis/builtins/intl.ts";
import { HIDDEN, table } from "../src/analysis/builtins/table.ts";

export const PAGE = new URL("../docs/builtins.md", import.meta.url);

const GENERATED = /(?<=<!-- Generated from .* -->\n)[^]*(?=<!-- End of the generated list\. -->)/;

const code = (name) => `\`${name.replace(/^@@(.*)/, "[Symbol.$1]")}\``;

/** For the kinds of value whose class has no name in a program. */
const plural = (name) => `${name.replace(/\B[A-Z]/, (letter) => ` ${letter.toLowerCase()}`).replace(/s$/, "")}s`;

const membersOf = (name) =>
  Object.entries(table[name]?.members ?? {})
    .filter(([, member]) => member.kind !== "entry")
    .map(([key]) => key)
    .sort()
    .map(code)
    .join(" ");

const titleOf = (name) => (INTL_CLASSES.includes(name) ? `Intl.${name}` : name);

const isListed = (owner) =>
  (!HIDDEN.has(owner) || INTL_CLASSES.includes(owner)) && (owner in table || membersOf(`${owner}.prototype`) !== "");

/** One line for each set of globals that offer the same members. */
function list() {
  const owners = new Set(Object.keys(table).map((name) => name.replace(".prototype", "")));
  const groups = new Map();
  for (const name of [...owners].filter(isListed)) {
    const cells = `${membersOf(name)} | ${membersOf(table[name]?.members.prototype?.name ?? `${name}.prototype`)}`;
    groups.set(cells, [...(groups.get(cells) ?? []), name in table ? code(titleOf(name)) : plural(name)]);
  }
  const lines = [...groups].map(([cells, names]) => `| ${names.join(" ")} | ${cells} |`);
  return ["| Built-in | Static members | Members of its values |", "| --- | --- | --- |", ...lines].join("\n");
}

/** The page as it is, with its list made afresh. */
export const builtinsPage = () => readFileSync(PAGE, "utf8").replace(GENERATED, () => `\n${list()}\n\n`);
