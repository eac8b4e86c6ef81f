// The table of built-ins, as the heap and the operations see it.

import { memberName, type Outline } from "../heap/realm.ts";
import { SCALARS, STRINGS } from "../heap/values.ts";
import { flow, only } from "../operations/flow.ts";
import type { Library } from "../operations/operation.ts";
import { NEWER, SPECIFIC, TAGGED, WITHHELD } from "./absent.ts";
import { Invocation, type Row } from "./invocation.ts";
import { constant, species, type Member } from "./row.ts";
import { table } from "./table.ts";

const [NUMBER, TEXT] = [constant(SCALARS), constant(STRINGS)];

function memberOf(owner: string, name: string): Member | undefined {
  if (!Object.hasOwn(table, owner)) return undefined;
  const { row, members } = table[owner];
  if (Object.hasOwn(members, name)) {
    const member = members[name];
    return typeof member === "function" ? { kind: "function", row: member } : member;
  }
  if (name === "@@species" && SPECIFIC.test(owner)) return species;
  if (name === "length" && (row || owner === "Array.prototype" || owner === "String.prototype")) return NUMBER;
  return (name === "name" && row) || (name === "@@toStringTag" && TAGGED.test(owner)) ? TEXT : undefined;
}

export const outline: Outline = {
  entry: (name) => table[name],
  standing(owner, name) {
    if (memberOf(owner, name)) return "offered";
    return WITHHELD.get(owner)?.has(name) ? "withheld" : NEWER.get(owner)?.has(name) ? "newer" : undefined;
  },
};

export const library: Library = {
  call: (op, row, self, args, manner) => Invocation.of(op, row as Row, manner).admit(self, args),
  read(op, { owner, key }, receiver) {
    const name = memberName(key)!;
    const member = memberOf(owner.name!, name)!;
    const { realm } = op.heap;
    if (member.kind === "getter") return member.read(op, receiver);
    if (member.kind === "constant") return flow(member.values);
    if (member.kind === "entry") return only(realm.named(member.name));
    return only(realm.method(`${owner.name}.${name}`, member.row));
  },
  write(op, target, key, value) {
    const [owner] = target.natives;
    const member = owner?.kind === "builtin" && typeof key === "string" ? memberOf(owner.name!, key) : undefined;
    if (member?.kind !== "getter" || !member.write) return false;
    member.write(op, target, value);
    return true;
  },
  replacementOf({ owner, key }) {
    const member = memberOf(owner.name!, memberName(key)!)!;
    if (member.kind === "entry") return table[member.name].replacement;
    return member.kind === "constant" ? undefined : member.replacement;
  },
  namesIn: (owner) => Object.keys(table[owner].members),
};
