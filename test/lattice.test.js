import test from "ava";
import fc from "fast-check";
import { defaultLattice, latticeOfChains, latticeOfPrincipals } from "../src/policy/lattice.ts";
import { MAX_LABEL_BITS, MAX_LABELS } from "../src/policy/limits.ts";
import { flowsTo } from "../src/policy/types.ts";

const chains = (...texts) => latticeOfChains(texts.map((text) => text.split(" < ")));
const numbered = (count) => Array.from({ length: count }, (_, index) => `n${index}`);

/** The order by the textbook's definitions, with no bits. */
function bruteForce(edges) {
  const names = [...new Set(edges.flat())];
  const leq = (a, b) => a === b || edges.some(([lower, higher]) => lower === a && leq(higher, b));
  const least = (order) => (a, b) => {
    const bounds = names.filter((name) => order(a, name) && order(b, name));
    return bounds.find((bound) => bounds.every((other) => order(bound, other)));
  };
  const pairs = names.flatMap((a) => names.map((b) => [a, b]));
  return { pairs, leq, join: least(leq), meet: least((a, b) => leq(b, a)) };
}

test("on random orders, the bits give the order and the join, or the labels named do lack a bound", (t) => {
  const node = fc.integer({ min: 1, max: 6 });
  const edge = fc.tuple(node, node).filter(([a, b]) => a < b);
  const seen = new Set();
  const property = fc.property(fc.array(edge, { minLength: 1 }), fc.boolean(), (inner, bounded) => {
    const outer = bounded
      ? inner.flat().flatMap((n) => [
          [0, n],
          [n, 7],
        ])
      : [];
    const edges = [...inner, ...outer].map((pair) => pair.map(String));
    const { pairs, leq, join, meet } = bruteForce(edges);
    const lattice = latticeOfChains(edges);
    seen.add(lattice.problem ?? "lattice");
    if (lattice.problem) return (lattice.problem === "no-join" ? join : meet)(...lattice.labels) === undefined;
    const { parse, name, names, top } = lattice;
    return (
      names[0][1] === 0 &&
      names.every(([, label], at) => flowsTo(label, top) && !names.slice(at + 1).some(([, l]) => flowsTo(l, label))) &&
      pairs.every(([a, b]) => meet(a, b) && flowsTo(parse(a), parse(b)) === leq(a, b)) &&
      pairs.every(([a, b]) => (parse(a) | parse(b)) === parse(join(a, b)) && name(parse(a)) === a)
    );
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
  t.deepEqual([...seen].sort(), ["lattice", "no-join", "no-meet"]);
});

test("a lattice need not be distributive", (t) => {
  const { parse, top } = chains("0 < a < 1", "0 < b < 1", "0 < c < 1");
  t.is(parse("a") | parse("b"), top);
  t.false(flowsTo(parse("c"), parse("a")));
});

test("one label is a lattice, and none is not", (t) => {
  t.like(chains("only"), { top: 0, names: [["only", 0]] });
  t.like(latticeOfChains([]), { problem: "empty" });
});

test("the default lattice is public < secret", (t) => {
  t.deepEqual(defaultLattice().names, chains("public < secret").names);
});

test("a cycle is named", (t) => {
  t.like(chains("a < b < c", "c < a"), { problem: "cycle", kind: "policy", labels: ["a", "b"] });
  t.regex(chains("a < a").message, /"a" is below itself/);
});

test("two upper bounds with no least one are no join", (t) => {
  const order = chains("0 < a < c < 1", "0 < b < d < 1", "a < d", "b < c");
  t.like(order, { problem: "no-join", labels: ["a", "b"] });
  t.regex(order.message, /none of the labels above both is the lowest/);
});

test("the limits are exact", (t) => {
  t.is(latticeOfChains([numbered(MAX_LABEL_BITS + 1)]).top, 2 ** 30 - 1);
  t.like(latticeOfChains([numbered(MAX_LABEL_BITS + 2)]), { kind: "limit" });
  t.is(latticeOfPrincipals(numbered(MAX_LABEL_BITS)).top, 2 ** 30 - 1);
  t.like(latticeOfPrincipals(numbered(MAX_LABEL_BITS + 1)), { kind: "limit" });

  const sets = [...Array(MAX_LABELS).keys()];
  const cube = sets.flatMap((set) => [...Array(9).keys()].map((bit) => [set, set | (1 << bit)]));
  const edges = cube.filter(([a, b]) => a !== b).map((pair) => pair.map(String));
  t.is(latticeOfChains(edges).names.length, MAX_LABELS);
  t.like(latticeOfChains([...edges, ["511", "more"]]), { kind: "limit" });
});

test("principal sets are written with +, in any order", (t) => {
  const { parse, name, suggest } = latticeOfPrincipals(["alice", "bob"]);
  t.is(parse("bob+alice"), parse("alice") | parse("bob"));
  t.deepEqual([0, 1, 2, 3].map(name), ["public", "alice", "bob", "alice+bob"]);
  t.deepEqual(["", "alice+", "carol", "constructor"].map(parse), Array(4).fill(undefined));
  t.is(suggest("bob+alcie"), "bob+alice");
  for (const names of [["public"], ["a+b"], ["a", "a"]])
    t.like(latticeOfPrincipals(names), { problem: "bad-principal" });
});

test("a near miss gets a suggestion, and a far one does not", (t) => {
  t.deepEqual(["secrte", "SECRET", "pubic", "banana"].map(defaultLattice().suggest), [
    "secret",
    "secret",
    "public",
    undefined,
  ]);
  t.deepEqual(["h", "X"].map(chains("L < H").suggest), ["H", undefined]);
});
