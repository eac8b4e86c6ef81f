// All of a URL has one label, its `STATE`, which it shares with its `searchParams`.

import { STATE } from "../heap/keys.ts";
import type { HeapObject } from "../heap/object.ts";
import { isCallable, isObject, NOTHING, SCALARS, type Flow } from "../heap/values.ts";
import { BOTTOM, Join, type Source } from "../labels/join.ts";
import { toPrimitive } from "../operations/conversions.ts";
import { ownValues } from "../operations/entries.ts";
import { flow, NO_FLOW, only } from "../operations/flow.ts";
import { iterate, iteratorOver } from "../operations/iteration.ts";
import type { Operation } from "../operations/operation.ts";
import { arrayOf, tupleOf } from "../operations/sequences.ts";
import { pure, scalar, text, type Invocation, type Row } from "./invocation.ts";
import { List } from "./list.ts";
import { all, classOf, getter, type Member, type Members, type Table } from "./row.ts";

const QUERY = Symbol("query");

const stateOf = (url: HeapObject): Source => url.field(STATE).cell;
const state = (call: Invocation): Source => call.read("url", STATE).label;

const reading = (give: (label: Source) => Flow) =>
  getter((_op, url) => give(url.kind === "url" ? stateOf(url) : BOTTOM));

const part: Member = {
  ...reading(text),
  write(op: Operation, url: HeapObject, value: Flow): void {
    op.raise(toPrimitive(op, value).label, url.field(STATE).cell);
    // Only cells count as hazards, and the value may be in none.
    op.site.mayFailBy(stateOf(url));
  },
};

const make: Row = (call) => {
  const { op } = call;
  const label = call.converted();
  const [url, query] = ["URL", "URLSearchParams"].map((name) => op.allocate("url", name));
  url.field(QUERY).values.add(query);
  url.field(STATE).cell.leadTo(query.field(STATE).cell);
  query.field(STATE).cell.leadTo(url.field(STATE).cell);
  call.throws(label, "ERR_INVALID_URL");
  return only(url, label);
};

/** From text, from pairs of any iterable kind, or from a record. */
const makeQuery: Row = (call) => {
  const { op } = call;
  const given = call.arg(0);
  const pairs = iterate(op, given, "new URLSearchParams").from(0);
  const parts = [
    given,
    ownValues(op, given),
    new List(call, pairs).items,
    iterate(op, pairs, "new URLSearchParams").from(0),
  ];
  return only(op.allocate("url", "URLSearchParams"), new Join(...parts.map((value) => call.convert(value))));
};

const change: Row = (call) => {
  const label = call.converted();
  call.self.values.each((query) => query.kind === "url" && call.op.raise(label, query.field(STATE).cell));
  return NO_FLOW;
};

/** An iterator sees later changes. */
const iterating =
  (item: (op: Operation) => Flow): Row =>
  ({ op, self }) => {
    const items = arrayOf(op, item(op), BOTTOM);
    self.values.each((query) => query.kind === "url" && query.field(STATE).cell.leadTo(items.shape));
    return iteratorOver(op, only(items, self.label), "values");
  };

const forEach: Row = (call) => {
  const callback = call.arg(0);
  // Node words its error by running getters of what is no function.
  const refuse = (): void => call.op.refuse("unsupported-member", { name: "URLSearchParams's forEach with an object" });
  callback.values.each((value) => isObject(value) && !isCallable(value) && refuse());
  call.callback(callback, [text(), text(), call.self], state(call), call.arg(1));
  return NO_FLOW;
};

const serialise: Row = (call) => text(state(call));

const urlMembers: Members = {
  ...all("href protocol username password host hostname port pathname search hash", part),
  origin: reading(text),
  searchParams: getter((_op, url) => flow((isObject(url) && url.fields.get(QUERY)?.values) || NOTHING)),
  ...all("toString toJSON", serialise),
};

const queryMembers: Members = {
  ...all("append delete set sort", change),
  get: (call) => text(state(call), call.converted()),
  getAll: (call) => only(arrayOf(call.op, text(), BOTTOM), new Join(state(call), call.converted())),
  has: (call) => scalar(state(call), call.converted()),
  size: reading(scalar),
  forEach,
  ...all(
    "keys values",
    iterating(() => text()),
  ),
  ...all(
    "entries @@iterator",
    iterating((op) => only(tupleOf(op, [text(), text()]))),
  ),
  toString: serialise,
};

export const urls: Table = {
  ...classOf("URL", make, { canParse: pure(SCALARS) }, urlMembers),
  ...classOf("URLSearchParams", makeQuery, {}, queryMembers),
};
