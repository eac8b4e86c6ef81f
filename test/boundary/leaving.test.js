// The copies that leave a program, against what the engine and Node make of the originals.

import { format, formatWithOptions, inspect } from "node:util";
import test from "ava";
import { copy, release } from "../../runtime/copy.ts";
import { describe } from "../../runtime/describe.ts";
import { Fault, Thrown } from "../../runtime/signals.ts";
import { snapshot } from "../../runtime/snapshot.ts";

class Point {
  x = 1;
  #hidden = 2;
  get hidden() {
    return this.#hidden;
  }
}
class Stack extends Array {}
class Registry extends Map {}
class Refusal extends RangeError {
  code = 7;
}
class Named extends Error {
  name = "Named";
}
function Legacy() {
  this.a = 1;
}
const stackless = (error) => (delete error.stack, error);
const sparse = Object.assign(new Array(5), { 1: "b", extra: true });

const DATA = [
  [undefined, null, -0, NaN, 5n, "text"],
  sparse,
  { nested: { list: [1, { deep: true }] }, toString: 1, constructor: 2 },
  JSON.parse('{"__proto__": {"a": 1}}'),
  Object.assign(Object.create(null), { a: 1 }),
  new Point(),
  new Legacy(),
  Stack.of(1, 2),
  new Map([[{ key: 1 }, new Set([1, [2]])]]),
  new Registry([["a", 1]]),
  new Date(86_400_000),
  new Uint8ClampedArray([1, 2]),
  new BigInt64Array([3n]),
  {
    get computed() {
      return [1];
    },
  },
];

test("copy and release give what structuredClone gives", (t) => {
  const shown = (value) => inspect(value, { depth: null });
  for (const value of DATA) {
    t.is(shown(copy(value, 0)), shown(structuredClone(value)));
    t.is(shown(release(value, 0)), shown(structuredClone(value)));
  }
  t.deepEqual(copy(/a\/b/giu, 0), /a\/b/giu);
  for (const error of [new Refusal("no"), new Named("yes"), new TypeError(), new Error("a", { cause: { b: 1 } })]) {
    t.is(shown(copy(error, 0)), shown(stackless(structuredClone(error))));
    t.false("stack" in copy(error, 0));
  }
});

test("a copy shares nothing, with the original or within itself", (t) => {
  const part = { a: 1 };
  const bytes = new Uint8Array([1, 2, 3, 4]);
  const [first, second, view] = copy([part, part, bytes.subarray(1, 2)], 0);
  t.is(new Set([part, first, second]).size, 3);
  t.is(view.buffer.byteLength, 1);
});

test("what is not data is a fault that quotes neither keys nor values", (t) => {
  const cycle = { hunter2: [] };
  cycle.hunter2.push(new Map([[1, cycle]]));
  const refused = [
    cycle,
    { hunter2() {} },
    [Symbol("hunter2")],
    [].values(),
    new WeakMap(),
    Object(1),
    new ArrayBuffer(1),
  ];
  const faults = [
    ...refused.map((value) => t.throws(() => copy(value, 3), { any: true })),
    ...[/hunter2/, new Error("hunter2")].map((value) => t.throws(() => release(value, 3), { any: true })),
  ];
  t.true(faults.every((fault) => fault instanceof Fault && fault.place === 3));
  t.is(new Set(faults.map((fault) => fault.message)).size, 1);
  t.notRegex(faults[0].message, /hunter2/);
});

test("a copy runs each own getter once, and lets what it throws pass", (t) => {
  let reads = 0;
  t.deepEqual(
    copy(
      {
        get a() {
          return ++reads;
        },
      },
      0,
    ),
    { a: 1 },
  );
  const thrown = new Thrown(1, 0);
  t.is(
    t.throws(
      () =>
        copy(
          {
            get a() {
              throw thrown;
            },
          },
          0,
        ),
      { any: true },
    ),
    thrown,
  );
});

test("nothing else of the program runs, however much it overrides", (t) => {
  const ran = [];
  const keys = [
    ..."forEach entries keys values map slice size getTime valueOf toString toJSON source flags global name message cause stack later".split(
      " ",
    ),
    ...["iterator", "toPrimitive", "toStringTag", "match", "species"].map((name) => Symbol[name]),
  ];
  const trapped = (Base, ...args) => {
    const value = new (class extends Base {})(...args);
    for (const key of [...keys, "constructor"]) {
      Object.defineProperty(Object.getPrototypeOf(value), key, { get: () => void ran.push(key) });
    }
    return value;
  };
  const deleting = Object.defineProperties(trapped(Object), {
    first: { enumerable: true, get: () => delete deleting.later },
    later: { enumerable: true, configurable: true, value: 1 },
  });
  const values = [
    trapped(Array, 1, 2),
    trapped(Map, [[1, 2]]),
    trapped(Set, [1]),
    trapped(Date, 0),
    trapped(RegExp, "a", "g"),
    trapped(Int8Array, 2),
    trapped(Error, "e"),
    deleting,
  ];
  t.deepEqual(copy(values, 0).slice(0, 6), [
    [1, 2],
    new Map([[1, 2]]),
    new Set([1]),
    new Date(0),
    /a/g,
    new Int8Array(2),
  ]);
  formatWithOptions({ showHidden: true, getters: true }, ...snapshot(values));
  values.forEach(describe);
  t.deepEqual(ran, []);
});

test("the console prints a snapshot as it would the original", (t) => {
  const cycle = { name: "loop", shared: [sparse, sparse] };
  cycle.self = new Set([cycle]);
  const values = [
    ...DATA,
    cycle,
    [
      Point,
      Stack,
      Refusal,
      class {},
      Legacy,
      () => {},
      Math.max,
      Object.assign(function named() {}, { a: 1 }),
      { class() {} },
    ],
    {
      get a() {
        return 1;
      },
      set b(value) {},
      get c() {
        return 1;
      },
      set c(value) {},
      [Symbol("s")]: Symbol("v"),
      stack: [1],
      prototype: 2,
    },
    [new Refusal("no"), new Named("yes"), new TypeError(), new Error("a", { cause: new Point() })].map(stackless),
    [Object(1), Object("ab"), Object(true), new WeakMap(), /a/y, new Date(NaN), [].keys(), "a".matchAll(/a/g), Math],
    [
      Object.create(Object.create(null)),
      Object.create({ a: 1 }),
      Object.create(new Map()),
      new (class {})(),
      Object.freeze([1]),
    ],
    (function () {
      return arguments;
    })(1, 2),
    "abc".match(/(?<letter>b)/),
    Object.assign(new Map([[1, 2]]), { extra: 1 }),
    { [Symbol.toStringTag]: "Tagged" },
  ];
  for (const value of values) t.is(inspect(snapshot([value])[0], { depth: 5 }), inspect(value, { depth: 5 }));
  const args = ["%s has %d and %j %O", "a", 2, { b: [1] }, new Point(), "rest"];
  t.is(format(...snapshot(args)), format(...args));
});

test("a snapshot hands over no function, prototype, stack or iterator's contents", (t) => {
  const ran = () => t.fail();
  const hooks = { [inspect.custom]: ran, toString: ran, toJSON: ran, valueOf: ran };
  const [object, point, error, iterator] = snapshot([hooks, new Point(), new Error("e"), new Set(["hunter2"]).keys()]);
  format("%s %j %d %o", object, object, object, object);
  t.false(point instanceof Point || point.constructor === Point);
  t.notRegex(format("%o", error), /\bat /);
  t.notRegex(inspect(iterator), /hunter2/);
});

test("a snapshot of a long list needs no deep stack", (t) => {
  let list = null;
  for (let index = 0; index < 30_000; index++) list = { index, list };
  t.is(inspect(snapshot([list])[0]), inspect(list));
});

test("describe gives the text of a thrown value", (t) => {
  const thrown = [new RangeError("too high"), new Named("n"), new Error(), "text", 4, undefined, { code: 7, more: {} }];
  t.deepEqual(thrown.map(describe), [
    "RangeError: too high",
    "Named: n",
    "Error",
    "text",
    "4",
    "undefined",
    "{ code: 7, more: ... }",
  ]);
});
