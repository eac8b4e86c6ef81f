// Random programs in which the order of evaluation shows: every getter, setter, conversion, default and step of an
// iterator notes what it sees, and may change the source or a target.

import fc from "fast-check";

const MISCHIEF = [
  "0",
  "list[1] = ++n",
  "list[2] = [++n, ++n]",
  "list.push(++n)",
  "list.length = 1",
  "set.delete(2)",
  "set.add(++n)",
  "record.q = ++n",
  "delete record.p",
  "a = ++n",
  "o = o === first ? second : first",
  "k = k === 'x' ? 'y' : 'x'",
  "cursor.next()",
];

const COMMON = `const log = [], first = {}, second = {}, list = [1, undefined, [3, 4], { p: 5 }], short = [];
const set = new Set([1, 2, undefined, 3]), record = { p: undefined, q: [6, 7] }, cursor = [1, undefined, 3, 4, 5].values();
let a = "a", b = "b", o = first, k = "x", n = 10, peek = () => 0;
const show = (value) => JSON.stringify(value) ?? "undefined";
function note(what, value) { log.push(what + show([a, b, o === first, first, second, peek()])); §; return value; }
const number = { valueOf: () => note("valueOf", 2) };`;

const ACCESSORS = `const spy = { get p() { return note("get p"); }, get q() { return note("get q", [8, 9]); },
  set s(value) { note("set " + show(value)); }, get s() { return note("get s", n % 2); } };
list[0] = spy;`;

const iterators = (closes) => `const own = (length, fails) => ({ [Symbol.iterator]() {
  let i = 0; const item = { p: 0 };
  return note("open", { ${closes ? 'return() { return note("close", {}); },' : ""} next() {
    note("next"); item.p = i;
    if (i === fails) throw "failed";
    return { done: i++ >= length, value: [item, undefined, own(2), [i, i]][(i + length) % 4] };
  } });
} });`;

function writer(below) {
  const pick = (...options) => {
    const chosen = options[below(options.length)];
    return typeof chosen === "function" ? chosen() : chosen;
  };
  const [hasAccessors, hasIterators, closes] = [below(2), below(3), below(4) === 0];
  const spies = (...options) => (hasAccessors ? options : []);
  const owns = (...options) => (hasIterators ? options : []);
  const names = [];

  const value = () =>
    pick(
      "1",
      "a",
      "b",
      "k",
      "record.q",
      "[]",
      "[a, n]",
      "note('value', [1, 2])",
      "+number",
      "`${number}`",
      () => `(${pick(...MISCHIEF)}, [n])`,
      ...spies("spy.p", "spy.q"),
    );
  const key = () => pick("k", "note('key', 'x')", "(o = second, 'y')");
  const place = () =>
    pick(
      "a",
      "b",
      "local",
      "o.x",
      "first.y",
      "list[1]",
      "list[2]",
      "record.q",
      "note('object', o).x",
      () => `o[${key()}]`,
      ...spies("spy.s"),
    );
  const list = () =>
    pick(
      "list",
      "list",
      "short",
      "set",
      "cursor",
      "'xyz'",
      "[list, set]",
      () => `[${value()}, ${value()}]`,
      ...owns("own(1)", "own(3)", "own(4)", "own(4, 1)"),
    );
  const object = () =>
    pick("record", "list", "({ p: list, q: set })", ...spies("spy"), ...owns("({ p: own(3), q: own(2) })"));

  const name = (declares) => (declares ? `v${names.push(`v${names.length}`) - 1}` : place());
  const target = (declares, depth) =>
    depth > 0 && below(5) === 0 ? pattern(declares, below(2), depth - 1) : name(declares);
  const element = (declares, depth) => target(declares, depth) + (below(3) === 0 ? ` = ${value()}` : "");
  function pattern(declares, isArray, depth) {
    const parts = Array.from({ length: below(4) }, () => {
      if (isArray) return below(6) === 0 ? "" : element(declares, depth);
      return `${pick("p", "q", "1", "[k]", "[note('name', 'q')]", "[{ toString: () => note('toString', 'p') }]")}: ${element(declares, depth)}`;
    });
    const rest = below(4) === 0 ? `...${isArray ? target(declares, depth) : name(declares)}` : "";
    const text = parts.map((part) => `${part}, `).join("") + rest;
    return isArray ? `[${text}]` : `{ ${text} }`;
  }

  function statement() {
    if (below(6) === 0) {
      const operator = pick("+=", "**=", "||=", "&&=", "??=", "=");
      const change = pick(
        () => `${place()} ${operator} ${value()}`,
        () => `${place()}++`,
        () => `--${place()}`,
      );
      return `${pick("", "a = o.x = number;")} ${pick(`${change};`, `log.push(show(${change}));`)}`;
    }
    const [declares, isArray] = [below(2), below(4) > 0];
    const left = pattern(declares, isArray, 2);
    const right = isArray ? list() : object();
    const seen = `log.push(show([${names}]));`;
    // A variable is in its dead zone until the step that gives it a value, so this looks only from the third on.
    const watch = `let calls = 0; peek = () => (++calls > 2 ? typeof ${names[0]} : 0);`;
    const hoisted = `let calls = 0; peek = look; § function look() { return ++calls > 2 ? typeof ${names[0]} : 0; }`;
    if (!declares)
      return pick(`(${left} = ${right});`, `log.push(typeof (${left} = ${right}));`, `for (${left} of [${right}]);`);
    return pick(
      `const ${left} = ${right}; ${seen}`,
      `${watch} let ${left} = ${right}; ${seen}`,
      `${hoisted.replace("§", () => `const ${left} = ${right};`)} ${seen}`,
      `peek = () => [${names}].map((v) => typeof v); var ${left} = ${right}; ${seen}`,
      `((${left}, last = note("last")) => { ${seen} })(${right});`,
      `for (const ${left} of [${right}]) { ${seen} }`,
      `for (let ${left} = ${right}; ; ) { ${seen} break; }`,
      `try { throw ${right}; } catch (${left}) { ${seen} }`,
    );
  }

  const body = statement();
  return [
    COMMON.replace("§", pick(...MISCHIEF)),
    ...spies(ACCESSORS),
    ...owns(iterators(closes)),
    `let local = "local";`,
    pick(`{ ${body} }`, `try { ${body} } catch (error) { if (error !== "failed") throw error; }`),
    `console.log(log.join("\\n"), show([a, b, k, n, local, first, second, list.slice(1), record, [...set], [...cursor]]));`,
  ].join("\n");
}

export const orderedPrograms = fc
  .infiniteStream(fc.noBias(fc.nat()))
  .map((stream) => writer((bound) => stream.next().value % bound));
