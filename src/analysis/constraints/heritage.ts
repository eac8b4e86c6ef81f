import type { HeapObject, Values } from "../heap/object.ts";
import { isCallable } from "../heap/values.ts";
import { viewOf } from "../heap/views.ts";
import { describe, inheritFrom } from "../operations/calls.ts";
import type { Operation } from "../operations/operation.ts";

/** Only errors may be subclassed among the built-ins: the others call methods and constructors that a subclass overrides. */
export function extend(op: Operation, made: HeapObject, prototype: HeapObject, parents: Values): void {
  parents.each((parent) => {
    if (!isCallable(parent)) return;
    const callable = parent.callable!;
    if (callable.kind === "closure") {
      const { values, cell } =
        callable.fn.kind === "function" ? viewOf(op.heap, parent, "prototype") : parent.field("prototype");
      inheritFrom(op, prototype, values);
      op.site.reads(cell);
    } else if (parent.name?.endsWith("Error")) {
      prototype.prototypes.add(op.heap.realm.named(`${parent.name}.prototype`));
    } else return op.refuse("unsupported-prototype", { name: describe(parent) });
    made.prototypes.add(parent);
  });
}
