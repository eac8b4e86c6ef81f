// A key that may be any string is guarded from the members of built-ins, but for those to which it is followed here.
// One guard serves all the contexts of a read, so each follows every name that any does.

import { including } from "../graph/guards.ts";
import type { Inherited, Value, Values } from "../heap/object.ts";
import { SetVar } from "../solver/set.ts";
import type { Operation } from "./operation.ts";

const namesAt = ({ site, heap }: Operation): SetVar<string> => (site.facts.names ??= new SetVar(heap.solver));

/** All of Math is in the table and leads nowhere else, so `Math[method]` can be followed. */
export const isMath = (value: Value): boolean => value.kind === "builtin" && value.name === "Math";

/** Date libraries write `date["set" + unit](n)`. That is followed in a `lookup`, or where the object can only be a date. */
export function followMembers(
  op: Operation,
  receivers: Values,
  lookup: boolean,
  read: (receiver: Value, name: string) => void,
): void {
  const names = namesAt(op);
  const add = (owner: string, pattern: RegExp): void => {
    for (const name of op.environment.library.namesIn(owner)) if (pattern.test(name)) names.add(name);
  };
  const addDates = (): unknown =>
    (lookup || receivers.items.every(({ kind }) => kind === "date")) && add("Date.prototype", /^[gs]et/);
  receivers.each((receiver) => {
    if (isMath(receiver)) add("Math", /./);
    if (receiver.kind === "date") op.verdicts.whenStill(addDates);
  });
  names.each((name) => receivers.each((receiver) => read(receiver, name)));
}

/** Has the guard let a member through, if every context follows it. A `lookup` makes them all follow a known name. */
export function noteFollowed(op: Operation, { owner, key }: Inherited, lookup: boolean): void {
  if (typeof key !== "string") return;
  if (lookup) namesAt(op).add(key);
  const { names, guards } = op.site.facts;
  if (!names?.items.includes(key)) return;
  const followed = (guards.followed ??= {});
  followed[owner.name!] = including(followed[owner.name!], key);
}

/** Whether a member is followed even in a crowd. One that minds its receiver would have its whole site refused. */
export const isTolerated = ({ owner, key }: Inherited, lookup: boolean): boolean =>
  /^(?:Math|Date\.prototype)$/.test(owner.name!) ||
  (lookup &&
    /^(?:String|Array|Map|Set|Number)\.prototype$/.test(owner.name!) &&
    !/^(?:keys|values|entries|to(?:Locale)?String)$/.test(String(key)));
