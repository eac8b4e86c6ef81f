// The ways in which an array pattern takes its items, where no iterator can need closing.

import type * as Js from "acorn";
import * as build from "../../core/build.ts";
import { assign, conditional, literal, named, sequence, variable } from "../../core/build.ts";
import { ANY_KIND, KINDS } from "../../core/kinds.ts";
import type * as Core from "../../core/tree.ts";
import type { Expression } from "../../core/tree.ts";
import type { Context } from "./context.ts";
import { mustInterleave } from "./interleaving.ts";
import { Iteration } from "./iterators.ts";

/** What to evaluate first, and then for each element in turn, holes included. */
export interface Items {
  start: Expression[];
  values: Expression[];
}

export function itemsOf(cx: Context, pattern: Js.ArrayPattern, source: Expression, declares: boolean): Items {
  if (source.type === "Array" && !hasRest(pattern) && source.elements.every((item) => item?.type !== "Spread")) {
    return withoutArray(cx, pattern, source.elements as (Expression | null)[]);
  }
  const interleaves = !isFreshArray(source) && mustInterleave(cx, pattern, declares);
  if (typeof interleaves === "boolean") return (interleaves ? oneByOne : allAtOnce)(cx, pattern, source);

  // Each part gets a node of its own, to be filled again if need be.
  const { start, values } = allAtOnce(cx, pattern, source);
  const holder = (expressions: Expression[]): Core.Sequence => ({
    type: "Sequence",
    at: expressions[0].at,
    expressions,
  });
  const first = holder(start);
  const holders = values.map((value) => holder([value]));
  cx.atEnd(() => {
    if (!interleaves()) return;
    const items = oneByOne(cx, pattern, source);
    first.expressions = items.start;
    items.values.forEach((value, index) => (holders[index].expressions = [value]));
  });
  return { start: [first], values: holders };
}

/** Nothing but the pattern can reach an array literal. */
export function isFreshArray(source: Expression): boolean {
  return (source.type === "Assign" && source.binding.kind === "temp" ? source.value : source).type === "Array";
}

const hasRest = ({ elements }: Js.ArrayPattern): boolean => elements.at(-1)?.type === "RestElement";

/** A swap needs no array. Even a constant is read in its turn, since it may be in its dead zone. */
function withoutArray(cx: Context, pattern: Js.ArrayPattern, items: (Expression | null)[]): Items {
  const start: Expression[] = [];
  const values = items.map((item) => {
    if (!item || item.type === "Literal") return item;
    const [first, again] = cx.save(item);
    start.push(first);
    return again();
  });
  return { start, values: pattern.elements.map((_, index) => values[index] ?? literal(undefined, cx.at(pattern))) };
}

function allAtOnce(cx: Context, pattern: Js.ArrayPattern, source: Expression): Items {
  const at = cx.at(pattern);
  const targets = pattern.elements.map((element) => element && cx.temp(cx.at(element)));
  const values = targets.map((temp) => (temp ? variable(temp, temp.at) : literal(undefined, at)));
  const rest = hasRest(pattern) ? targets.pop()! : undefined;
  return { start: [{ type: "Unpack", at, targets, rest, source }], values };
}

/** An array is read by index, so that each item has the label of its own slot. Its iterator would give that of all. */
function oneByOne(cx: Context, pattern: Js.ArrayPattern, value: Expression): Items {
  const at = cx.at(pattern);
  const nothing = (): Expression => literal(undefined, at);
  const [keep, source] = cx.save(value);
  const [test, isArray] = cx.save(build.callStatic("Array", "isArray", [source()], at));
  const [begin, going] = cx.save(literal(true, at));
  const iteration = new Iteration(cx, at, () => cx.temp(at));
  const opening = iteration.opening({ ...source(), kinds: ANY_KIND & ~KINDS.array });
  const start = opening.map(([temp, value]) => assign(temp, conditional(isArray(), nothing(), value, at), at));

  const values = pattern.elements.map((element, index) => {
    if (element?.type === "RestElement") {
      const rest = cx.temp(at);
      const unpack: Expression = { type: "Unpack", at, targets: Array(index).fill(null), rest, source: source() };
      const items = conditional(going(), sequence([unpack, variable(rest, at)], at), build.array([], at), at);
      return conditional(isArray(), items, iteration.rest(), at);
    }
    // An array that has ended stays so, even if it grows.
    const within = build.binary("<", literal(index, at), build.get(source(), named("length"), at), at);
    const advance = assign(going().binding, build.logical("&&", going(), within, at), at);
    const item = element ? build.get(source(), build.computed(literal(index, at)), at) : nothing();
    return conditional(
      isArray(),
      conditional(advance, item, nothing(), at),
      iteration.stepIfOpen(element !== null),
      at,
    );
  });
  if (cx.shared.hasGenerators && !hasRest(pattern)) {
    const [last, item] = cx.save(values.pop()!);
    values.push(sequence([last, conditional(isArray(), nothing(), iteration.abandon(), at), item()], at));
  }
  return { start: [keep, test, begin, ...start], values };
}
