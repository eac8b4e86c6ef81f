// Calls to a module's exports, as source text. Nothing says what they take, so stock arguments are tried on them.

import { inspect, isDeepStrictEqual } from "node:util";
import { Script } from "node:vm";

const ARGUMENTS = [
  "[5, 3, 8, 1, 9, 2, 3], (x) => x % 3",
  "(x) => x % 3, [5, 3, 8, 1, 9, 2, 3]",
  "[5, 3, 8, 1], [2, 3, 7, 8]",
  "[5, 3, 8, 1], [2, 3, 7, 8], (a, b) => a - b",
  "[0, 0, 0, 0], [5, 3, 8, 1], [2, 3, 7, 8]",
  "[5, 3, 8, 1, 9, 2, 3], 2",
  "2, [5, 3, 8, 1, 9, 2, 3]",
  "[5, 3, 8, 1, 9, 2, 3], 0.5",
  "[[0, 1], [4, 2], [3, 7]]",
  "[{ id: 2, name: 'b' }, { id: 1, name: 'a' }], (item) => item.id",
  "{ a: 1, b: { c: 2 } }, { b: { d: 3 } }",
  "{ a: 1, b: 2 }, ['a']",
  "{ a: 1, b: 2 }, (value) => value > 1",
  "'a', { a: 1, b: 2 }",
  "'The quick-brown fox_jumps 42 times'",
  "'kitten', 'sitting'",
  "'4111111111111111'",
  "1234567.891",
  "0.25",
  "6, 3, 2, 1",
  "new Date(2020, 1, 29, 13, 5), 3",
  "new Date(2020, 1, 29, 13, 5), new Date(2017, 10, 3)",
  "",
];

const TRIAL = new Script("trial()");
const TRIALS_PER_FUNCTION = 3;
const MILLISECONDS_PER_TRIAL = 250;

/** A constructor's methods. Any other function has none. */
const methodsOf = (fn) =>
  Object.entries(Object.getOwnPropertyDescriptors(fn.prototype ?? {}))
    .filter(([name, { value }]) => name !== "constructor" && typeof value === "function")
    .map(([name]) => name);

/** For each exported function or method, a function from the text of arguments to the text of a call. */
export function callsOf(module) {
  const seen = new Set();
  return Object.entries(module).flatMap(([name, fn]) => {
    if (typeof fn !== "function" || seen.has(fn)) return [];
    seen.add(fn);
    const methods = methodsOf(fn);
    if (methods.length === 0 && !/^class\b/.test(String(fn))) return [(args) => `subject.${name}(${args})`];
    return [
      (args) => `new subject.${name}(${args})`,
      ...methods.map((method) => (args) => {
        const given = args === "...args" ? args : "";
        return `new subject.${name}(${given})[${JSON.stringify(method)}](${args})`;
      }),
    ];
  });
}

/** A copy of the call's result, if it is data and comes in time. A callback that is never called was a wrong guess. */
function attempt(subject, text) {
  let isCalled = !text.includes("=>");
  const run = new Function("subject", "called", `return ${text.replace("=> ", "=> called() ?? ")};`);
  globalThis.trial = () => structuredClone(run(subject, () => void (isCalled = true)));
  try {
    const value = TRIAL.runInThisContext({ timeout: MILLISECONDS_PER_TRIAL });
    return isCalled ? { value } : undefined;
  } catch {
    return undefined;
  }
}

/** A few calls with distinct, repeatable results. Those that give NaN or nothing come last. */
export function trialsOf(subject, call) {
  const byResult = new Map();
  const useful = () => [...byResult.values()].filter(({ vacuous }) => !vacuous);
  for (const text of ARGUMENTS.map(call)) {
    if (useful().length === TRIALS_PER_FUNCTION) break;
    const first = attempt(subject, text);
    const shown = first && inspect(first.value);
    if (!first || byResult.has(shown) || !isDeepStrictEqual(first, attempt(subject, text))) continue;
    byResult.set(shown, { text, expected: first.value, vacuous: /NaN|undefined|Invalid|\[object/.test(shown) });
  }
  return [...byResult.values()].sort((a, b) => a.vacuous - b.vacuous).slice(0, TRIALS_PER_FUNCTION);
}
