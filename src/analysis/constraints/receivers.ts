// Outside strict mode, a call with no `this` gives the global object. `undefined` is not followed, so that is seen only
// where a call has no other value to give. Then any call that is no method's and no `new` may do the same. In a
// function with no such call, a guard ends the run instead.

import type { Intrinsic } from "../../core/tree.ts";
import type { Values } from "../heap/object.ts";
import { INERT, isObject } from "../heap/values.ts";
import { SetVar } from "../solver/set.ts";
import type { Visitor } from "./visitor.ts";

const BOXING = { what: "A primitive as `this`", instead: 'Start the function with "use strict".' };

export function receiverValues(v: Visitor, node: Intrinsic): Values {
  const [given, world] = node.args.map((arg) => v.values(arg));
  const { context, heap } = v;
  const op = v.operation(node, node.at);
  const values = heap.values();
  given.each((value) => (isObject(value) || value === INERT) && values.add(value));
  // What the contexts share is kept at the first one's site.
  const lacking = op.site.facts.sites[0].once(node, () => new SetVar<true>(heap.solver));
  context.looseReceivers.each((receiver) => {
    op.verdicts.whenStill(() => receiver.items.length === 0 && lacking.add(true));
    op.verdicts.defer(() => {
      const { items } = receiver;
      if (items.length > 0 && !items.some((one) => isObject(one) || one === INERT)) op.refuse("sloppy-mode", BOXING);
    });
    lacking.each(() => {
      op.site.facts.guards.world = true;
      world.into(values);
    });
  });
  return values;
}
