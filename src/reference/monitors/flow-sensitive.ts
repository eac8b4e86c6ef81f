// The three classic monitors of the paper's comparison. A variable has one label, which an assignment replaces; it
// starts as the lower bound of the declared interval. A label ℓ is held as the interval [ℓ, ℓ].

import type { Pc } from "../control.ts";
import { abort } from "../halt.ts";
import { exactly } from "../intervals.ts";
import { read, type Monitor, type Store } from "../machine.ts";
import type { Label, Order } from "../order.ts";
import type { Expression, Value } from "../terms.ts";
import { evaluate } from "./gradual.ts";

const labelOf = ({ interval }: Value | Pc): Label => interval.low;

function relabel({ raw }: Value, label: Label, partial = false): Value {
  return { raw, interval: exactly(label), label, partial };
}

/** Every operand is always evaluated, so a result is partially leaked when any variable in it is. */
function readsPartial(node: Expression, store: Store): boolean {
  if (node.type === "Constant") return false;
  if (node.type === "Variable") return read(store, node.name).partial === true;
  if (node.type === "Binary") return readsPartial(node.left, store) || readsPartial(node.right, store);
  return readsPartial(node.operand, store);
}

/** What the three share. On its own it leaks. */
function tracking(order: Order): Monitor {
  return {
    order,
    initial: (value) => relabel(value, labelOf(value)),
    evaluate(expression, store) {
      const value = evaluate(order, expression, store);
      return relabel(value, labelOf(value), readsPartial(expression, store));
    },
    assign: (_command, pc, value) => relabel(value, order.join(labelOf(pc), labelOf(value)), value.partial),
    output({ channel, at }, pc, value) {
      const label = order.join(labelOf(pc), labelOf(value));
      if (!order.flows(label, channel)) abort("M-Out-Err", at, `The label ${label} does not flow to ${channel}.`);
      return relabel(value, channel);
    },
    beforeBranch: () => [],
    afterBranch: () => [],
  };
}

/** No sensitive upgrade: a variable below the pc cannot be assigned. */
export function nsu(order: Order): Monitor {
  const base = tracking(order);
  return {
    ...base,
    assign(command, pc, value, old) {
      if (order.flows(labelOf(pc), labelOf(old))) return base.assign(command, pc, value, old);
      abort("NSU-Err", command.at, `The pc ${labelOf(pc)} does not flow to ${command.name} at ${labelOf(old)}.`);
    },
  };
}

/**
 * Permissive upgrade: such an assignment marks the variable as partially leaked, and nothing may then branch on it.
 * Its label becomes a lower bound for its label in every run, which in a two-point lattice makes the mark the usual P.
 */
export function permissive(order: Order): Monitor {
  const base = tracking(order);
  return {
    ...base,
    assign(command, pc, value, old) {
      const assigned = base.assign(command, pc, value, old);
      if (order.flows(labelOf(pc), labelOf(old))) return assigned;
      return relabel(value, order.meet(labelOf(assigned), labelOf(old)), true);
    },
    output(command, pc, value) {
      if (!value.partial || command.channel === order.top) return base.output(command, pc, value);
      abort("Permissive-Err", command.at, "The output is partially leaked.");
    },
    beforeBranch: ({ at }, _pc, test) =>
      test.partial ? abort("Permissive-Err", at, "The condition is partially leaked.") : [],
  };
}

/** Where the arms meet again, raises whatever either might have written. */
export function hybrid(order: Order): Monitor {
  return {
    ...tracking(order),
    afterBranch: ({ writes }, pc, store) =>
      writes.map((name) => {
        const value = read(store, name);
        return [name, relabel(value, order.join(labelOf(value), labelOf(pc)))];
      }),
  };
}
