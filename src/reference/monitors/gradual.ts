// The paper's monitor, and the two designs that it improves on. All three only ever narrow an interval.

import { abort } from "../halt.ts";
import { exactly, joinIntervals, showInterval } from "../intervals.ts";
import { read, type Monitor, type Store } from "../machine.ts";
import type { Order } from "../order.ts";
import type { Expression, Value } from "../terms.ts";
import { binary, cast, refineLowerBound, unary, updateLabel } from "../values.ts";

/** M-Const, M-Var, M-Bop, M-Cast and M-Cast-Err. */
export function evaluate(order: Order, node: Expression, store: Store): Value {
  switch (node.type) {
    case "Constant":
      return node.value;
    case "Variable":
      return read(store, node.name);
    case "Unary":
      return unary(node.operator, evaluate(order, node.operand, store));
    case "Binary": {
      const left = evaluate(order, node.left, store);
      return binary(order, node.operator, left, evaluate(order, node.right, store), node.at);
    }
    case "Cast":
      return cast(order, "M-Cast-Err", node, evaluate(order, node.operand, store));
  }
}

export function gradual(order: Order): Monitor {
  return {
    order,
    initial: (value) => value,
    evaluate: (expression, store) => evaluate(order, expression, store),
    assign({ name: subject, at }, pc, value, old) {
      const raised = refineLowerBound(order, pc.interval, value, { rule: "M-Assign-Err", subject, at });
      return updateLabel(order, old.interval, raised, { rule: "M-Assign-Err2", subject, at });
    },
    output({ channel, at }, pc, value) {
      const subject = "the output";
      const raised = refineLowerBound(order, pc.interval, value, { rule: "M-Out-Err", subject, at });
      return updateLabel(order, exactly(channel), raised, { rule: "M-Out-Err2", subject, at });
    },
    // rfL.
    beforeBranch({ writes, at }, pc, test, store) {
      const inner = joinIntervals(order, pc.interval, test.interval);
      return writes.map((name) => {
        const site = { rule: "M-If-Refine-Err", subject: name, at };
        return [name, refineLowerBound(order, inner, read(store, name), site)];
      });
    },
    afterBranch: () => [],
  };
}

/** Ignores write sets, and so leaks through a branch that is not taken. */
export const naive = (order: Order): Monitor => ({ ...gradual(order), beforeBranch: () => [] });

/** Closes that leak as GSL_Ref does, by refusing to assign a variable that might still be below the pc. */
export function preemptive(order: Order): Monitor {
  const base = naive(order);
  return {
    ...base,
    assign(command, pc, value, old) {
      if (order.flows(pc.interval.low, old.interval.low)) return base.assign(command, pc, value, old);
      const variable = `${command.name} in ${showInterval(old.interval)}`;
      abort("Preemptive-Err", command.at, `The pc ${showInterval(pc.interval)} might not flow to ${variable}.`);
    },
  };
}
