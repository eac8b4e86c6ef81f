// An array's methods make their results with the constructor of a subclass, or with whatever that names as its species.

import { ELEMENTS } from "../heap/keys.ts";
import { isCallable, isObject, type Flow } from "../heap/values.ts";
import { viewOf } from "../heap/views.ts";
import type { Source } from "../labels/join.ts";
import { describe } from "../operations/calls.ts";
import { construct } from "../operations/construction.ts";
import { flow, flowInto, only } from "../operations/flow.ts";
import { get, named } from "../operations/reads.ts";
import { repeated } from "../operations/sequences.ts";
import { defineOwn, put } from "../operations/writes.ts";
import { scalar, type Invocation } from "./invocation.ts";

/** What those constructors make, once it is filled. Most calls have none, and then cost nothing. */
export function madeBy({ op }: Invocation, makers: Flow, item: Flow, count: Source, ifAny?: () => void): Flow {
  const result = op.merge(makers.label);
  const fill = (): void => {
    const made = construct(op, flow(makers.values, op.implicit(makers.label)), repeated(scalar(), count), false, false);
    const list = flow(made.values, made.label, count);
    made.values.each((value) => value.kind === "builtin" && op.refuse("builtin-change", { name: describe(value) }));
    defineOwn(op, list, named(ELEMENTS), item);
    put(op, list, named("length"), scalar(count), false);
    flowInto(made, result);
    ifAny?.();
  };
  makers.values.each((maker) => isCallable(maker) && op.site.once(result, fill));
  return result;
}

export function bySpecies(call: Invocation, item: Flow, count: Source): Flow {
  const { op, self } = call;
  const classes = op.merge(self.label);
  self.values.each((list) => {
    if (!isObject(list) || !list.indexed) return;
    if (list.heir) flowInto(get(op, only(list, self.label), named("constructor")), classes);
    // An array from outside may have come with a `constructor`, to which the program may give a species.
    else if (list.data && op.heap.flexible) {
      const { values, cell } = viewOf(op.heap, list, "constructor");
      values.into(classes.values);
      values.each(() => classes.label.add(cell));
    }
  });
  return madeBy(call, get(op, classes, named(Symbol.species)), item, count);
}
