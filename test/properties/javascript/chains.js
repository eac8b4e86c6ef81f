// Uniformly random programs almost never leak through a branch that is not taken. Chains of branches, each an implicit flow, do.

import { CARRIERS, CONDUITS, DECISIONS, HELPERS, HOT_LOOPS, REFERENCES, SESSIONS, STORES } from "./forms/chains.js";

const wrapped = (text) => `(${text})`;

/** Expands the parts of a row with one set of names. */
const expandRow = (w, row, given = {}) => row.map((part) => w.expand(part, given));

function declareStore(w, code) {
  const [declaration, write, test, shown] = expandRow(w, w.dice.pick(STORES));
  const store = { type: "store", write: wrapped(write), test: wrapped(test), shown };
  code.push(declaration);
  w.scope.push(store);
  return store;
}

function decide(w, bit, { write }, code) {
  for (let left = w.depth; left > 0 && w.dice.chance(30); left--) {
    const [declaration, call] = expandRow(w, w.dice.pick(CARRIERS), { W: write });
    code.push(declaration);
    write = wrapped(call);
  }
  const form = w.dice.pick(w.dice.pick(DECISIONS));
  code.push(w.sealed(() => w.expand(form, { C: w.dice.chance(50) ? `(!${bit})` : bit, W: write })));
}

/** Makes a bit the one that the next decision tests, and perhaps lets an observer watch it. */
function publish(w, { test, shown }, code, watched) {
  w.scope.push({ type: "c", text: test });
  if (watched) code.push(w.watched('output($O, cast($Z, "?"));', { Z: shown && w.dice.chance(35) ? shown : test }));
}

function implicitFlow(w, code, watchChance) {
  const bit = w.bit();
  // An output is a write too, and the only one that tests the pc rather than a write set.
  if (w.dice.chance(12)) return decide(w, bit, { write: `(${w.watchBit()} && ${w.expand("output($O, 1)")})` }, code);
  let result;
  if (w.depth > 1 && w.dice.chance(20)) {
    const given = { C: bit, A: () => helperBody(w, given.c1) };
    const [statements, test, shown] = expandRow(w, w.dice.pick(HELPERS), given);
    code.push(statements);
    result = { test, shown };
  } else if (w.dice.chance(40)) {
    const [statements, test, shown] = expandRow(w, w.dice.pick(w.dice.chance(35) ? REFERENCES : CONDUITS), { C: bit });
    code.push(statements);
    result = { test, shown };
  } else {
    const stores = w.visible("store");
    result = stores.length > 0 && w.dice.chance(20) ? w.dice.pick(stores) : declareStore(w, code);
    decide(w, bit, result, code);
  }
  publish(w, result, code, w.dice.chance(watchChance));
}

function helperBody(w, parameter) {
  return w.sealed(
    () => {
      const code = [];
      w.depth--;
      for (let left = w.dice.below(2); left >= 0; left--) implicitFlow(w, code, 0);
      w.depth++;
      return `${code.join("\n")} return ${w.visible("c").at(-1).text};`;
    },
    { type: "c", text: parameter },
  );
}

export function writeChain(w) {
  const code = [];
  // Shrinking takes choices away, and with them the end of a chain.
  for (let left = w.dice.below(3); left >= 0 && !w.dice.spent; left--) implicitFlow(w, code, left === 0 ? 90 : 40);
  return code.join("\n");
}

/** The secret enters on a late turn and moves one store a turn, so a loop that settles too soon loses it. */
export function writeHotLoop(w) {
  const code = [];
  const bit = w.bit();
  const stores = Array.from({ length: 1 + w.dice.below(3) }, () => declareStore(w, code));
  const given = {
    A: () =>
      w.sealed(() => {
        const turn = [];
        for (let i = stores.length - 1; i > 0; i--) decide(w, stores[i - 1].test, stores[i], turn);
        const entry = [];
        decide(w, bit, stores[0], entry);
        return [...turn, `if (${given.r1} === ${3 + w.dice.below(4)}) { ${entry.join("\n")} }`].join("\n");
      }),
  };
  code.push(w.expand(w.dice.pick(HOT_LOOPS), given));
  for (const store of stores) publish(w, store, code, store === stores.at(-1) || w.dice.chance(30));
  return code.join("\n");
}

/** A bit that has to survive from one exported call to the next. */
export function writeSession(w) {
  let store;
  const written = (write) => {
    const code = [];
    w.within([], () => write(code));
    return code.join("\n");
  };
  const given = {
    S: () => written((code) => (store = declareStore(w, code))),
    A: () => written((code) => decide(w, w.dice.chance(30) ? w.bit() : given.c1, store, code)),
    Z: () => store.test,
  };
  return w.expand(w.dice.pick(SESSIONS), given);
}
