// Pairs the members of the table with their samples.

import "../../../runtime/crypto.ts";
import { builtinsNamed } from "../../../runtime/realm.ts";
import { table } from "../../../src/analysis/builtins/table.ts";
import { borrowings, samples } from "./samples.js";

const listed = (source, owner, name) =>
  Object.entries(source[owner] ?? {})
    .filter(([names]) => names.split(" ").includes(name))
    .flatMap(([, texts]) => texts)
    .map((text) => text.replaceAll("$", name));

export const keyOf = (name) => (name.startsWith("@@") ? Symbol[name.slice(2)] : name);

/** No global leads to these. */
const UNNAMED = {
  "Generator.prototype": Object.getPrototypeOf(function* () {}).prototype,
  "AsyncGenerator.prototype": Object.getPrototypeOf(async function* () {}).prototype,
};

const objectsOf = (owner) => (owner in UNNAMED ? [UNNAMED[owner]] : builtinsNamed(owner));

function rowOf(owner, name, member) {
  const isStaticConstant = member.kind === "constant" && !owner.endsWith(".prototype");
  const global = owner === "TypedArray" ? "Int8Array" : owner;
  return {
    owner,
    name,
    member,
    title: name ? `${owner}.${name}` : owner,
    /** The table also has members that only newer engines offer. */
    exists: objectsOf(owner).some((object) => !name || keyOf(name) in object),
    /** The samples from which further forms are made. */
    typical: listed(samples, owner, name),
    samples: isStaticConstant
      ? [`${global}.${name}`]
      : [samples, borrowings].flatMap((source) => listed(source, owner, name)),
  };
}

const members = Object.entries(table).flatMap(([owner, { row, members }]) =>
  [...(row ? [["", row]] : []), ...Object.entries(members)].map(([name, member]) => rowOf(owner, name, member)),
);

/** The members that only lead to another entry, as `prototype` and `constructor` do. */
export const links = members.filter(({ member, owner }) => member.kind === "entry" && objectsOf(owner).length > 0);
export const rows = members.filter(({ member }) => member.kind !== "entry");
