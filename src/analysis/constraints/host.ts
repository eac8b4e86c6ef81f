// Calls of host functions.

import type { Port, Send } from "../../core/tree.ts";
import { delay, newPromise } from "../builtins/settling.ts";
import type { Values } from "../heap/object.ts";
import { NOTHING, type Flow } from "../heap/values.ts";
import { BOTTOM, Join, type Source } from "../labels/join.ts";
import { flow, only } from "../operations/flow.ts";
import { newError } from "../operations/errors.ts";
import type { Operation } from "../operations/operation.ts";
import type { Visitor } from "./visitor.ts";

export function sendValues(v: Visitor, node: Send): Values {
  v.values(node.value);
  if (node.to.kind !== "host") return NOTHING;
  const { port } = node.to;
  const { async, pure, throws, unexpected } = port.host!;
  return v.perform(node, node.at, (op) => {
    const { root, marked } = v.setting.ports.open(port);
    // Whether the host is called decides whether its marks arrive.
    if (typeof port.labels !== "number") op.raise(BOTTOM, marked!);
    const given = pure ? 0 : BOTTOM;
    const result = flow(root.values, root.cell, given);
    if (throws === undefined) return result;
    const failure = failureOf(op, port, given);
    if (!async) return (op.rethrow(failure, failure.label), result);
    const promise = newPromise(op);
    op.site.facts.waits = true;
    op.task.leadTo(promise.timing);
    delay(op, BOTTOM, promise);
    op.store(promise.outcome, result);
    op.store(promise.reason, failure);
    op.raise(failure.label, promise.status);
    promise.rejects = !unexpected;
    return only(promise.object);
  });
}

function failureOf({ heap }: Operation, port: Port, given: Source): Flow {
  const cell = heap.cells.cell();
  cell.initial = port.host!.throws!;
  cell.origin = { at: port.at, port, arriving: 0 };
  return only(newError(heap), new Join(cell, given));
}
