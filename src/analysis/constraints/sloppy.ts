// What code outside strict mode does differently. Each rule turns on only at a site where it is seen to matter. The
// code of a site is shared, so it then holds in all that site's contexts, and the other sites keep the strict behaviour.

import type { Delete, Intrinsic, Put } from "../../core/tree.ts";
import { isElement, LINK, OTHERS, type FieldKey } from "../heap/keys.ts";
import type { HeapObject, Value, Values } from "../heap/object.ts";
import { isObject, type Flow } from "../heap/values.ts";
import { mayBe } from "../heap/views.ts";
import { Join } from "../labels/join.ts";
import { toObject } from "../operations/boxes.ts";
import { flow } from "../operations/flow.ts";
import type { Operation } from "../operations/operation.ts";
import { shapeOf, type Selector } from "../operations/reads.ts";
import { SetVar } from "../solver/set.ts";
import type { Visitor } from "./visitor.ts";

/** Holds `true` once the rule is on. */
const switchOf = ({ site, heap }: Operation): SetVar<true> =>
  site.facts.sites[0].once(switchOf, () => new SetVar<true>(heap.solver));

/**
 * A primitive `this` is boxed, and a missing one is the global object. `undefined` is not followed, so that is seen only
 * where a call has no other value to give. In a function with no such call, a guard ends the run instead.
 */
export function receiverValues(v: Visitor, node: Intrinsic): Values {
  const [given, world] = node.args.map((arg) => v.values(arg));
  const op = v.operation(node, node.at);
  const values = v.heap.values();
  toObject(op, flow(given)).values.into(values);
  const lacking = switchOf(op);
  v.context.looseReceivers.each((receiver) => {
    op.verdicts.whenStill(() => receiver.items.length === 0 && lacking.add(true));
    lacking.each(() => {
      op.site.facts.guards.world = true;
      world.into(values);
    });
  });
  return values;
}

/** The target of a write or a deletion, with the label of whether it silently refuses. */
export function yielding(op: Operation, node: Put | Delete, object: Flow, { keys }: Selector): Flow {
  if (!node.sloppy) return object;
  const { guards } = op.site.facts;
  const refuses = switchOf(op);
  (node.type === "Put" ? chainsOf(op, object) : object.values).each((link) => {
    if (!isObject(link)) return node.type === "Put" ? (guards.primitive = true) : refuses.add(true);
    if (link.kind === "builtin") return;
    link.assigned.each((key) => key === LINK && refuses.add(true));
    keys.each((key) => {
      if (refusesByNature(link, key, node)) refuses.add(true);
      link.restricted.each(
        (other) => (key === "length" || mayBe(other, key) || mayBe(key, other)) && refuses.add(true),
      );
    });
  });
  const label = new Join(object.label);
  refuses.each(() => {
    guards.quiet = true;
    label.add(shapeOf(op, object, false));
  });
  return flow(object.values, label);
}

/** The values, and all that they inherit from. */
function chainsOf({ heap }: Operation, { values }: Flow): Values {
  const links = new SetVar<Value>(heap.solver);
  values.into(links);
  links.each((link) => isObject(link) && link.kind !== "builtin" && link.prototypes.into(links));
  return links;
}

/** A class's field is initialised by an assignment, unless a descriptor on its chain may make that do something else. */
export function defineIfHidden(op: Operation, object: Flow, key: FieldKey): void {
  if (typeof key !== "string") return;
  chainsOf(op, object).each((link) => {
    if (!isObject(link) || link.kind === "builtin") return;
    // An instance is usually frozen once it is complete.
    const hides = (other: FieldKey): boolean => other === key || (other === OTHERS && !link.maker);
    link.restricted.each((other) => hides(other) && (op.site.facts.guards.define = true));
  });
}

function refusesByNature(object: HeapObject, key: FieldKey, { type }: Put | Delete): boolean {
  const mayName = (name: string): boolean => key === OTHERS || key === name;
  if (object.boxed) return true;
  if (type === "Put") {
    if (object.hasAccessors && (typeof key !== "string" || object.fixed?.has(key))) return true;
    return object.callable ? mayName("name") || mayName("length") : object.kind === "typed" && mayName("length");
  }
  if (object.callable) return mayName("prototype");
  return object.indexed && (mayName("length") || (isElement(key) && (object.kind === "typed" || object.maybeTyped)));
}
