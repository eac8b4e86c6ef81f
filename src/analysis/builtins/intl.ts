// A formatter never changes, so the label of the reference covers its locale and its options. As with `toLocaleString`,
// a bad locale, option or value is taken for an error of the engine's, so that formatting a secret is no decision.

import type { HeapObject } from "../heap/object.ts";
import { isObject, NOTHING, STRINGS } from "../heap/values.ts";
import { Join, type Source } from "../labels/join.ts";
import { flow, only } from "../operations/flow.ts";
import { iterate, iteratorOver } from "../operations/iteration.ts";
import type { Replacement } from "../operations/operation.ts";
import { arrayOf } from "../operations/sequences.ts";
import { dateOptions } from "./dates.ts";
import { pure, scalar, text, type Invocation, type Row } from "./invocation.ts";
import { anyData } from "./json.ts";
import { all, classOf, entry, getter, replacedBy, type Member, type Members, type Table } from "./row.ts";

const BOUND_FUNCTION = Symbol("bound function");

type Reading = (call: Invocation) => Source;

const converted: Reading = (call) => call.converted();
/** With no date it is the time now. */
const dated: Reading = (call) => new Join(call.converted(), call.op.environment.graph.clock);

const listed: Reading = (call) => {
  const items = iterate(call.op, call.arg(0), "Intl.ListFormat");
  return new Join(items.count, items.from(0).label);
};

const asText =
  (read: Reading): Row =>
  (call) =>
    text(read(call));
const asData =
  (read: Reading): Row =>
  (call) =>
    anyData(call.op, read(call));

/** `bound` is the row of the function that each instance has of its own. */
const make =
  (name: string, bound?: Row): Row =>
  (call) => {
    const { op } = call;
    // Called on an instance, the older classes hide a second one in it.
    const isInstance = (value: HeapObject): boolean => value.kind !== "builtin" && call.manner.mode === "call";
    call.self.values.each(
      (self) => isObject(self) && isInstance(self) && op.refuse("unsupported-receiver", { name: "an object" }),
    );
    const formatter = op.allocate("object", name);
    if (bound) {
      const fn = op.allocate("function", "Function");
      fn.callable = { kind: "bound", row: bound };
      formatter.field(BOUND_FUNCTION).values.add(fn);
    }
    return only(formatter, name === "DateTimeFormat" ? dateOptions(call, new Join()) : call.options(0));
  };

const boundFunction = (replacement?: Replacement): Member => ({
  ...getter((_op, self) => flow((isObject(self) && self.fields.get(BOUND_FUNCTION)?.values) || NOTHING)),
  ...(replacement && { replacement }),
});

const locales: Row = (call) => only(arrayOf(call.op, text(), new Join()), call.options(0));

const formatter = (name: string, methods: Members, bound?: Row): Table =>
  classOf(
    name,
    make(name, bound),
    { supportedLocalesOf: locales },
    { ...methods, resolvedOptions: asData(() => new Join()) },
  );

const ranges: Members = { formatRange: pure(STRINGS), formatRangeToParts: asData(converted) };

const segment: Row = (call) => {
  const segments = call.op.allocate("object");
  // Not as its native prototype, so that a loop follows its iterator as it would the program's.
  segments.prototypes.add(call.op.heap.realm.named("Segments.prototype"));
  return only(segments, call.converted());
};

const CLOCKED: Replacement = { name: "dateTimeFormatSafely" };

const classes: Table = {
  ...formatter(
    "NumberFormat",
    { ...ranges, format: boundFunction(), formatToParts: asData(converted) },
    asText(converted),
  ),
  ...formatter(
    "DateTimeFormat",
    { ...ranges, format: boundFunction(CLOCKED), formatToParts: replacedBy("formatToPartsSafely", asData(dated)) },
    asText(dated),
  ),
  ...formatter("Collator", { compare: boundFunction() }, (call) => scalar(call.converted())),
  ...formatter("PluralRules", all("select selectRange", pure(STRINGS))),
  ...formatter("RelativeTimeFormat", { format: pure(STRINGS), formatToParts: asData(converted) }),
  ...formatter("ListFormat", { format: asText(listed), formatToParts: asData(listed) }),
  ...formatter("Segmenter", { segment }),
};

classes.DateTimeFormat.replacement = CLOCKED;

/** The classes, which are no globals. */
export const INTL_CLASSES = Object.keys(classes).filter((name) => !name.includes("."));

export const intl: Table = {
  Intl: {
    members: {
      ...Object.fromEntries(INTL_CLASSES.map((name) => [name, entry(name)])),
      ...all("getCanonicalLocales supportedValuesOf", locales),
    },
  },
  ...classes,
  "Segments.prototype": {
    members: {
      containing: asData(converted),
      "@@iterator": ({ op, self }) =>
        iteratorOver(op, only(arrayOf(op, anyData(op, new Join()), new Join()), self.label), "values"),
    },
  },
};
