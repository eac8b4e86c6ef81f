import { Data } from "../heap/data.ts";
import { OTHERS } from "../heap/keys.ts";
import type { HeapObject, Value } from "../heap/object.ts";
import { viewOf } from "../heap/views.ts";
import { INERT, isObject, PRIMITIVES, SCALAR, SCALARS, STRING, STRINGS, type Flow } from "../heap/values.ts";
import { Join, type Source } from "../labels/join.ts";
import { flow, only } from "../operations/flow.ts";
import type { Operation } from "../operations/operation.ts";
import { get, named } from "../operations/reads.ts";
import { arrayOf } from "../operations/sequences.ts";
import { scalar, text, type Invocation, type Row } from "./invocation.ts";
import { all, classOf, constant, type Table } from "./row.ts";

/** `flags` is absent where they are unknown. */
export function newRegExp(op: Operation, flags: string | undefined): HeapObject {
  const stateful = flags === undefined || flags.includes("y") ? "always" : flags.includes("g") ? "global" : "never";
  const regexp = op.allocate("regexp", "RegExp", stateful);
  regexp.stateful = stateful;
  regexp.field("lastIndex").values.add(SCALAR);
  return regexp;
}

/**
 * How a method uses `lastIndex`: it resumes there and moves it; it starts a global search afresh and leaves zero; it
 * only reads it; or it ignores it.
 */
type Use = "resumes" | "restarts" | "reads" | "ignores";

/** The engine takes the prototype for a regular expression, and would write to it or hand it out as a new one. */
function refusePrototype({ op }: Invocation, pattern: Value): void {
  if (pattern.kind === "builtin" && pattern.name === "RegExp.prototype")
    op.refuse("unsupported-member", { name: "RegExp.prototype as a pattern" });
}

/** The label of what a pattern finds in a subject. The pattern may be a regular expression, or text. */
export function matching(call: Invocation, pattern: Flow, subject: Source, use: Use): Source {
  const { op } = call;
  const found = new Join(subject, call.convert(pattern));
  pattern.values.each((regexp) => {
    refusePrototype(call, regexp);
    if (regexp.kind !== "regexp") return;
    const position = call.convert(get(op, only(regexp, pattern.label), named("lastIndex")));
    const { cell } = regexp.field("lastIndex");
    if (use === "ignores" || (regexp.stateful === "never" && use !== "reads")) return;
    if (use === "restarts" && regexp.stateful === "global") return op.raise(pattern.label, cell);
    found.add(position);
    if (use !== "reads") op.raise(found, cell);
  });
  return found;
}

/** Runs an action on each object of the program's that may have anything under that symbol. */
export function eachHaving({ op }: Invocation, patterns: Flow, key: symbol, action: (pattern: Flow) => void): void {
  patterns.values.each((pattern) => {
    if (!isObject(pattern) || pattern.kind === "builtin" || pattern.kind === "regexp") return;
    const { values, special } = viewOf(op.heap, pattern, key);
    const self = only(pattern, patterns.label);
    for (const found of [values, special]) found.each(() => op.site.once(self, () => action(self)));
  });
}

/** The label of whether an object says that it is a regular expression, and of the members that are then read. */
export function imitation(call: Invocation, pattern: Flow, ...members: string[]): Source {
  const label = new Join();
  eachHaving(call, pattern, Symbol.match, (object) => {
    label.add(get(call.op, object, named(Symbol.match)).label);
    for (const key of members) label.add(call.convert(get(call.op, object, named(key))));
  });
  return label;
}

/** The named groups of a match. As with the match itself, the label of the reference covers them. */
export function newGroups(op: Operation): HeapObject {
  const groups = op.allocate("object");
  groups.field(OTHERS).values.add(STRING);
  return groups;
}

export function newMatch(op: Operation, label: Source): Flow {
  const match = arrayOf(op, text(), new Join());
  for (const key of ["index", "input"]) PRIMITIVES.into(match.field(key).values);
  match.field("groups").values.add(newGroups(op));
  // With the `d` flag: arrays of offsets, some shared with the named groups.
  const indices = Data.made(op.heap);
  indices.shared = true;
  match.field("indices").values.add(indices.object);
  return only(match, label);
}

const make: Row = (call) => {
  const { op } = call;
  const result = op.merge(call.converted());
  const made = new Set<string | undefined>();
  const add = (flags: string | undefined): void => {
    if (!made.has(flags)) result.values.add(newRegExp(op, flags));
    made.add(flags);
  };
  add("");
  call
    .arg(1)
    .values.each(
      (flags) =>
        flags !== INERT && add(flags.kind === "string" && typeof flags.key === "string" ? flags.key : undefined),
    );
  call.arg(0).values.each((source) => {
    refusePrototype(call, source);
    if (source.kind !== "regexp") return;
    add(undefined);
    if (call.manner.mode === "call") result.values.add(source);
  });
  eachHaving(call, call.arg(0), Symbol.match, () =>
    op.refuse("unsupported-member", { name: "RegExp with an object that imitates one" }),
  );
  call.rejects(result.label, "SyntaxError");
  return result;
};

function exec(call: Invocation): Source {
  call.requireSelf("regexp");
  return matching(call, call.self, call.converted(), "resumes");
}

export const regexps: Table = classOf(
  "RegExp",
  make,
  {},
  {
    test: (call) => scalar(exec(call)),
    exec: (call) => newMatch(call.op, exec(call)),
    toString: (call: Invocation) => (call.requireSelf("regexp"), flow(STRINGS)),
    ...all("source flags", constant(STRINGS)),
    ...all("dotAll global hasIndices ignoreCase multiline sticky unicode unicodeSets", constant(SCALARS)),
  },
);
