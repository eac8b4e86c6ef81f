import { WELL_KNOWN } from "../heap/keys.ts";
import type { Values } from "../heap/object.ts";
import { PRIMITIVES, SCALARS, STRINGS, type Flow } from "../heap/values.ts";
import { BOTTOM, Join, type Source } from "../labels/join.ts";
import { call as callWith } from "../operations/calls.ts";
import { flow, flowInto, only } from "../operations/flow.ts";
import { iteratorOver } from "../operations/iteration.ts";
import { get, invoke, named } from "../operations/reads.ts";
import { arrayOf, listOf, repeated, union } from "../operations/sequences.ts";
import { neverConstructed, pure, scalar, text, type Invocation, type Row } from "./invocation.ts";
import { List } from "./list.ts";
import { converter, primitive, ranged } from "./numbers.ts";
import { eachHaving, imitation, matching, newGroups, newMatch, regexps } from "./regexps.ts";
import { all, classOf, type Members, type Table } from "./row.ts";

const subject = (call: Invocation): Source => call.convert(call.self);

const method =
  (values: Values): Row =>
  (call) =>
    flow(values, subject(call), call.converted());

/** The label of the reference covers a new array of parts of a text. */
const parts = (call: Invocation, item: Flow, label: Source): Flow => only(arrayOf(call.op, item, new Join()), label);

/** These compile text into a pattern, which may be malformed. */
function compiling(call: Invocation, pattern: Flow): Flow {
  const reject = (): void => call.throws(call.convert(pattern), "SyntaxError");
  pattern.values.each((value) => value.kind !== "regexp" && call.op.site.once(pattern, reject));
  return pattern;
}

/** What a regular expression, or text that stands for one, makes of a subject with that label. */
type Matcher = (call: Invocation, pattern: Flow, subject: Source) => Flow;

const replace: Matcher = (call, pattern, subject) => {
  const { op } = call;
  const found = matching(call, pattern, subject, "restarts");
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

const MATCHERS: Record<string, Matcher> = {
  replace,
  split: (call, pattern, subject) =>
    parts(call, text(), new Join(matching(call, pattern, subject, "ignores"), call.converted(1))),
  search: (call, pattern, subject) => scalar(matching(call, compiling(call, pattern), subject, "ignores")),
  match: (call, pattern, subject) => newMatch(call.op, matching(call, compiling(call, pattern), subject, "restarts")),
  matchAll: (call, pattern, subject) => {
    const found = matching(call, compiling(call, pattern), subject, "reads");
    return iteratorOver(call.op, parts(call, newMatch(call.op, found), found), "values");
  },
};

/** A string's method leaves the work to a pattern that has a method of its own. Those for all matches ask its flags. */
const searching =
  (name: string, isForAll = false): Row =>
  (call) => {
    const { op } = call;
    const [pattern, key] = [call.arg(0), WELL_KNOWN[name]];
    const choice = new Join(isForAll ? imitation(call, pattern, "flags") : BOTTOM);
    const result = op.merge(choice);
    const args = listOf(op, /^(?:replace|split)$/.test(name) ? [call.self, call.arg(1)] : [call.self]);
    eachHaving(call, pattern, key, (object) => {
      choice.add(get(op, object, named(key)).label);
      flowInto(invoke(op, object, key, args), result);
    });
    flowInto(MATCHERS[name](call, pattern, new Join(subject(call), choice)), result);
    return result;
  };

const patternMethods: Members = Object.fromEntries(
  Object.entries(MATCHERS).map(([name, matcher]): [string, Row] => [
    `@@${name}`,
    (call) => (call.requireSelf("regexp"), matcher(call, call.self, call.convert(call.arg(0)))),
  ]),
);

const methods: Members = {
  ...all("at charAt concat padEnd padStart slice substr substring toLowerCase toUpperCase", method(STRINGS)),
  ...all("trim trimEnd trimStart trimLeft trimRight toWellFormed", method(STRINGS)),
  ...all("toString valueOf", (call) => text(primitive(call))),
  ...all("charCodeAt codePointAt indexOf lastIndexOf isWellFormed", method(SCALARS)),
  ...all("endsWith includes startsWith", (call) =>
    scalar(subject(call), call.converted(), imitation(call, call.arg(0))),
  ),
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
  ...Object.fromEntries(["match", "replace", "search", "split"].map((name) => [name, searching(name)])),
  matchAll: searching("matchAll", true),
  replaceAll: searching("replace", true),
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
  "RegExp.prototype": { members: { ...regexps["RegExp.prototype"].members, ...patternMethods } },
  ...Object.fromEntries(Object.entries(globals).map(([name, row]) => [name, { row, members: {} }])),
};
