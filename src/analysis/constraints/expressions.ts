import { operandsOf } from "../../core/chains.ts";
import { KINDS } from "../../core/kinds.ts";
import { fallibility } from "../../core/nodes.ts";
import type { Binary, Expression, Intrinsic, Template, Unpack } from "../../core/tree.ts";
import { isNewer } from "../builtins/absent.ts";
import { anyData } from "../builtins/json.ts";
import { including } from "../graph/guards.ts";
import { keyNamed } from "../heap/keys.ts";
import type { HeapObject, Value, Values } from "../heap/object.ts";
import { INERT, INERT_TEXT, isObject, NOTHING, SCALAR, SCALARS, STRING, STRINGS } from "../heap/values.ts";
import { viewOf } from "../heap/views.ts";
import { Join } from "../labels/join.ts";
import { deepLabel } from "../operations/conversions.ts";
import { spreadInto } from "../operations/entries.ts";
import { flow, only } from "../operations/flow.ts";
import { instanceOf } from "../operations/instances.ts";
import { iterate } from "../operations/iteration.ts";
import type { Operation } from "../operations/operation.ts";
import { refuseCoroutines } from "../operations/prototypes.ts";
import { shapeOf } from "../operations/reads.ts";
import { drop, fill } from "../operations/sequences.ts";
import { SetVar } from "../solver/set.ts";
import { callValues, newValues, superCallValues } from "./calls.ts";
import { classValues } from "./classes.ts";
import { sendValues } from "./host.ts";
import { arrayValues, closureOf, objectValues, regExpValues, templateStringsValues } from "./literals.ts";
import { deleteValues, getValues, putValues } from "./members.ts";
import { receiverValues } from "./sloppy.ts";
import type { Visitor } from "./visitor.ts";
import { awaitValues, lingerValues, relayedValues, yieldValues } from "./waiting.ts";

export function valuesOf(v: Visitor, node: Expression): Values {
  switch (node.type) {
    case "Literal":
      return typeof node.value === "string" ? v.heap.string(node.value) : node.value == null ? NOTHING : SCALARS;
    case "RegExp":
      return regExpValues(v, node);
    case "Template":
      return templateValues(v, node);
    case "TemplateStrings":
      return templateStringsValues(v);
    case "Variable":
      return ofKinds(v, v.read(node.binding, node.at), node.kinds);
    case "Global":
      return SetVar.of<Value>(v.heap.realm.named(node.name));
    case "Unary": {
      const argument = v.values(node.argument);
      if (node.operator === "-" || node.operator === "+" || node.operator === "~") v.convert(node, node.at, [argument]);
      return node.operator === "typeof" ? STRINGS : SCALARS;
    }
    case "Binary":
      return binaryValues(v, node, v.values(node.left), v.values(node.right));
    case "Logical":
      return operandsOf(node)
        .map((operand) => v.values(operand))
        .reduce((left, right) => either(v, node.operator === "&&" ? falsy(v, left) : left, right));
    case "Conditional":
      v.values(node.test);
      return either(v, v.values(node.consequent), v.values(node.alternate));
    case "Sequence":
      return node.expressions.map((part) => v.values(part)).at(-1)!;
    case "Assign": {
      const values = v.values(node.value);
      // Its label says whether it is still in its dead zone.
      if (fallibility(node) !== "never") v.read(node.binding, node.at);
      v.write(node.binding, values, node.at);
      return values;
    }
    case "Update":
      v.convert(node, node.at, [v.read(node.binding, node.at)]);
      v.write(node.binding, SCALARS, node.at);
      return SCALARS;
    case "Unpack":
      return unpack(v, node);
    case "Get":
      return getValues(v, node);
    case "Put":
      return putValues(v, node);
    case "Delete":
      return deleteValues(v, node);
    case "HasPrivate":
      return v.perform(node, node.at, (op) => flow(SCALARS, shapeOf(op, v.operand(node.object, 0), true)));
    case "Call":
      return callValues(v, node);
    case "New":
      return newValues(v, node);
    case "SuperCall":
      return superCallValues(v, node);
    case "Intrinsic":
      return intrinsicValues(v, node);
    case "Array":
      return arrayValues(v, node);
    case "Object":
      return objectValues(v, node);
    case "Closure":
      return SetVar.of<Value>(closureOf(v, node.fn));
    case "Class":
      return classValues(v, node);
    case "Await":
      return awaitValues(v, node);
    case "Yield":
      return yieldValues(v, node);
    case "Cast":
      return v.values(node.value);
    case "Receive": {
      const { root } = v.setting.ports.open(node.port);
      return v.perform(node, node.at, () => flow(root.values, root.cell));
    }
    case "Send":
      return sendValues(v, node);
  }
}

function either(v: Visitor, left: Values, right: Values): Values {
  if (left === right || right === NOTHING) return left;
  const values = v.heap.values();
  left.into(values);
  right.into(values);
  return values;
}

/** What `&&` can give of its left side. Otherwise `...(secret && { … })` would seem to copy the secret's fields. */
function falsy(v: Visitor, values: Values): Values {
  if (values === SCALARS) return values;
  const kept = v.heap.values();
  values.each((value) => (value === SCALAR || value === STRING) && kept.add(value));
  return kept;
}

function ofKinds(v: Visitor, values: Values, kinds: number | undefined): Values {
  if (kinds === undefined) return values;
  const kept = v.heap.values();
  values.each((value) => (kindsOf(value) & kinds) !== 0 && kept.add(value));
  return kept;
}

function kindsOf(value: Value): number {
  const { kind } = value;
  if (kind === "scalar" || kind === "string" || kind === "symbol" || kind === "function") return KINDS[kind];
  if (kind === "builtin" || kind === "inert") return KINDS.function | KINDS.array | KINDS.object;
  if (kind === "array" && !(value as HeapObject).maybeTyped) return KINDS.array;
  return kind === "array" || kind === "data" ? KINDS.array | KINDS.object : KINDS.object;
}

function templateValues(v: Visitor, last: Template): Values {
  const chain = [last];
  for (let link = last.prefix; link; link = link.prefix) chain.push(link);
  for (const node of chain.reverse()) v.convert(node, node.at, [v.values(node.expression)]);
  return STRINGS;
}

const isNullish = (node: Expression): boolean => node.type === "Literal" && node.value == null;

/** An inert stand-in must be equal to the built-in for which it stands. */
function guardIdentity(v: Visitor, node: Binary, left: Values, right: Values): void {
  const isPrimitive = ({ isConstant, items }: Values): boolean => isConstant && !items.some(isObject);
  if (isPrimitive(left) || isPrimitive(right)) return;
  const meet = (one: Values, other: Values): boolean =>
    one.items.includes(INERT) && other.items.some(({ kind }) => kind === "builtin");
  v.setting.verdicts.defer(() => {
    if (meet(left, right) || meet(right, left)) v.operation(node, node.at).site.facts.guards.identity = true;
  });
}

function binaryValues(v: Visitor, node: Binary, left: Values, right: Values): Values {
  const { operator, at } = node;
  if (/^[=!]=/.test(operator)) guardIdentity(v, node, left, right);
  if (operator === "===" || operator === "!==") return SCALARS;
  if ((operator === "==" || operator === "!=") && (isNullish(node.left) || isNullish(node.right))) return SCALARS;
  if (operator === "instanceof") {
    const op = v.operation(node, at);
    refuseCoroutines(op, right, "`instanceof`");
    op.site.reads(instanceOf(op, flow(left, 0), flow(right, 1)).label);
    return SCALARS;
  }
  if (operator === "in") {
    v.convert(node, at, [left, NOTHING]);
    guardPresence(v.operation(node, at), node.left, right);
    return v.perform(node, at, (op) => flow(SCALARS, shapeOf(op, flow(right, 1), false)));
  }
  if (left !== SCALARS || right !== SCALARS) v.convert(node, at, [left, right]);
  if (operator !== "+" || (left === SCALARS && right === SCALARS)) return SCALARS;
  if (left === STRINGS || right === STRINGS) return STRINGS;
  const sum = v.heap.values(SCALAR);
  for (const values of [left, right])
    values.each((value) => value !== SCALAR && sum.add(value === INERT || value === INERT_TEXT ? INERT_TEXT : STRING));
  return sum;
}

/** A member that only newer engines have is hidden from `in` too, or a probe would promise what a read denies. */
function guardPresence({ heap, site }: Operation, key: Expression, objects: Values): void {
  if (key.type !== "Literal" || typeof key.value !== "string" || !isNewer(key.value)) return;
  const name = key.value;
  const { guards } = site.facts;
  objects.each((object) => {
    if (!isObject(object)) return;
    viewOf(heap, object, name).special.each((found) => {
      if (found.kind === "inherited" && found.standing === "newer")
        guards.newer = including(guards.newer, found.owner.name!);
    });
  });
}

/** Each target is a site of its own only so that it has a result; the iteration is the pattern's. */
function unpack(v: Visitor, node: Unpack): Values {
  const source = v.operand(node.source, 0);
  const op = v.operation(node, node.at);
  const items = iterate(op, source, node.rest ? undefined : "an array pattern");
  node.targets.forEach((target, index) => {
    if (target)
      v.write(
        target,
        v.perform(target, node.at, () => items.at(index)),
        node.at,
      );
  });
  if (node.rest) {
    const rest = fill(op, op.allocate("array", "Array"), drop(op, items, node.targets.length));
    v.write(node.rest, SetVar.of<Value>(rest), node.at);
  }
  return NOTHING;
}

function intrinsicValues(v: Visitor, node: Intrinsic): Values {
  const { name, at } = node;
  if (name === "coerceThis") return receiverValues(v, node);
  const [subject] = node.args.map((arg, index) => v.operand(arg, index));
  switch (name) {
    case "copy":
    case "snapshot":
    case "describe":
      return v.perform(node, at, (op) => flow(NOTHING, deepLabel(op, subject, name === "copy")));
    case "release":
      return v.perform(node, at, (op) => anyData(op, deepLabel(op, subject, true)));
    case "omit":
      return v.perform(node, at, (op) => {
        const rest = op.allocate("object", "Object");
        const keys = node.args.slice(1).flatMap((key) => (key.type === "Literal" ? [keyNamed(String(key.value))] : []));
        spreadInto(
          op.under(new Join(...node.args.keys())),
          rest,
          subject,
          new Set(keys.filter((key) => typeof key === "string")),
          false,
        );
        return only(rest);
      });
    case "toKey": {
      const keys = v.heap.values();
      v.convert(node, at, [subject.values], keys);
      return keys;
    }
    case "relayed":
      return relayedValues(v, node, subject);
    case "linger":
      return lingerValues(v, node, subject);
    case "trap":
      v.setting.verdicts.traps.add(node);
      return NOTHING;
    case "unreached":
      return NOTHING;
    case "requireObject":
      return subject.values;
    default:
      return SCALARS;
  }
}
