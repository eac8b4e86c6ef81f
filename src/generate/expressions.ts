import type * as ES from "estree";
import { PROVIDED } from "../analysis/builtins/table.ts";
import { operandsOf } from "../core/chains.ts";
import type * as Core from "../core/tree.ts";
import { callOf, newOf, superCallOf } from "./calls.ts";
import { awaitOf, lingerOf, yieldOf } from "./coroutines.ts";
import {
  assign,
  binary,
  call,
  conditional,
  dot,
  id,
  literal,
  logical,
  partsOf,
  placed,
  sequence,
  texts,
  unary,
} from "./es.ts";
import { classOf, closureOf, named } from "./functions.ts";
import { arrayOf, objectOf } from "./literals.ts";
import { deleteOf, getOf, putOf } from "./members.ts";
import { trapsOn, variableOf } from "./traps.ts";
import { announced } from "./waits.ts";
import { leadingTo, type Writer } from "./writer.ts";

const COMPOUND = new Set(["+", "-", "*", "/", "%", "**", "<<", ">>", ">>>", "&", "|", "^"]);

/** The intrinsics that can fail, and so take a place. */
const PLACED = new Set<Core.Intrinsic["name"]>([
  "copy",
  "release",
  "trap",
  "coerceThis",
  "initialBool",
  "initialInt",
  "exact",
  "quotient",
  "remainder",
]);

const ARITHMETIC = new Set(["+", "-", "*", "/", "%", "**"]);

export function expressionOf(w: Writer, node: Core.Expression, used: boolean): ES.Expression {
  const { out } = w;
  let code = operationOf(w, node, used);
  if (used && out.plan.analysis.seesFloatBits && mayMakeNaN(w, node))
    code = out.callHelper("canonical", placed(code, node.at));
  return out.assertions?.aroundExpression(w.fn, node, code, used) ?? code;
}

function mayMakeNaN(w: Writer, node: Core.Expression): boolean {
  if (node.type === "Binary" || node.type === "Unary") return ARITHMETIC.has(node.operator);
  if (node.type === "Update") return true;
  return (node.type === "Get" || node.type === "Call") && w.out.factsOf(node)!.givesNumber;
}

function operationOf(w: Writer, node: Core.Expression, used: boolean): ES.Expression {
  const { out } = w;
  switch (node.type) {
    case "Literal":
      return literal(node.value);
    case "RegExp":
      return { type: "Literal", regex: { pattern: node.pattern, flags: node.flags } } as ES.Literal;
    case "Template":
      return templateOf(w, node);
    case "TemplateStrings":
      if (!out.strings.has(node)) out.strings.set(node, out.program.names.fresh("strings"));
      return id(out.strings.get(node)!);
    case "Variable":
      return variableOf(node.binding);
    case "Global":
      return globalOf(w, node);
    case "Unary":
      return unary(node.operator, w.value(node.argument));
    case "Binary":
      return binaryOf(w, node);
    case "Logical":
      return operandsOf(node)
        .map((operand, index, all) => w.value(operand, used || index < all.length - 1))
        .reduce((left, right) => logical(node.operator, left, right));
    case "Conditional":
      return ladderOf(w, node, used);
    case "Sequence":
      return {
        type: "SequenceExpression",
        expressions: node.expressions.flatMap((part, i, all) => partsOf(w.value(part, used && i === all.length - 1))),
      };
    case "Assign":
      return assignOf(w, node);
    case "Update":
      return updateOf(w, node, used);
    case "Unpack": {
      const elements: ES.ArrayPattern["elements"] = node.targets.map((target) => target && id(target.name));
      if (node.rest) elements.push({ type: "RestElement", argument: id(node.rest.name) });
      const traps = trapsOn(w, node.targets).map(({ expression }) => expression);
      return sequence([assign({ type: "ArrayPattern", elements }, w.value(node.source)), ...traps]);
    }
    case "Get":
      return getOf(w, node);
    case "Put":
      return putOf(w, node);
    case "Delete":
      return deleteOf(w, node);
    case "HasPrivate":
      return binary("in", { type: "PrivateIdentifier", name: node.key.name }, w.value(node.object));
    case "Call":
      return callOf(w, node, used);
    case "New":
      return newOf(w, node);
    case "SuperCall":
      return superCallOf(w, node);
    case "Intrinsic": {
      if (node.name === "linger") return lingerOf(w, node);
      if (node.name === "unreached") return out.callHelper(node.name, out.place(node.at));
      const [first, ...rest] = node.args.map((arg) => w.value(arg));
      if (node.name === "relayed") return out.callHelper(node.name, announced(w, node, first));
      if (node.name === "coerceThis" && !out.factsOf(node)?.guards.world) rest[0] = literal(undefined);
      if (PLACED.has(node.name)) rest.push(out.place(node.at));
      return leadingTo(first, (value) => placed(out.callHelper(node.name, value, ...rest), node.at));
    }
    case "Array":
      return arrayOf(w, node);
    case "Object":
      return objectOf(w, node);
    case "Closure":
      return named(w, node, closureOf(w, node.fn));
    case "Class":
      return named(w, node, classOf(w, node));
    case "Await":
      return awaitOf(w, node);
    case "Yield":
      return yieldOf(w, node);
    case "Cast":
      // A sequence, so that the value is not taken for a reference, nor given a name.
      return node.value.type === "Get" ? sequence([literal(0), w.value(node.value)]) : w.value(node.value, used);
    case "Receive":
      return call(
        dot(out.name("boundary"), "receive"),
        literal(node.port.id),
        out.place(node.at),
        ...(node.optional ? [literal(true)] : []),
      );
    case "Send":
      return sendOf(w, node);
  }
}

function globalOf({ out }: Writer, { name }: Core.Global): ES.Expression {
  const helper = PROVIDED.get(name) ?? out.plan.analysis.reflection.globals.get(name);
  return helper ? out.helper(helper) : id(name);
}

function updateOf(w: Writer, { operator, prefix, binding: { name } }: Core.Update, used: boolean): ES.Expression {
  const update: ES.Expression = { type: "UpdateExpression", operator, prefix, argument: id(name) };
  if (!w.out.plan.analysis.seesFloatBits) return update;
  return w.around([], update, [assign(id(name), w.out.callHelper("canonical", id(name)))], used);
}

function binaryOf(w: Writer, node: Core.Binary): ES.Expression {
  const { operator } = node;
  const [left, right] = [w.value(node.left), w.value(node.right)];
  const guards = /^(in|[=!]==?)$/.test(operator) ? w.out.factsOf(node)?.guards : undefined;
  if (guards?.newer) return w.out.callHelper("hasMember", left, right, texts(guards.newer));
  if (!guards?.identity) return binary(operator, left, right);
  return binary(operator, w.out.callHelper("identityOf", left), w.out.callHelper("identityOf", right));
}

function ladderOf(w: Writer, node: Core.Conditional, used: boolean): ES.Expression {
  const rungs: Core.Conditional[] = [];
  for (let rung: Core.Expression = node; rung.type === "Conditional"; rung = rung.alternate) rungs.push(rung);
  const lower = rungs
    .slice(1)
    .reduceRight(
      (alternate, { test, consequent, at }) =>
        placed(conditional(w.value(test), w.value(consequent, used), alternate), at),
      w.value(rungs.at(-1)!.alternate, used),
    );
  return leadingTo(w.value(node.test), (test) => conditional(test, w.value(node.consequent, used), lower));
}

function assignOf(w: Writer, { binding: { name }, value }: Core.Assign): ES.Expression {
  const right = w.valueNamed(value, name);
  if (
    right.type === "BinaryExpression" &&
    COMPOUND.has(right.operator) &&
    right.left.type === "Identifier" &&
    right.left.name === name
  ) {
    return assign(id(name), right.right, `${right.operator}=` as ES.AssignmentOperator);
  }
  return leadingTo(right, (last) => assign(id(name), last));
}

/** The label code that follows one hole's conversion goes at the start of the next. */
function templateOf(w: Writer, last: Core.Template): ES.Expression {
  const chain = [last];
  for (let link = last.prefix; link; link = link.prefix) chain.push(link);
  chain.reverse();
  const texts = [...chain.map(({ head, prefix }) => (prefix?.tail ?? "") + head), last.tail];
  return {
    type: "TemplateLiteral",
    quasis: texts.map((cooked, index) => ({
      type: "TemplateElement",
      tail: index === chain.length,
      value: { cooked, raw: cooked },
    })),
    expressions: chain.map(({ prefix, expression }) =>
      w.around(prefix ? w.after(prefix) : [], w.value(expression), []),
    ),
  };
}

function sendOf(w: Writer, node: Core.Send): ES.Expression {
  const { out } = w;
  const { to, label, at } = node;
  const parts = partsOf(w.value(node.value));
  const value = parts.at(-1)!;
  const send = (method: string, ...args: ES.Expression[]): ES.Expression =>
    sequence([...parts.slice(0, -1), placed(call(dot(out.name("boundary"), method), ...args), node.at)]);
  if (to.kind === "output") return send("output", literal(label), value);
  if (to.kind === "console") return send("log", literal(to.method), value);
  if (to.kind === "host" && to.port.host!.async) {
    const started = out.callHelper("callHostLater", literal(to.port.id), announced(w, node, value), out.place(at));
    return sequence([...parts.slice(0, -1), placed(started, at)]);
  }
  if (to.kind === "host") return send("host", literal(to.port.id), value, out.place(node.at));
  const evidence = out.plan.evidence.functions.get(w.fn);
  const labelled = [evidence?.before, evidence?.after].some((lists) =>
    lists?.get(node.value)?.some(({ op }) => op === "reply"),
  );
  const replied = labelled ? [out.register("returned$")] : label === "?" ? [literal(0)] : [];
  return to.threw
    ? send("reject", value, dot(out.name("signal"), "place"), ...replied)
    : send("reply", value, ...replied);
}
