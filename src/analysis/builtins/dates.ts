import type { New } from "../../core/tree.ts";
import { OTHERS, STATE } from "../heap/keys.ts";
import { isObject, SCALARS } from "../heap/values.ts";
import { viewOf } from "../heap/views.ts";
import { Join, type Source } from "../labels/join.ts";
import { flow, only } from "../operations/flow.ts";
import { inheritFrom } from "../operations/prototypes.ts";
import { get, invoke, named } from "../operations/reads.ts";
import { NO_ARGUMENTS, union } from "../operations/sequences.ts";
import { pure, scalar, text, type Invocation, type Row } from "./invocation.ts";
import { all, classOf, type Members, type Table } from "./row.ts";
import { now } from "./timers.ts";

const PARTS = ["FullYear", "Month", "Date", "Hours", "Minutes", "Seconds", "Milliseconds"];
const forParts = (verb: string): string => PARTS.map((part) => `${verb}${part} ${verb}UTC${part}`).join(" ");

function time(call: Invocation): Source {
  const { label } = call.op.merge();
  call.eachSelf("date", (date) => label.add(date.field(STATE).cell));
  return label;
}

const make: Row = (call) => {
  const { op } = call;
  const { mode, direct, args } = call.manner;
  const label = new Join(call.converted());
  const readClock = (): void => {
    const { facts, key } = op.site;
    label.add(op.environment.graph.clock);
    const isWritten = mode !== "super" && direct && (args ?? (key as New).args).length === 0;
    // A call that can be nothing else is given the time in place. Any other needs the slower replacement.
    op.verdicts.deferEarly(() => {
      if (isWritten && !facts.callees && facts.natives!.length === 1) facts.guards.clock = true;
      else op.verdicts.demanded.add("dateSafely");
    });
  };
  if (mode === "call") return (readClock(), text(label));
  call.ifFewerThan(1, readClock);
  // A Date is copied without being converted, and outside data may be one.
  call
    .arg(0)
    .values.each((value) => (value.kind === "data" || value.kind === "date") && label.add(value.field(STATE).cell));
  return call.instance("date", "Date", (date) => op.raise(label, date.field(STATE).cell));
};

const set: Row = (call) => {
  const label = new Join(time(call), call.converted());
  call.eachSelf("date", (date) => call.op.raise(label, date.field(STATE).cell));
  return scalar(label);
};

/** Some engines read the options through an heir that holds the defaults, and which a getter then gets as `this`. */
export function dateOptions(call: Invocation, label: Join): Source {
  const { op } = call;
  const options = call.arg(1);
  label.add(call.options(0));
  const readThroughHeir = (): void => {
    const heir = op.allocate("object");
    inheritFrom(op, heir, withGetters);
    op.raise(label, heir.shape);
    op.store(heir.field(OTHERS), text(label));
    label.add(call.convert(get(op, only(heir, options.label), named(OTHERS))));
  };
  const withGetters = op.heap.values();
  options.values.each((object) => {
    if (isObject(object))
      viewOf(op.heap, object, OTHERS).special.each(({ kind }) => kind === "get" && withGetters.add(object));
  });
  withGetters.each(() => op.site.once(withGetters, readThroughHeir));
  return label;
}

const localised: Row = (call) => text(dateOptions(call, new Join(time(call))));

const statics: Members = {
  ...all("UTC parse", pure(SCALARS)),
  now: { kind: "function", row: now, replacement: { name: "nowSafely" } },
};

export const dates: Table = classOf("Date", make, statics, {
  ...all(`${forParts("get")} getDay getUTCDay getTime getTimezoneOffset valueOf`, (call) => scalar(time(call))),
  ...all(`${forParts("set")} setTime`, set),
  ...all("toString toDateString toTimeString toUTCString", (call) => text(time(call))),
  ...all("toLocaleString toLocaleDateString toLocaleTimeString", localised),
  // These two work on any object, by calling its methods.
  toJSON: (call) => {
    return invoke(call.op, flow(call.self.values, call.convert(call.self)), "toISOString", NO_ARGUMENTS);
  },
  "@@toPrimitive": (call) => {
    const self = flow(call.self.values, call.arg(0).label);
    return union(
      call.op,
      ["valueOf", "toString"].map((name) => invoke(call.op, self, name, NO_ARGUMENTS)),
    );
  },
  toISOString: (call) => {
    const label = time(call);
    call.throws(label, "RangeError");
    return text(label);
  },
});

dates.Date.replacement = { name: "dateSafely", onDemand: true };
