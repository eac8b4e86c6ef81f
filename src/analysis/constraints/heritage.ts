import { LINK } from "../heap/keys.ts";
import type { HeapObject, Values } from "../heap/object.ts";
import { isCallable, isParent } from "../heap/values.ts";
import { viewOf } from "../heap/views.ts";
import { describe } from "../operations/calls.ts";
import { basesOf, isExtensible } from "../operations/construction.ts";
import type { Operation } from "../operations/operation.ts";
import { inheritFrom } from "../operations/prototypes.ts";
import { SetVar } from "../solver/set.ts";

/** Which kind of object `super` makes is covered by the label of the class, since `this` has none of its own. */
function refuseChangedBase(op: Operation, { bases, assigned }: HeapObject): void {
  const kinds = new Set(bases!.items.map((base) => (base.endsWith("Error") ? "Error" : base)));
  if (kinds.size > 1 && assigned.items.includes(LINK))
    op.refuse("unsupported-member", { name: "Giving a class a parent that makes another kind of object" });
}

/** Among the built-ins, only those may be extended whose rows follow what a subclass overrides. */
export function extend(op: Operation, made: HeapObject, prototype: HeapObject, parents: Values): void {
  const bases = (made.bases = new SetVar(op.heap.solver));
  made.prototypes.each((parent) => isParent(parent) && basesOf(parent).into(bases));
  if (op.heap.flexible) op.verdicts.defer(() => refuseChangedBase(op, made));
  parents.each((parent) => {
    if (!isCallable(parent)) return;
    const callable = parent.callable!;
    if (callable.kind === "closure") {
      const { values, cell } =
        callable.fn.kind === "function" ? viewOf(op.heap, parent, "prototype") : parent.field("prototype");
      inheritFrom(op, prototype, values);
      op.site.reads(cell);
    } else if (isExtensible(parent)) {
      prototype.prototypes.add(op.heap.realm.named(`${parent.name}.prototype`));
    } else if (parent.kind !== "builtin" || op.heap.realm.has(parent, "prototype")) {
      return op.refuse("unsupported-prototype", { name: describe(parent) });
    } else return;
    made.prototypes.add(parent);
  });
}
