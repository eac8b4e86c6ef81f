import { BOUND_TARGET } from "../heap/keys.ts";
import { isCallable, isObject, SCALARS, type Flow } from "../heap/values.ts";
import { viewOf } from "../heap/views.ts";
import { Join } from "../labels/join.ts";
import { flow, only } from "./flow.ts";
import type { Operation } from "./operation.ts";
import { chainOf } from "./prototypes.ts";
import { get, invoke, named } from "./reads.ts";
import { listOf } from "./sequences.ts";

/** `instanceof`, which asks the class's own `Symbol.hasInstance`, or else a bound function's target, or the chain. */
export function instanceOf(op: Operation, value: Flow, classes: Flow): Flow {
  const makers = op.heap.values();
  const choice = new Join(value.label, classes.label);
  const answer = new Join(choice, chainOf(op, value));
  classes.values.into(makers);
  makers.each((maker) => {
    if (!isObject(maker) || maker.kind === "builtin") return;
    const self = only(maker, op.implicit(choice));
    const { values, special, cell } = viewOf(op.heap, maker, Symbol.hasInstance);
    const ask = (): void =>
      op.site.once(self, () => answer.add(invoke(op, self, Symbol.hasInstance, listOf(op, [value])).label));
    choice.add(cell);
    values.each((method) => isCallable(method) && ask());
    special.each(({ kind }) => kind === "get" && ask());
    const target = maker.fields.get(BOUND_TARGET);
    if (target) {
      choice.add(target.cell);
      target.values.into(makers);
    } else if (maker.callable) {
      const prototype = viewOf(op.heap, maker, "prototype");
      answer.add(prototype.cell);
      prototype.special.each(({ kind }) => kind === "get" && answer.add(get(op, self, named("prototype")).label));
    }
  });
  return flow(SCALARS, answer);
}
