import type { FieldKey } from "../heap/keys.ts";
import type { Hook, Values } from "../heap/object.ts";
import { summaryOf, type Traversal } from "../heap/summaries.ts";
import { INERT, INERT_TEXT, isObject, SCALAR, STRING, STRINGS, type Flow } from "../heap/values.ts";
import { Join } from "../labels/join.ts";
import { flow } from "./flow.ts";
import { Operation } from "./operation.ts";
import { get, invoke, named } from "./reads.ts";
import { listOf, NO_ARGUMENTS } from "./sequences.ts";

/** JavaScript's ToPrimitive, and so also conversion to text or to a number. */
export function toPrimitive(op: Operation, value: Flow): Flow {
  const result = op.merge(value.label);
  const reached = traverse(op, value, "text", result.label, true);
  reached.each((found) => {
    if (!isObject(found)) return result.values.add(found === INERT ? INERT_TEXT : found);
    result.values.add(STRING);
    result.values.add(SCALAR);
  });
  return result;
}

/** The label of all that a copy of the value would hold. */
export function deepLabel(op: Operation, value: Flow, runsGetters: boolean): Join {
  const { label } = op.merge(value.label);
  traverse(op, value, "copy", label, runsGetters);
  return label;
}

/** Joins what a traversal reads into `label`. Gives the value and whatever the program's own code adds on the way. */
function traverse(op: Operation, value: Flow, traversal: Traversal, label: Join, runsHooks: boolean): Values {
  const reached = op.heap.values();
  value.values.into(reached);
  if (!op.heap.grain.flat || !op.seen || op.catcher !== undefined) {
    walk(op, reached, reached, traversal, label, runsHooks);
    return reached;
  }
  // A coarse analysis has one walk serve all the built-ins of a site.
  const shared = op.site.once(`${traversal} ${runsHooks}`, () => {
    const [guard, seen, all] = [new Join(), new Join(), new Join()];
    return { guard, seen, all, objects: op.heap.values(), given: op.heap.values(), started: false };
  });
  let joined = false;
  value.values.each((object) => {
    if (!isObject(object)) return;
    shared.objects.add(object);
    if (joined) return;
    joined = true;
    shared.guard.add(op.guard);
    unite(shared.seen, op.seen!);
    unite(shared.all, label);
    shared.given.into(reached);
    if (shared.started) return;
    shared.started = true;
    shared.given.into(shared.objects);
    const walker = new Operation(op.environment, op.site, shared.guard, shared.seen);
    walk(walker, shared.objects, shared.given, traversal, shared.all, runsHooks);
  });
  return reached;
}

function unite(one: Join, other: Join): void {
  one.add(other);
  other.add(one);
}

/** What the hooks return goes to `results`, which `reached` must include. */
function walk(
  op: Operation,
  reached: Values,
  results: Values,
  traversal: Traversal,
  label: Join,
  runsHooks: boolean,
): void {
  // One call serves all the objects that have a hook of one key.
  const hooked = new Map<FieldKey, Values>();
  const hookedBy = ({ key, called }: Hook): Values => {
    const known = hooked.get(key);
    if (known) return known;
    const self = flow(op.heap.values(), op.implicit(label));
    hooked.set(key, self.values);
    const hint = key === Symbol.toPrimitive ? listOf(op, [flow(STRINGS)]) : NO_ARGUMENTS;
    const given = called ? invoke(op, self, key, hint) : get(op, self, named(key));
    given.values.into(results);
    label.add(given.label);
    return self.values;
  };
  reached.each((object) => {
    if (!isObject(object)) return;
    const summary = summaryOf(op.heap, object, traversal);
    label.add(summary.cell);
    if (runsHooks) summary.hooks.each((hook) => hookedBy(hook).add(hook.object));
  });
}
