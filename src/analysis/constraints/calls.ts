import { trimmed } from "../../core/build.ts";
import type { Call, New, Spread, SuperCall } from "../../core/tree.ts";
import { constantKey, LINK } from "../heap/keys.ts";
import type { Values } from "../heap/object.ts";
import { isObject, isParent, NOTHING, type Flow } from "../heap/values.ts";
import { apply, call, pairing } from "../operations/calls.ts";
import { construct } from "../operations/construction.ts";
import { flow, type Sequence } from "../operations/flow.ts";
import { elementsOf, iterate } from "../operations/iteration.ts";
import type { Manner, Operation } from "../operations/operation.ts";
import { linkOf } from "../operations/prototypes.ts";
import { fill, jumble, listOf, prepend } from "../operations/sequences.ts";
import { eachClass, getValues } from "./members.ts";
import type { Visitor } from "./visitor.ts";

const isDirect = (args: Call["args"]): boolean => args.every(({ type }) => type !== "Spread");

/** A spread runs before the call, as a site of its own that leaves its items in an array. */
function spreadItems(v: Visitor, node: Spread, consumer: Operation, operand: number): Sequence {
  const source = v.operand(node.argument, 0);
  const op = v.operation(node, node.at);
  const items = elementsOf(consumer, fill(op, op.allocate("array", "Array"), iterate(op, source)));
  const through = ({ values, label }: Flow): Flow => flow(values, label, operand);
  return {
    ...items,
    at: (index) => through(items.at(index)),
    from: (index) => through(items.from(index)),
    count: flow(NOTHING, items.count, operand).label,
  };
}

function argumentsOf(v: Visitor, op: Operation, args: Call["args"]): Sequence {
  const leading: Flow[] = [];
  const later: Sequence[] = [];
  args.forEach((arg, index) => {
    if (arg.type === "Spread") later.push(spreadItems(v, arg, op, index + 1));
    else if (later.length > 0) later.push(listOf(op, [v.operand(arg, index + 1)]));
    else leading.push(v.operand(arg, index + 1));
  });
  if (later.length === 0) return listOf(op, trimmed(leading));
  return prepend(op, leading, later.length === 1 ? later[0] : jumble(op, later));
}

export function callValues(v: Visitor, node: Call): Values {
  return v.perform(node, node.at, (op) => {
    const { callee } = node;
    const manner: Manner = { mode: "call", tail: true, direct: isDirect(node.args), args: node.args };
    const args = argumentsOf(v, op, node.args);
    if (callee.type !== "Get" || node.receiver) {
      const self = node.receiver ? v.operand(node.receiver, 0) : flow(NOTHING, 0);
      return call(op, v.operand(callee, 0), self, args, manner);
    }
    const result = op.merge(0);
    const inherited = callee.object.type === "Super" ? v.operand(callee.object.this, 0) : undefined;
    // After `super` there is no receiver to guard.
    const asMethod = inherited ? manner : { ...manner, method: true, key: constantKey(callee.key) };
    // Pairing each receiver with its own method keeps a subclass's `this` out of the methods that it overrides.
    const method = pairing(op, 0, (fn, self) => apply(op, fn, inherited ?? self, args, asMethod, result));
    v.observe(callee, getValues(v, callee, method));
    return result;
  });
}

export function newValues(v: Visitor, node: New): Values {
  const callee = v.operand(node.callee, 0);
  return v.perform(node, node.at, (op) => construct(op, callee, argumentsOf(v, op, node.args), isDirect(node.args)));
}

export function superCallValues(v: Visitor, node: SuperCall): Values {
  const self = flow(v.read(node.this, node.at), 0);
  v.perform(node, node.at, (op) => {
    const manner: Manner = { mode: "super", tail: true, direct: isDirect(node.args), newTarget: v.context.newTargets };
    const args = argumentsOf(v, op, node.args);
    const ignored = op.merge();
    // The object gets the class's private names only if the parent's constructor returns.
    if (node.home.members.some((member) => "key" in member && member.key.kind === "private"))
      self.values.each((object) => isObject(object) && (op.site.finishing ??= []).push(object.shape));
    eachClass(v, node.home, (made) => {
      // Only a callee that takes its labels through cells learns of one that is no operand.
      const link = linkOf(op, made, () => {
        op.site.facts.indirect = true;
        // Another parent gives it other private names.
        self.values.each((object) => isObject(object) && op.raise(made.field(LINK).cell, object.shape));
      });
      const decided = flow(self.values, 0, link);
      made.prototypes.each((parent) => isParent(parent) && apply(op, parent, decided, args, manner, ignored));
    });
    return self;
  });
  return self.values;
}
