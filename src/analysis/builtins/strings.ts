import type { Values } from "../heap/object.ts";
import { PRIMITIVES, SCALARS, STRINGS, type Flow } from "../heap/values.ts";
import { Join, type Source } from "../labels/join.ts";
import { call as callWith } from "../operations/calls.ts";
import { flow, only } from "../operations/flow.ts";
import { iteratorOver } from "../operations/iteration.ts";
import { get, named } from "../operations/reads.ts";
import { arrayOf, repeated, union } from "../operations/sequences.ts";
import { neverConstructed, pure, scalar, text, type Invocation, type Row } from "./invocation.ts";
import { List } from "./list.ts";
import { converter, primitive, ranged } from "./numbers.ts";
import { matching, newGroups, newMatch, regexps } from "./regexps.ts";
import { all, classOf, type Members, type Table } from "./row.ts";

const subject = (call: Invocation): Source => call.convert(call.self);

const method =
  (values: Values): Row =>
  (call) =>
    flow(values, subject(call), call.converted());

/** The label of the reference covers a new array of parts of a text. */
const parts = (call: Invocation, item: Flow, label: Source): Flow => only(arrayOf(call.op, item, new Join()), label);

/** These compile text into a pattern, which may be malformed. */
function compiling(call: Invocation): Flow {
  const pattern = call.arg(0);
  const reject = (): void => call.throws(call.convert(pattern), "SyntaxError");
  pattern.values.each((value) => value.kind !== "regexp" && call.op.site.once(pattern, reject));
  return pattern;
}

const replace: Row = (call) => {
  const { op } = call;
  const found = matching(call, call.arg(0), subject(call), "restarts");
  const replacement = call.arg(1);
  const piece = union(op, [flow(PRIMITIVES, found), only(newGroups(op))]);
  const replaced = callWith(
    op,
    flow(replacement.values, replacement.label, found),
    flow(op.heap.values()),
    repeated(piece, found),
  );
  return text(found, call.convert(replacement), call.convert(replaced));
};

const methods: Members = {
  ...all("at charAt concat padEnd padStart slice substr substring toLowerCase toUpperCase", method(STRINGS)),
  ...all("trim trimEnd trimStart trimLeft trimRight toWellFormed", method(STRINGS)),
  ...all("toString valueOf", (call) => text(primitive(call))),
  ...all("charCodeAt codePointAt endsWith includes indexOf lastIndexOf startsWith isWellFormed", method(SCALARS)),
  ...all("toLocaleLowerCase toLocaleUpperCase", (call) => text(subject(call), call.options(0))),
  localeCompare: (call) => scalar(subject(call), call.convert(call.arg(0)), call.options(1)),
  repeat: (call) => {
    const count = call.converted();
    call.throwsByArguments(count, (given) => typeof given === "number" && given >= 0 && given < Infinity);
    return text(subject(call), count);
  },
  normalize: (call) => {
    const form = call.converted();
    call.throwsByArguments(form, (given) => /^NFK?[CD]$/.test(String(given)));
    return text(subject(call), form);
  },
  split: (call) =>
    parts(call, text(), new Join(matching(call, call.arg(0), subject(call), "ignores"), call.converted(1))),
  search: (call) => scalar(matching(call, compiling(call), subject(call), "ignores")),
  match: (call) => newMatch(call.op, matching(call, compiling(call), subject(call), "restarts")),
  matchAll: (call) => {
    const found = matching(call, compiling(call), subject(call), "reads");
    return iteratorOver(call.op, parts(call, newMatch(call.op, found), found), "values");
  },
  ...all("replace replaceAll", replace),
  "@@iterator": (call) => iteratorOver(call.op, parts(call, text(), subject(call)), "values"),
};

const statics: Members = {
  fromCharCode: pure(STRINGS),
  fromCodePoint: ranged(STRINGS),
  raw: (call) => text(call.convert(new List(call, get(call.op, call.arg(0), named("raw"))).items), call.converted(1)),
};

const decode: Row = (call) => {
  const label = call.converted();
  call.rejects(label, "URIError");
  return text(label);
};

const encode: Row = (call) => {
  const label = call.converted();
  call.throws(label, "URIError");
  return text(label);
};

const globals = {
  decodeURI: decode,
  decodeURIComponent: decode,
  encodeURI: encode,
  encodeURIComponent: encode,
  atob: neverConstructed("atob", pure(STRINGS)),
  btoa: neverConstructed("btoa", pure(STRINGS)),
  escape: pure(STRINGS),
  unescape: pure(STRINGS),
};

export const strings: Table = {
  ...classOf("String", converter("String", pure(STRINGS)), statics, methods),
  ...regexps,
  ...Object.fromEntries(Object.entries(globals).map(([name, row]) => [name, { row, members: {} }])),
};
