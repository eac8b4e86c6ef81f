import { BOTTOM, type Join } from "../cell.ts";
import { summaryOf, type Traversal } from "../heap/summaries.ts";
import { isObject, SCALAR, STRING, STRINGS, type Flow, type Value } from "../heap/values.ts";
import type { Pool } from "../pool.ts";
import { flow, only, type Operation } from "./operation.ts";
import { get, invoke, named } from "./reads.ts";
import { listOf } from "./sequences.ts";

/** JavaScript's ToPrimitive, and so also conversion to text or to a number. */
export function toPrimitive(op: Operation, value: Flow): Flow {
  const result = op.basin(value.label);
  const reached = traverse(op, value, "text", result.label, true);
  reached.each((found) => {
    if (!isObject(found)) return result.values.add(found);
    result.values.add(STRING);
    result.values.add(SCALAR);
  });
  return result;
}

/** The label of all that a copy of the value would hold. */
export function deepLabel(op: Operation, value: Flow, runsGetters: boolean): Join {
  const { label } = op.basin(value.label);
  traverse(op, value, "copy", label, runsGetters);
  return label;
}

/** Joins what a traversal reads into `label`. Gives the value and whatever the program's own code adds on the way. */
function traverse(op: Operation, value: Flow, traversal: Traversal, label: Join, runsHooks: boolean): Pool<Value> {
  const reached = op.world.values();
  const run = new Set<unknown>();
  value.values.into(reached);
  reached.each((object) => {
    if (!isObject(object)) return;
    const summary = summaryOf(op.world, object, traversal);
    label.add(summary.cell);
    if (!runsHooks) return;
    summary.hooks.each((hook) => {
      if (run.has(hook)) return;
      run.add(hook);
      const self = only(hook.object, op.implicit(label));
      const hint = listOf(op, [flow(STRINGS, BOTTOM)]);
      const given = hook.called ? invoke(op, self, hook.key, hint) : get(op, self, named(hook.key));
      given.values.into(reached);
      label.add(given.label);
    });
  });
  return reached;
}
