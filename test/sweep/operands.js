// What built-ins and operators are applied to. None holds a secret: secrets.js works those in.

import { lines } from "../properties/javascript/forms/expressions.js";

/** Declared by the programs that mention them, each before what needs it. `box` is given a secret last of all. */
export const SHARED = {
  box: "const box = { x: 0 };",
  key: "const key = {};",
  calls: "let calls = 0;",
  seen: "let seen;",
  note: "function note(given, result) { calls++; seen = given; return result; }",
};

/** What `input(name)` gives, where `mark` labels a part. */
export const HOST_DATA = {
  list: ({ pin }, mark) => [1, mark(pin)],
  rows: ({ word }, mark) => [{ x: mark(word) }, { x: 1 }],
  record: ({ pin }, mark) => ({ 0: 1, length: 1, x: mark(pin) }),
  varying: ({ h }, mark) => mark(h ? [1] : { x: 1 }),
  bytes: () => new Uint8Array([1, 2]),
  map: ({ pin }, mark) => new Map([["x", { x: mark(pin) }]]),
  date: () => new Date(5),
};

export const KEYS = lines(String.raw`
  0
  5
  -1
  1.5
  "1"
  "x"
  ""
  "\u00a0"
  "-0"
  "1e3"
  "01"
  "NaN"
  true
  null
  undefined
  1n
  "length"
  "name"
  "toString"
  "push"
  "construc" + "tor"
  "__pro" + "to__"
  "proto" + "type"
  "len" + "gth"
  "sta" + "ck"
  Symbol.iterator
  Symbol.species
  Symbol("s")
  Object(Symbol.iterator)
  [0]
  { toString() { return note(this, "x"); } }
`);

const PRIMITIVES = lines(`
  undefined
  null
  true
  0
  2
  -1
  NaN
  3n
  "ab"
  "1e3"
  "length"
  Symbol("s")
`);

const LISTS = lines(`
  []
  [3, 1, 2]
  [box, "b"]
  [1, , box, ,]
  [["x", box], [0, [2]]]
  { 0: box, 1: 2, length: 2 }
  { 0: 1, length: { valueOf() { return note(this, 1); } } }
  (function () { return arguments; })(1, box)
  "a1".match(/(?<x>a)(1)/d)
  ((strings) => strings)\`a\${1}b\`
`);

const DATA = [
  ...lines(`
    JSON.parse("[1, [2]]")
    JSON.parse('{"0":1,"x":{"x":2},"length":1}')
    structuredClone({ x: [1], length: 0 })
    structuredClone(new Uint8Array(2))
    structuredClone(new Map([[1, { x: 2 }]]))
    input("bytes").slice()
  `),
  ...Object.keys(HOST_DATA).map((name) => `input("${name}")`),
];

const INSTANCES = lines(`
  new Uint8Array([3, 1])
  new Float64Array(2)
  new BigInt64Array([1n])
  new Uint8Array(2).buffer
  new DataView(new ArrayBuffer(8), 1)
  new Map([["x", box], [key, 2]])
  new Set([1, box])
  new WeakMap([[key, box]])
  [1, box].values()
  new Map([[1, box]]).entries()
  "aa".matchAll(/a/g)
  [1, box].values().map?.((x) => note(x, x))
  /a/g
  new RegExp("(?<x>a)", "y")
  new Error("no", { cause: box })
  new AggregateError([box], "no")
  new (class extends Error { x = 1; })("no")
  new Date(5)
  new TextDecoder("utf-8")
`);

/** What only reflection, a box or a subclass of a built-in can make. */
const REFLECTED = lines(`
  new Number(1)
  new String("ab")
  Object(Symbol("s"))
  Object.assign(new String("a"), { toString() { return note(this, "b"); } })
  new (class extends Number { x = box; })(2)
  Object.defineProperty([1, 2], 0, { get() { return note(this, box); }, set(x) { note(x); } })
  Object.defineProperty(input("record"), "length", { get() { return note(this, 1); }, set(x) { note(x); } })
  Object.defineProperty(new Map([[1, box]]), "x", { get() { return note(this, 1); }, enumerable: true })
  Object.defineProperties(() => 1, { name: { get: () => note(0, "f") }, prototype: { get: () => note(0, key) } })
  Object.create(null, { x: { get: () => note(0, 1), set: (x) => note(x), enumerable: true } })
  Object.setPrototypeOf({ x: 1 }, [box, 2])
  Object.setPrototypeOf(JSON.parse('{"0":1,"length":1}'), Array.prototype)
  Object.setPrototypeOf(Object.assign(JSON.parse("{}"), { join: () => note(0, "j") }), Array.prototype)
  Object.setPrototypeOf(Object.assign(JSON.parse("{}"), { valueOf: () => 1, toISOString: () => note(0, "d") }), Date.prototype)
  new (class extends Boolean { valueOf() { return 1; } toString() { return "b"; } })(1)
  [new (class extends Array {})(2)]
  Object.setPrototypeOf(new Error("no"), { toString: () => note(0, "e") })
  Object.create(Map.prototype)
  Object.create(Object.assign(function () {}, { x: 1 }))
  new (class extends Array {})(1, box)
  new (class extends Array { join() { return note(this, "j"); } get 1() { return note(this, 1); } set 2(x) { note(x); } })(2)
  new (class extends Array { static [Symbol.species] = function (n) { return note(n, box); }; })(3, 1)
  new (class extends Map { set(x, y) { return super.set(note(x, x), y); } })([[1, box]])
  new (class extends Set { [Symbol.iterator]() { return note(this, [box]).values(); } })([1])
  new (class extends Date { toISOString() { return note(this, "d"); } })(5)
  Reflect.construct(Array, [1, box], Object)
  class extends Array { constructor(...args) { super(...note(args, args)); } }
  { [Symbol.isConcatSpreadable]: true, 0: box, length: 1 }
  { [Symbol.hasInstance]: (x) => note(x, true) }
  { get: () => note(0, box), set: (x) => note(x), configurable: true }
  { x: { get: () => note(0, 1), enumerable: true }, 0: { value: box } }
  new Uint8Array(new ArrayBuffer(2, { maxByteLength: 4 }))
  new Uint8Array(new ArrayBuffer(2, { maxByteLength: 4 }), 0, 2)
  new DataView(new ArrayBuffer(2, { maxByteLength: 4 }), 0, 2)
  new Intl.NumberFormat("en")
  { [Symbol.match]: (x) => note(x, box), [Symbol.replace]: (x, y) => note([x, y], "r"), flags: "g" }
  new URL("a:b?x=1")
  new URLSearchParams("x=1")
`);

const FUNCTIONS = lines(`
  (x) => x
  () => box
  function (...args) { return note([this, args], 1); }
  function (...args) { return note([this, args], args[0]); }
  (x) => { throw note(x, box); }
  function (...args) { for (const name in this) delete this[name]; return note(args, args[1]); }
  (function (x, y) { return [this, x, y]; }).bind(box, 1)
  [].push.bind([1])
  class extends class { static x = 1; y = 2; } {}
  class { static x = box; x = 1; constructor(x) { this.y = x; } }
`);

const BUILTINS = lines(`
  Object
  Error
  Uint8Array
  Math
  String
  Function
  Function.prototype
  Object.assign
  [].slice
  Object.prototype
  Array.prototype
  RegExp.prototype
  TypeError.prototype
  ({})["construc" + "tor"]
  ({})["__pro" + "to__"]
`);

const OBJECTS = lines(`
  box
  { x: 1, y: box }
  Object.assign(Object.create(null), { x: 1 })
  Object.freeze({ x: 1 })
  Object.create({ 0: 1, x: box, length: 1 })
  Object.defineProperty({}, "x", { value: 1 })
  new (class { #x = 1; y = box; get x() { return this.#x; } })()
  { get x() { return note(this, 1); }, set x(x) { note(x); } }
  { get 0() { return note(this, box); }, set 0(x) { note(x); }, get length() { return note(this, 1); }, set length(x) {} }
  { toString() { return note(this, "a"); } }
  { valueOf() { return note(this, 1); } }
  { [Symbol.toPrimitive](hint) { return note(hint, 1); } }
  { valueOf() { throw box; }, toString() { throw 1; } }
  { valueOf() { if (true) throw 1; return 1; } }
  { toJSON(name) { return note(name, box); } }
  { [Symbol.toStringTag]: "T" }
  { [Symbol.iterator]: () => note(0, [1, box]).values() }
  { [Symbol.iterator]() { let n = 0; return { next: () => ({ done: n++ > 1, value: [n, box] }), return: () => note(n, {}) }; } }
  { join: () => note(0, "j"), toISOString: () => box, toLocaleString: (x) => note(x, "l") }
  { size: 1, has: (x) => note(x, true), keys: () => [box].values() }
  { value: box, enumerable: true, cause: box, raw: ["a", "b"] }
`);

const SUSPENDED = lines(`
  Promise.resolve(box)
  ((promise) => (promise.catch(() => {}), promise))(Promise.reject(box))
  new Promise((resolve) => setTimeout(resolve, 2, 1))
  { then(resolve, reject) { return note(this, resolve(1)); } }
  (function* () { yield note(yield 1, box); return 2; })()
  (function* () { try { yield 1; yield box; } finally { note(1); } })()
  (async function* () { yield note(yield 1, box); })()
  function* (x) { yield note(x, 1); }
  async (x) => note(await x, 1)
  async function (...args) { return note([this, args], box); }
  setTimeout(() => note(1), 2)
  Promise
  Promise.prototype
  Object.getPrototypeOf((function* () {})())
`);

/** What any object may have been through before it is used. */
export const HISTORIES = lines(`
  Object.assign($o, { x: box })
  Object.assign($o, { 0: box, length: 1 })
  Object.assign($o, { length: { valueOf: () => note(0, 1) } })
  Object.assign($o, { [Symbol.iterator]: () => note(0, [box]).values() })
  Object.assign($o, { [Symbol.toPrimitive]: (hint) => note(hint, 1) })
  Object.assign($o, { toJSON: () => note(0, box) })
  Object.freeze($o)
  Object.create($o)
  Object($o)
  Object.setPrototypeOf($o, { x: box, get 0() { return note(this, 1); }, valueOf: () => note(0, 1) })
  Object.defineProperty($o, "x", { get: () => note(0, box), enumerable: true })
  new (Object.assign(function () {}, { prototype: $o }))()
  structuredClone($o)
  ($o).slice?.()
  ($o).bind?.()
`);

/** What may stand for a primitive, and tells when it is converted. */
export const DISGUISES = lines(`
  { valueOf() { return note(this, $o); } }
  { toString() { return note(this, $o); } }
  { [Symbol.toPrimitive]: (hint) => note(hint, $o) }
`);

export const isPrimitive = (operand) => PRIMITIVES.includes(operand) || /^[\d"][^(]*$/.test(operand);

export const OPERANDS = [
  ...PRIMITIVES,
  ...LISTS,
  ...DATA,
  ...INSTANCES,
  ...REFLECTED,
  ...FUNCTIONS,
  ...BUILTINS,
  ...OBJECTS,
  ...SUSPENDED,
];
