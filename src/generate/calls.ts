// Calls, with the guards that the analysis relied on.

import type * as ES from "estree";
import type * as Core from "../core/tree.ts";
import { array, assign, callWith, literal, placed, sequence, spread } from "./es.ts";
import { guardsOf, holderOf, readOf, referenceOf, replacementOf, twice } from "./members.ts";
import { hasNoCallee, uncalled, vacant } from "./traps.ts";
import { announced } from "./waits.ts";
import { unnamed, type Writer } from "./writer.ts";

type Argument = ES.Expression | ES.SpreadElement;

/** Label code that must run between two arguments, or two elements, goes in an empty spread. */
export const between = (code: ES.Expression[], empty: ES.Expression = array([])): ES.SpreadElement[] =>
  code.length > 0 ? [spread(sequence([...code, empty]))] : [];

export const argumentOf = (w: Writer, node: Core.Expression | Core.Spread): Argument[] =>
  node.type === "Spread" ? [spread(w.value(node.argument)), ...between(w.after(node))] : [w.value(node)];

function argumentsOf(w: Writer, node: Core.Call | Core.New | Core.SuperCall): Argument[] {
  const code: Argument[] = [];
  for (const arg of node.args) code.push(...argumentOf(w, arg));
  if (code.length > 1 && guardsOf(w, node).float) code[1] = w.out.callHelper("asFloat", code[1]);
  if (!w.out.factsOf(node)!.waits) return code;
  const last = code.at(-1);
  if (!last || last.type === "SpreadElement") return [...code, ...between([announced(w, node)])];
  return code.with(-1, announced(w, node, last));
}

function guardResult(w: Writer, node: Core.Expression, made: ES.Expression): ES.Expression {
  return guardsOf(w, node).stack ? w.out.callHelper("scrub", placed(made, node.at)) : made;
}

export function callOf(w: Writer, node: Core.Call, used: boolean): ES.Expression {
  const { callee, receiver } = node;
  if (guardsOf(w, node).clock) return w.out.callHelper("dateText", w.value(callee));
  const isMethod = callee.type === "Get" && !receiver && !replacementOf(w, callee);
  const made = isMethod ? methodCallOf(w, node, callee) : guardResult(w, node, functionCallOf(w, node));
  const facts = w.out.factsOf(node)!;
  // What the program's own functions give has met the traps inside them.
  return used && facts.vacant && facts.callsBuiltins ? vacant(w, node, made) : made;
}

function functionCallOf(w: Writer, node: Core.Call): ES.Expression {
  const { out } = w;
  const value = twinFor(w, node) ?? w.value(node.callee);
  const self = node.receiver && w.value(node.receiver);
  const args = argumentsOf(w, node);
  if (hasNoCallee(w, node)) return uncalled(w, node, value, args);
  const attempt = w.out.catching(node);
  const [callee, ...leading] = self ? [out.helper("callOn"), value, self] : [value];
  if (attempt) return callWith(out.helper("attempt"), [attempt, literal(undefined), callee, ...leading, ...args]);
  return callWith(callee.type === "MemberExpression" ? sequence([literal(0), callee]) : callee, [...leading, ...args]);
}

/** Plain code calls a recursive function's plain copy directly. */
function twinFor(w: Writer, node: Core.Call): ES.Expression | undefined {
  const { callee } = node;
  if (!w.unwatched || callee.type !== "Variable" || callee.binding.kind !== "function") return undefined;
  const [fn, other] = w.out.factsOf(node)?.callees ?? [];
  return !other && w.out.plan.settlement.copied.get(fn) === "twin" && !callee.binding.reassigned
    ? w.out.twinOf(fn)
    : undefined;
}

/** Wrapping the member would lose `this`, so the label code around it goes before the call and before the arguments. */
function methodCallOf(w: Writer, node: Core.Call, callee: Core.Get): ES.Expression {
  const { out } = w;
  const guards = guardsOf(w, callee);
  const before = w.before(callee);
  const object = holderOf(w, callee, guardsOf(w, node).untyped ? { ...guards, untyped: true } : guards);
  const args = (): Argument[] => [...between(w.after(callee)), ...argumentsOf(w, node)];
  const attempt = w.out.catching(node);
  let made: ES.Expression;
  if (hasNoCallee(w, node)) made = uncalled(w, node, readOf(w, callee, object, true), args());
  else if (attempt || guards.withheld || guards.replacements || out.assertions) {
    const [self, holder] = object.type === "Super" ? [{ type: "ThisExpression" } as const, object] : twice(w, object);
    const method = readOf(w, callee, holder, true);
    const checked = out.assertions?.aroundMethod(callee, method) ?? method;
    made = callWith(out.helper(attempt ? "attempt" : "callMethod"), [
      ...(attempt ? [attempt] : []),
      self,
      checked,
      ...args(),
    ]);
  } else made = callWith(referenceOf(w, callee, object), args());
  return w.around(before, guardResult(w, node, placed(made, node.at)), []);
}

export function newOf(w: Writer, node: Core.New): ES.Expression {
  const { clock, maker } = guardsOf(w, node);
  const given = (): Argument[] => (clock ? [w.out.callHelper("nowSafely")] : argumentsOf(w, node));
  if (!maker) return constructionOf(w, node, w.value(node.callee), given());
  return w.holding((hold) => {
    const held = hold();
    const callee = assign(held, unnamed(w.value(node.callee)));
    const check = w.out.callHelper("checkMaker", { ...held }, w.out.place(node.at));
    return constructionOf(w, node, callee, [...given(), spread(check)]);
  });
}

function constructionOf(w: Writer, node: Core.New, callee: ES.Expression, args: Argument[]): ES.Expression {
  if (hasNoCallee(w, node)) return uncalled(w, node, callee, args);
  const attempt = w.out.catching(node);
  if (attempt) return guardResult(w, node, callWith(w.out.helper("attemptNew"), [attempt, callee, ...args]));
  return guardResult(w, node, { type: "NewExpression", callee, arguments: args });
}

export const superCallOf = (w: Writer, node: Core.SuperCall): ES.Expression =>
  guardResult(w, node, callWith({ type: "Super" }, argumentsOf(w, node)));
