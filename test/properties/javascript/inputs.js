// Lattices, policies, and sets of inputs that differ only in what some observer may not see.

function latticeOf(policy, below) {
  const labels = Object.keys(below);
  const flows = (from, to) => from === to || below[to].includes(from);
  return { policy, labels, flows, bottom: labels[0], top: labels.at(-1), observers: labels.slice(0, -1) };
}

/** Each order is spelt out, so that the oracle shares nothing with the compiler. */
export const LATTICES = [
  latticeOf({}, { public: [], secret: ["public"] }),
  latticeOf(
    { lattice: ["public < internal < secret"] },
    { public: [], internal: ["public"], secret: ["public", "internal"] },
  ),
  latticeOf(
    { principals: ["alice", "bob"] },
    { public: [], alice: ["public"], bob: ["public"], "alice+bob": ["public", "alice", "bob"] },
  ),
];

/**
 * Perhaps a pair that permits `declassify`. Where releases are `idle`, each gives the same value in every run, so it must
 * teach nobody anything. Otherwise whoever sees `to` may learn what flows to `from`, and nothing more.
 */
export function chooseRelease(dice, { observers, flows, bottom, top }) {
  if (!dice.chance(20)) return undefined;
  const partial = observers.flatMap((from) => observers.filter((to) => !flows(from, to)).map((to) => ({ from, to })));
  if (partial.length > 0 && dice.chance(60)) return { pair: dice.pick(partial), idle: false };
  return { pair: { from: top, to: bottom }, idle: true };
}

function mayLearn({ lattice: { flows }, release }, observer, label) {
  if (flows(label, observer)) return true;
  return release?.idle === false && flows(label, release.pair.from) && flows(release.pair.to, observer);
}

/** The parts of the inputs that have a label of their own, and the values of each. Neighbours differ under most tests. */
const PARTS = {
  h: [true, false],
  pin: [0, 3, 1, 2],
  word: ["p", "q", "p", "xp"],
  age: [0, 2, 0, 1],
  tags: [[1], [2, 0, 1], [], [0, 3]],
  pay: [0, 1, 0, 3],
  argument: [0, 1, 2, 3],
  answer: [0, 1, 2, 3],
};

/** For each part: its label, and whether the policy states it, the host marks it, or both. */
export function chooseParts(dice, { labels, bottom, top }) {
  const style = dice.below(3);
  const choose = (name) => {
    const label = name !== "h" && dice.chance(25) ? bottom : dice.chance(60) ? dice.pick(labels.slice(1)) : top;
    const stated = style === 2 ? dice.chance(50) : style === 1;
    return [name, { label, stated, marked: !stated || dice.chance(20) }];
  };
  return Object.fromEntries(Object.keys(PARTS).map(choose));
}

export function policyOf({ lattice: { policy, bottom }, release }, parts, returns) {
  const of = (name) => (parts[name].stated ? parts[name].label : "?");
  const open = Object.values(parts).some(({ stated }) => stated) ? bottom : "?";
  const inputs = {
    ...{ watch: open, low: open, h: of("h"), pin: of("pin"), word: of("word"), tags: of("tags") },
    user: { p: of("age"), q: open },
    rows: { "*": { p: open, q: of("pay") } },
  };
  return {
    ...policy,
    ...(open === bottom && { inputs }),
    ...(release && { declassify: [release.pair] }),
    host: { track: { accepts: bottom }, ask: { accepts: bottom, returns: of("answer") } },
    exports: Object.fromEntries(
      Object.entries(returns).map(([name, label]) => [name, { params: [of("argument"), "?"], returns: label }]),
    ),
  };
}

/** A first set of values; for each observer, one that changes all that it may not see; and one that changes some. */
export function chooseWorlds(dice, style, parts) {
  const { observers, bottom } = style.lattice;
  const first = Object.keys(PARTS).map((name) => [name, dice.below(4)]);
  const world = (observer, step) =>
    Object.fromEntries(
      first.map(([name, index]) => {
        const moved = mayLearn(style, observer, parts[name].label) ? index : index + step();
        return [name, PARTS[name][moved % PARTS[name].length]];
      }),
    );
  return [
    world(bottom, () => 0),
    ...observers.map((observer) => world(observer, () => 1)),
    world(bottom, () => dice.below(4)),
  ];
}

export const lookAlike = (program, observer, one, other) =>
  Object.keys(PARTS).every(
    (name) => !mayLearn(program, observer, program.parts[name].label) || one[name] === other[name],
  );

/** `part(name)` gives that part's value, marked if it should be. */
export const inputsOf = (part, watch) => ({
  watch,
  low: 1,
  h: part("h"),
  pin: part("pin"),
  word: part("word"),
  tags: part("tags"),
  user: { p: part("age"), q: 2 },
  rows: [
    { p: 0, q: part("pay") },
    { p: 1, q: 2 },
  ],
});
