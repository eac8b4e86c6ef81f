// The appendix's lemmas on intervals, for every interval of a lattice that is not distributive.

import test from "ava";
import * as intervals from "../../src/reference/intervals.ts";
import { isHigh } from "../../src/reference/paired/typing.ts";
import { LATTICES } from "../support/while/lattices.js";

const { order } = LATTICES.find(({ name }) => name === "N5");
const [gamma, isValid, within, join, intersect, refine, restrict] = [
  intervals.gamma,
  intervals.isValid,
  intervals.within,
  intervals.joinIntervals,
  intervals.intersect,
  intervals.refine,
  intervals.restrictLowerBound,
].map((operation) => operation.bind(undefined, order));

const pairsOf = (items) => items.flatMap((a) => items.map((b) => [a, b]));
const ALL = pairsOf(order.labels)
  .map(([low, high]) => ({ low, high }))
  .filter(isValid);
const PAIRS = pairsOf(ALL);

function holdsFor(t, cases, claim) {
  t.true(cases.length > 0);
  t.is(
    cases.find((each) => !claim(...each)),
    undefined,
  );
}

test("refine, intersection and restrictLB only narrow", (t) => {
  holdsFor(t, PAIRS, (a, b) => refine(a, b)?.every((result, side) => within(result, [a, b][side])) ?? true);
  holdsFor(t, PAIRS, (a, b) => within(intersect(a, b), a) && within(intersect(a, b), b));
  holdsFor(t, PAIRS, (a, b) => within(restrict(a, b) ?? a, a));
});

test("refine keeps exactly the labels with which the first can flow to the second", (t) => {
  const labelsIn = (interval) => order.labels.filter((label) => interval && within(gamma(label), interval));
  holdsFor(t, PAIRS, (a, b) => {
    const sources = labelsIn(a).filter((from) => labelsIn(b).some((to) => order.flows(from, to)));
    const targets = labelsIn(b).filter((to) => labelsIn(a).some((from) => order.flows(from, to)));
    const [source, target] = refine(a, b) ?? [];
    return `${labelsIn(source)} ${labelsIn(target)}` === `${sources} ${targets}`;
  });
});

test("a join of intervals justifies the consistent join, and keeps a secret high", (t) => {
  const justified = [...order.labels, "?"].flatMap((label) =>
    ALL.filter((interval) => within(interval, gamma(label))).map((interval) => ({ interval, label })),
  );
  holdsFor(t, pairsOf(justified), (a, b) =>
    within(join(a.interval, b.interval), gamma(order.consistentJoin(a.label, b.label))),
  );
  for (const observer of order.labels) {
    holdsFor(t, PAIRS, (a, b) => !isHigh(order, a, observer) || isHigh(order, join(a, b), observer));
  }
});

test("each operation is defined on wider intervals too, and gives a wider result", (t) => {
  const widenings = pairsOf(PAIRS.filter(([narrow, wide]) => within(narrow, wide)));
  for (const operation of [join, intersect, restrict, (a, b) => refine(a, b)?.[0], (a, b) => refine(a, b)?.[1]]) {
    holdsFor(t, widenings, ([a, widerA], [b, widerB]) => {
      const [narrow, wide] = [operation(a, b), operation(widerA, widerB)];
      return !narrow || (wide !== undefined && within(narrow, wide));
    });
  }
});
