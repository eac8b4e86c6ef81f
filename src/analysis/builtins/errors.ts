import { isObject, STRINGS } from "../heap/values.ts";
import { only } from "../operations/operation.ts";
import { get, named, shapeOf } from "../operations/reads.ts";
import { text } from "./invocation.ts";
import { all, classOf, constant, type Row, type Table } from "./row.ts";

const SUBCLASSES = ["TypeError", "RangeError", "SyntaxError", "ReferenceError", "EvalError", "URIError"];

const make =
  (name: string): Row =>
  (call) => {
    const { op, manner } = call;
    if (!manner.tail) op.refuse("unsupported-callback", { name });
    op.site.facts.guards.stack = true;
    const made = manner.mode === "super" ? call.self : only(op.allocate("object", name));
    const message = text(call.convert(call.arg(0)));
    const cause = get(op, call.arg(1), named("cause"));
    made.values.each((error) => {
      if (!isObject(error)) return;
      op.store(error.field("message"), message);
      op.store(error.field("cause"), cause);
      for (const label of [call.arg(0).label, shapeOf(op, call.arg(1), false)]) op.raise(label, error.shape);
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
