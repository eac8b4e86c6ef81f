// Writing a key that an object always has leaves its shape alone. For a literal those keys are plain to see. For a
// constructor they are the ones that it assigns, in order, before anything else can get at `this`.

import type { Binding, Expression, Fn, Statement } from "../../core/tree.ts";
import { walk, type CoreNode } from "../../core/walk.ts";
import { constantKey, ELEMENTS, type FieldKey } from "../heap/keys.ts";
import type { HeapObject } from "../heap/object.ts";
import { isParent } from "../heap/values.ts";
import { mayBe } from "../heap/views.ts";

/** What a constructor does to `this`, in order, up to the first thing that may expose it. */
interface Opening {
  steps: (FieldKey | "super")[];
  /** Whether that is all it does with `this`. */
  whole: boolean;
}

export class Shapes {
  readonly #openings = new Map<Fn, Opening>();
  readonly #made = new Map<HeapObject, Set<FieldKey>>();

  alwaysHas(object: HeapObject, key: FieldKey): boolean {
    if (!(object.maker ? this.#keysMade(object) : object.fixed)?.has(key)) return false;
    return !object.removed.items.some((removed) => mayBe(removed, key));
  }

  #keysMade(object: HeapObject): Set<FieldKey> {
    let keys = this.#made.get(object);
    if (!keys) {
      this.#made.set(object, (keys = new Set()));
      this.#follow(object, object.maker!, keys, new Set());
    }
    return keys;
  }

  /** Says whether the whole constructor was followed. */
  #follow(object: HeapObject, maker: HeapObject, keys: Set<FieldKey>, above: Set<HeapObject>): boolean {
    const callable = maker.callable!;
    // A collection's constructor hands `this` to a method that may be overridden.
    if (callable.kind !== "closure") return !/Map|Set/.test(maker.name ?? "");
    if (above.has(maker)) return false;
    above.add(maker);
    if (!this.#openings.has(callable.fn)) this.#openings.set(callable.fn, openingOf(callable.fn));
    const { steps, whole } = this.#openings.get(callable.fn)!;
    for (const step of steps) {
      if (step === "super") {
        const parents = maker.prototypes.items.filter(isParent);
        if (parents.length !== 1 || !this.#follow(object, parents[0], keys, above)) return false;
      } else if (object.views?.get(step)?.special.items.some(({ kind }) => kind !== "inherited")) return false;
      else keys.add(step);
    }
    return whole;
  }
}

function openingOf(fn: Fn): Opening {
  const self = fn.receiver ?? fn.this;
  const steps: Opening["steps"] = [];
  // The keys that may be read back: one that holds a closure over `this` would hand it out.
  const readable = new Set<FieldKey>();
  const isThis = (node: CoreNode): boolean => node.type === "Variable" && node.binding === self;
  for (const part of fn.body.flatMap(partsOf)) {
    const key = part.type === "Put" && isThis(part.object) ? constantKey(part.key) : undefined;
    if (part.type === "Put" && key !== undefined && key !== ELEMENTS && key !== "super") {
      if (part.value.type === "Closure") readable.delete(key);
      else if (exposes([part.value], self, readable)) return { steps, whole: false };
      else readable.add(key);
      steps.push(key);
    } else if (part.type === "SuperCall" && !exposes(part.args, self, readable)) steps.push("super");
    else if (exposes([part], self, readable)) return { steps, whole: false };
  }
  return { steps, whole: true };
}

const partsOf = (node: Statement | Expression): (Statement | Expression)[] =>
  node.type === "Evaluate"
    ? partsOf(node.expression)
    : node.type === "Sequence"
      ? node.expressions.flatMap(partsOf)
      : [node];

/** Whether the code may leave the constructor early, or use `this` for more than keys that it already has. */
function exposes(nodes: CoreNode[], self: Binding | undefined, readable: Set<FieldKey>): boolean {
  const harmless = new Set<CoreNode>();
  const callees = new Set<CoreNode>();
  let exposed = false;
  walk(nodes, (node) => {
    if (node.type === "Call") callees.add(node.callee);
    if ((node.type === "Get" || node.type === "Put") && !callees.has(node) && readable.has(constantKey(node.key)!)) {
      harmless.add(node.object);
    }
    const closes = node.type === "Closure" ? node.fn.kind === "arrow" : node.type === "Class";
    exposed ||= node.type === "Return" || node.type === "SuperCall" || (closes && self?.captured === true);
    exposed ||= node.type === "Variable" && node.binding === self && !harmless.has(node);
  });
  return exposed;
}
