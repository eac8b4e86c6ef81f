import { isObject, STRINGS } from "../heap/values.ts";
import { describe } from "../operations/calls.ts";
import { only } from "../operations/flow.ts";
import { iterate } from "../operations/iteration.ts";
import type { Operation } from "../operations/operation.ts";
import { get, named, shapeOf } from "../operations/reads.ts";
import { arrayOf } from "../operations/sequences.ts";
import { text, type Row } from "./invocation.ts";
import { all, classOf, constant, type Table } from "./row.ts";

const SUBCLASSES = [
  "TypeError",
  "RangeError",
  "SyntaxError",
  "ReferenceError",
  "EvalError",
  "URIError",
  "AggregateError",
];

/** The guard that removes the stack meets whatever any callee gives here, and takes these prototypes for errors. */
function refuseScrubbingBuiltin(op: Operation): void {
  const results = op.site.facts.sites.flatMap(({ values }) => values?.items ?? []);
  const found = results.filter(isObject).find(({ name = "" }) => /.Error\.prototype$/.test(name));
  if (found) op.refuse("builtin-change", { name: describe(found) });
}

const make =
  (name: string): Row =>
  (call) => {
    const { op, manner } = call;
    if (!manner.tail) op.refuse("unsupported-callback", { name });
    const { guards } = op.site.facts;
    if (!guards.stack) op.verdicts.defer(() => refuseScrubbingBuiltin(op));
    guards.stack = true;
    const made = manner.mode === "super" ? call.self : only(op.allocate("object", name));
    const gathered = name === "AggregateError" ? iterate(op, call.arg(0)) : undefined;
    const list = gathered && only(arrayOf(op, gathered.from(0), gathered.count));
    const [given, options] = gathered ? [call.arg(1), call.arg(2)] : [call.arg(0), call.arg(1)];
    const message = text(call.convert(given));
    const cause = get(op, options, named("cause"));
    made.values.each((error) => {
      if (!isObject(error)) return;
      op.store(error.field("message"), message);
      op.store(error.field("cause"), cause);
      if (list) op.store(error.field("errors"), list);
      for (const label of [given.label, shapeOf(op, options, false)]) op.raise(label, error.shape);
    });
    return made;
  };

const toString: Row = (call) =>
  text(...["name", "message"].map((key) => call.convert(get(call.op, call.self, named(key)))));

export const errors: Table = classOf(
  "Error",
  make("Error"),
  {},
  { ...all("name message", constant(STRINGS)), toString },
);

for (const name of SUBCLASSES) {
  Object.assign(errors, classOf(name, make(name), {}, all("name message", constant(STRINGS))));
  errors[name].parent = "Error";
  errors[`${name}.prototype`].parent = "Error.prototype";
}
