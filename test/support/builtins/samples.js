// Sample calls for each row of the table, by owner and member. `$` stands for the member's name, and the member ""
// is the owner itself. A sample needs no secret: variations.js works those in. `key` is an object, for weak keys.

const TYPES = "Int8 Uint8 Int16 Uint16 Int32 Uint32 Float32 Float64".split(" ");
const PARTS = "FullYear Month Date Hours Minutes Seconds Milliseconds".split(" ");
const each = (words, form) => words.map(form).join(" ");

const DATE = "new Date(2020, 1, 29, 13, 5, 7, 11)";
const BUFFER = "new Uint8Array([1, 2, 3, 4, 5, 6, 7, 8, 9, 10]).buffer";
const MAP = 'new Map([[1, "a"], [2, { n: 2 }]])';
const SET = 'new Set([1, 2, "c"])';

const ACCESSOR = "{ get() { return [this.n, 1]; }, set(x) { this.m = x; }, enumerable: true }";
const RESIZABLE = "new ArrayBuffer(4, { maxByteLength: 9 })";

/** What `Object` and `Reflect` both have. */
const reflecting = (owner) => ({
  defineProperty: [
    `${owner}.$({ a: 1 }, "a", { value: [2], enumerable: false })`,
    `${owner}.$([1], 1, { value: "b" })`,
    `${owner}.$([1, 2], "length", { value: 1 })`,
    `((o) => (${owner}.$(o, "a", ${ACCESSOR}), (o.a = 3), [o.a, o.m]))({ n: 2 })`,
  ],
  getOwnPropertyDescriptor: [
    `${owner}.$({ a: [1] }, "a")`,
    `${owner}.$([1, 2], 1)`,
    `${owner}.$({ get a() { return [1]; } }, "a").get()`,
    `${owner}.$(Math, "abs").value(-1)`,
    `${owner}.$(Map.prototype, "size").get.call(${MAP})`,
  ],
  getPrototypeOf: [`${owner}.$(Object.create({ a: 1 }))`, `${owner}.$([1]) === Array.prototype`],
  setPrototypeOf: [`${owner}.$({ a: 1 }, { b: 2 })`, `((o) => (${owner}.$(o, { b: [2] }), o.b))({ a: 1 })`],
  "preventExtensions isExtensible": [`${owner}.$({ a: 1 })`, `${owner}.$([1])`],
});

const formatter = (name, options, methods) => {
  const made = `new Intl.${name}("en", ${options})`;
  const calls = Object.entries(methods).map(([names, args]) => [names, `${made}.$(${args})`]);
  return {
    [name]: { "": `${made}.resolvedOptions()`, supportedLocalesOf: `Intl.${name}.$(["en", "de"])` },
    [`${name}.prototype`]: { ...Object.fromEntries(calls), resolvedOptions: `${made}.$()` },
  };
};

const ADDRESS = 'new URL("/b?x=1#c", "https://u:p@example.com:81")';
const QUERY = 'new URLSearchParams("b=1&a=2")';

const BODY = "{ try { yield [yield 1]; } finally { yield 2; } return 3; }";
const SETTLED = "Promise.resolve([1])";
const FAILED = "Promise.reject([2])";
const after = (delay, value) => `new Promise((resolve) => setTimeout(resolve, ${delay}, ${value}))`;

const resumptions = (kind, wait) => {
  const started = (body) => `((it) => (it.next(), it))((${kind} () ${body})())`;
  return {
    next: [`(${kind} () ${BODY})().$()`, `${started(BODY)}.$(4)`, `(${kind} () { yield* [${wait}1, 2]; })().$()`],
    return: [`(${kind} () ${BODY})().$(4)`, `${started(BODY)}.$(4)`],
    throw: `${started("{ try { yield 1; } catch (error) { yield [error, 2]; } }")}.$(4)`,
  };
};

const helpers = (iterator) => ({
  toArray: `${iterator}.$()`,
  "take drop": `${iterator}.$(1)`,
  map: `${iterator}.$((x, i) => [x, 1])`,
  flatMap: `${iterator}.$((x, i) => [x, [1]])`,
  "forEach filter some find": `${iterator}.$((x, i) => x < 2)`,
  every: `${iterator}.$((x, i) => x > 0)`,
  reduce: [`${iterator}.$((sum, x, i) => sum * 2 + x, 1)`, `${iterator}.$((sum, x) => sum * 2 + x)`],
});

const elapsed = (clock) => `(async (start) => (await ${after(3, "null")}, ${clock}.now() - start))(${clock}.now())`;
const cleared = (kind) =>
  `((timer) => (true && clear${kind}(timer), ${after(5, "key")}.then(({ n }) => n)))(set${kind}(() => (key.n = 1), 3))`;

const listMethods = (list, other) => ({
  at: `${list}.$(1)`,
  "includes indexOf lastIndexOf": [`${list}.$(1, 1)`],
  join: `${list}.$("-")`,
  "toString keys entries values reverse toReversed": `${list}.$()`,
  "@@iterator": `${list}[Symbol.iterator]()`,
  toLocaleString: `${list}.$("en", { minimumFractionDigits: 1 })`,
  "forEach filter some findIndex findLastIndex find findLast": `${list}.$((x, i, all) => x < 2)`,
  every: `${list}.$((x) => x > 0)`,
  map: [`${list}.$((x, i, all) => x + 1)`, `${list}.$(function (x) { return x + this.n; }, { n: 1 })`],
  "reduce reduceRight": [`${list}.$((sum, x, i) => sum * 2 + x, 1)`, `${list}.$((sum, x) => sum * 2 + x)`],
  slice: `${list}.$(1, 2)`,
  "sort toSorted": [`${list}.$()`, `${list}.$((a, b) => (a - b) * 1)`],
  with: `${list}.$(1, ${other})`,
  copyWithin: `${list}.$(0, 1, 2)`,
  fill: `${list}.$(${other}, 1, 2)`,
});

const numberMethods = (number) => ({
  toString: `(${number}).$(16)`,
  toLocaleString: `(${number}).$("en", { minimumFractionDigits: 1 })`,
  valueOf: `(${number}).$()`,
});

const typedArray = (name, suffix = name.startsWith("Big") ? "n" : "") => ({
  "": [`new ${name}([1${suffix}, 2${suffix}])`, `new ${name}(2)`, `new ${name}(${BUFFER}, 0, 1)`],
  from: [`${name}.$([1${suffix}, 2${suffix}])`, `${name}.$([1${suffix}], (x) => x + 1${suffix})`],
  of: `${name}.$(1${suffix}, 2${suffix})`,
});

const traversals = (collection) => ({
  size: `${collection}.$`,
  "clear keys values entries": `${collection}.$()`,
  "@@iterator": `${collection}[Symbol.iterator]()`,
  forEach: `${collection}.$((value, name, all) => 1)`,
  "has delete": `${collection}.$(1)`,
});

const error = (name, args = '"no", { cause: [1] }') => ({
  [name]: { "": [`new ${name}(${args})`, `${name}(${args})`, `new (class extends ${name} {})(${args})`] },
  [`${name}.prototype`]: { "name message": `new ${name}(${args}).$`, toString: `new ${name}(${args}).$()` },
});

/** Further samples of the rows that take other sorts of receiver, or whose effects only show later. */
export const borrowings = {
  Array: { "from of": "(class extends Array {}).$([1, [2]])" },
  "Array.prototype": {
    "slice splice concat flat": "new (class extends Array {})(3, [1]).$(1)",
    "map filter flatMap":
      "new (class extends Array { static [Symbol.species] = function (n) { this.n = n; }; })(3, 1).$((x) => x - 1)",
    "reverse sort toReversed pop shift flat keys": "[3, , 2, ,].$()",
    "fill copyWithin slice splice concat includes": "[3, , 2, ,].$(1, 2)",
    "forEach map filter reduce flatMap": "[3, , 2, ,].$((x) => 1)",
    "slice toReversed toSorted": "Array.prototype.$.call(new Uint8Array([3, 1]))",
    with: 'Array.prototype.$.call(new Uint8Array([3, 1]), 0, "a")',
    map: ["Array.prototype.$.call(new Uint8Array([3, 1]), (x) => [x])", 'Array.prototype.$.call("ab", (x) => x + 1)'],
    "join slice indexOf values entries": 'Array.prototype.$.call("abc", 1)',
    "keys values": `Array.prototype.$.call(Object.assign(JSON.parse('{"0":5}'), { length: 1 }))`,
    toString: 'Array.prototype.$.call(Object.assign(JSON.parse("{}"), { join: () => 1 }))',
  },
  "Date.prototype": {
    toJSON: 'Date.prototype.$.call(Object.assign(JSON.parse("{}"), { toISOString: () => 1 }))',
    "@@toPrimitive":
      'Date.prototype[Symbol.toPrimitive].call(Object.assign(JSON.parse("{}"), { valueOf: () => 1 }), "number")',
  },
  "String.prototype": {
    "trim split toUpperCase charCodeAt": 'String.prototype.$.call(["a", 1])',
    "match matchAll replace search split": '"ab".$({ [Symbol.$]: (text, more) => [text, more] }, 1)',
  },
  "Iterator.prototype": helpers("(function* () { yield 3; yield 1; yield 2; })()"),
  performance: { now: elapsed("performance") },
  Date: { now: elapsed("Date") },
  clearTimeout: { "": cleared("Timeout") },
  clearInterval: { "": cleared("Interval") },
};

export const samples = {
  Object: {
    ...reflecting("Object"),
    "": ["new Object()", "Object([1])", 'Object("ab")', "Object(1) + 1"],
    "keys getOwnPropertyNames values entries": ['Object.$({ a: 1, b: ["c"] })', "Object.$([1, 2])", 'Object.$("ab")'],
    fromEntries: ['Object.$([["a", 1], [2, [3]]])', `Object.$(${MAP})`],
    assign: ["Object.$({ a: 1 }, { a: 2, b: [3] }, { 0: 4 })", "Object.$({ set a(x) { this.b = x; } }, { a: 2 })"],
    "freeze seal isFrozen isSealed": ["Object.$({ a: 1 })", "Object.$([1])"],
    hasOwn: ['Object.$({ a: 1 }, "a")', "Object.$([1, 2], 1)"],
    defineProperties: `Object.$({ n: 2 }, { a: { value: [1], enumerable: true }, b: ${ACCESSOR} })`,
    getOwnPropertyDescriptors: ["Object.$({ a: [1], 0: 2 })", "Object.$([1])"],
    getOwnPropertySymbols: 'Object.$({ [Symbol.for("a")]: 1, [Symbol.toStringTag]: "b" })',
    is: "Object.$(1, 1)",
    create: ["Object.$({ a: 1 }).a", "Object.$([1, 2]).join()", `Object.$({ n: 2 }, { a: ${ACCESSOR} }).a`],
    groupBy: 'Object.$([1, 2, 3], (x, i) => (x > 1 ? "a" : 5))',
  },
  "Object.prototype": {
    "hasOwnProperty propertyIsEnumerable": ['({ a: 1 }).$("a")', "[1, 2].$(1)"],
    ["__proto__"]: "Object.create({ a: 1 }).$",
    isPrototypeOf: "key.$(Object.create(key))",
    toString: ['({ [Symbol.toStringTag]: "a" }).$()', "Object.prototype.$.call(1)"],
    toLocaleString: '({ toString: () => "a" }).$()',
    valueOf: "({ a: 1 }).$()",
  },
  Reflect: {
    ...reflecting("Reflect"),
    apply: "Reflect.$(function (a, ...b) { return [this.n, a, b]; }, { n: 1 }, [2, 3])",
    construct: [
      "Reflect.$(function (a) { this.a = a; }, [1])",
      "Reflect.$(Array, [1, 2], class { get top() { return this[1]; } }).top",
    ],
    "deleteProperty has": ['Reflect.$({ a: 1 }, "a")', "Reflect.$([1, 2], 1)"],
    get: [
      'Reflect.$({ a: [1] }, "a")',
      'Reflect.$({ get a() { return this.n; } }, "a", { n: 1 })',
      'Reflect.$([1], "length")',
    ],
    ownKeys: ['Reflect.$({ a: 1, [Symbol.toStringTag]: "b" })', "Reflect.$([1])"],
    set: [
      'Reflect.$({ a: 1 }, "a", [2])',
      'Reflect.$({ set a(x) { this.b = x; } }, "a", 2, { n: 1 })',
      "Reflect.$([1], 1, 2)",
    ],
  },
  Function: { "": "(() => 1) instanceof Function" },
  "Function.prototype": {
    "": "Function.prototype(1)",
    toString: "Object.create.$()",
    "@@hasInstance": "Array[Symbol.hasInstance]([1])",
    call: "(function (a, b) { return [this.n, a, b]; }).$({ n: 1 }, 2, 3)",
    apply: ["(function (a, ...b) { return [this.n, a, b]; }).$({ n: 1 }, [2, 3])", "Math.max.$(null, [2, 3])"],
    bind: [
      "(function (a, b) { return [this.n, a, b]; }).$({ n: 1 }, 2)(3)",
      "((a, b) => 1).$(null, ...[2, 3]).length",
      "new (function (a, b) { this.a = [a, b]; }.$(null, 1))(2)",
    ],
    "name length": "(function named(a) {}).$",
  },
  ...Object.assign(
    {},
    ...["", "Type", "Range", "Syntax", "Reference", "Eval", "URI"].map((kind) => error(`${kind}Error`)),
    error("AggregateError", '[1, [2]], "no", { cause: 1 }'),
  ),

  Math: {
    "abs acos asin asinh atan atanh cbrt ceil cos cosh exp expm1 floor fround": "Math.$(0.5)",
    "acosh clz32 log log10 log1p log2 round sign sin sinh sqrt tan tanh trunc": "Math.$(3)",
    "atan2 hypot imul max min pow": "Math.$(2, 3)",
    random: "Math.$()",
  },
  Number: {
    "": ['Number("12")', 'new Number("12") + 1', "new (class extends Number {})(12).toFixed()"],
    "isFinite isInteger isNaN isSafeInteger": "Number.$(1)",
    "parseFloat parseInt": 'Number.$("12.5", 10)',
  },
  "Number.prototype": { ...numberMethods("25.5"), "toFixed toExponential toPrecision": "(25.5).$(2)" },
  BigInt: { "": ['BigInt("12")', "BigInt(12)"], "asIntN asUintN": "BigInt.$(3, 13n)" },
  "BigInt.prototype": numberMethods("25n"),
  Boolean: { "": ["Boolean(1)", "new Boolean(1).valueOf()"] },
  "Boolean.prototype": { "toString valueOf": "true.$()" },
  Symbol: { "": 'Symbol("a")', for: 'Symbol.$("a")', keyFor: 'Symbol.$(Symbol.for("a"))' },
  "Symbol.prototype": {
    description: 'Symbol("a").$',
    "toString valueOf": 'Symbol("a").$()',
    "@@toPrimitive": 'Object(Symbol("a"))[Symbol.toPrimitive]()',
  },
  parseInt: { "": 'parseInt("12", 10)' },
  parseFloat: { "": 'parseFloat("1.5")' },
  isNaN: { "": 'isNaN("1")' },
  isFinite: { "": 'isFinite("1")' },

  String: {
    "": ["String(1)", "String([1, [2]])", 'new String("ab")', 'new (class extends String {})("ab")'],
    "fromCharCode fromCodePoint": "String.$(65, 66)",
    raw: 'String.$({ raw: ["a", "b"] }, 1, 2)',
  },
  "String.prototype": {
    "at charAt charCodeAt codePointAt repeat": '"abc".$(1)',
    "slice substr substring": '"abcd".$(1, 2)',
    "concat padEnd padStart": '"ab".$(4, "c")',
    "toLowerCase toUpperCase trim trimEnd trimStart trimLeft trimRight toString valueOf": '" aB ".$()',
    "toWellFormed isWellFormed": '"a\\ud800".$()',
    "endsWith includes indexOf lastIndexOf startsWith": '"aaba".$("a", 1)',
    "toLocaleLowerCase toLocaleUpperCase": '"iI".$("tr")',
    localeCompare: '"a2".$("a10", "en", { numeric: true })',
    normalize: '"\\u00e9".$("NFD")',
    split: ['"a,b,c".$(",", 2)', '"a,b;c".$(/([,;])/)'],
    search: ['"abab".$("b")', '"abab".$(/b/g)'],
    match: ['"abab".$("b")', '"abab".$(/b/g)', '"abab".$(/(?<n>a)/dy)'],
    matchAll: ['"abab".$("b")', '"abab".$(/(?<n>a)/g)'],
    "replace replaceAll": ['"abab".$("b", "c")', '"abab".$(/(?<n>a)/g, (all, n, at, text, groups) => "c")'],
    replace: ['"abab".$(/a/y, "c")', '"abab".$(/a/gy, "c")', '"abab".$(/a/, "c")'],
    "@@iterator": '"ab"[Symbol.iterator]()',
  },
  RegExp: { "": ['new RegExp("a", "g")', "new RegExp(/a/y)", "RegExp(/a/g)", 'new RegExp("a", "g").test("ba")'] },
  "RegExp.prototype": {
    "@@match": ['/b/g[Symbol.match]("abab")', '/(?<n>a)/y[Symbol.match]("abab")'],
    "@@matchAll": '/(?<n>a)/g[Symbol.matchAll]("abab")',
    "@@replace": ['/a/y[Symbol.replace]("abab", "c")', '/a/g[Symbol.replace]("abab", (all) => "c")'],
    "@@search": '/b/[Symbol.search]("abab")',
    "@@split": '/,/[Symbol.split]("a,b,c", 2)',
    "test exec": ['/a/.$("ab")', '/(?<n>a)/dg.$("ab")', '/a/y.$("ab")'],
    toString: 'new RegExp("a", "g").$()',
    "source flags dotAll global hasIndices ignoreCase multiline sticky unicode unicodeSets":
      'new RegExp("a", "dgimsy").$',
  },
  ...Object.fromEntries(
    "decodeURI decodeURIComponent encodeURI encodeURIComponent escape unescape btoa"
      .split(" ")
      .map((name) => [name, { "": `${name}("a %41")` }]),
  ),
  atob: { "": 'atob("YWJj")' },

  Array: {
    "": ["new Array(2)", 'Array("a")', "Array(1, [2])", "new (class extends Array {})(1, [2])"],
    isArray: "Array.$([1])",
    of: "Array.$(1, [2])",
    from: ["Array.$([1, [2]])", 'Array.$("ab", (x, i) => [x, 1])', "Array.$({ length: 2, 0: 1 })", `Array.$(${MAP})`],
  },
  "Array.prototype": {
    ...listMethods("[3, 1, 2]", "[7]"),
    "push unshift": "[3, 1].$(4, [5])",
    "pop shift": "[[3], 1, [2]].$()",
    "splice toSpliced": "[3, 1, 2].$(1, 1, [7])",
    concat: "[3, [1]].$([2, [4]], 5)",
    flat: ["[3, [1, [2]]].$()", "[3, [1, [2, [4]]]].$(2)"],
    flatMap: "[3, 1].$((x) => [x, [1]])",
  },

  Map: {
    "": [MAP, "new (class extends Map { set(a, b) { return super.set(b, a); } })([[1, 2]])"],
    groupBy: "Map.$([1, 2, 3], (x, i) => (x > 1 ? key : 5))",
  },
  "Map.prototype": { ...traversals(MAP), get: `${MAP}.$(2)`, set: `${MAP}.$(1, [3])` },
  Set: { "": [SET, 'new Set("aab")', "new (class extends Set { add(a) { return super.add(a + 1); } })([1])"] },
  "Set.prototype": {
    ...traversals(SET),
    add: `${SET}.$(2)`,
    "union intersection difference symmetricDifference isSubsetOf isSupersetOf isDisjointFrom": [
      "new Set([1, 2]).$(new Set([2, 1, 3]))",
      "new Set([1, 2]).$(new Set([2]))",
      'new Set([1, 2]).$(new Map([[3, "a"]]))',
      "new Set([1, 2]).$({ size: 2, has: (x) => x > 1, keys: () => [2, 3].values() })",
    ],
  },
  WeakMap: { "": "new WeakMap([[key, 1]])" },
  "WeakMap.prototype": { "has get delete": "new WeakMap([[key, [1]]]).$(key)", set: "new WeakMap().$(key, 1)" },
  WeakSet: { "": "new WeakSet([key])" },
  "WeakSet.prototype": { "has delete": "new WeakSet([key]).$(key)", add: "new WeakSet().$(key)" },
  "Iterator.prototype": {
    next: ["[1, 2].values().$()", `${MAP}.entries().$()`, '"ab".matchAll(/./g).$()'],
    "@@iterator": "[1, 2].values()[Symbol.iterator]()",
    ...helpers("[3, 1, 2].values()"),
  },
  Iterator: {
    "": "[1].values() instanceof Iterator",
    from: ["Iterator.$([1, [2]])", "Iterator.$([1, 2].values())", 'Iterator.$("ab")'],
  },
  "IteratorHelper.prototype": {
    "next return": ["[1, 2].values().map((x) => [x, 3]).$()", "[1, 2].values().drop(1).$()"],
  },

  TypedArray: typedArray("(new Int8Array().constructor)"),
  ...Object.fromEntries(
    [...TYPES, "Uint8Clamped", "BigInt64", "BigUint64"].map((type) => [`${type}Array`, typedArray(`${type}Array`)]),
  ),
  "TypedArray.prototype": {
    ...listMethods("new Int16Array([3, 1, 2])", '"7"'),
    "length byteLength byteOffset buffer BYTES_PER_ELEMENT": `new Int16Array(${BUFFER}, 2, 2).$`,
    subarray: ["new Int16Array([3, 1, 2]).$(1, 2)", "((a) => (a.$(1).fill(7), a))(new Int16Array([3, 1, 2]))"],
    set: "new Int16Array([3, 1, 2]).$([7, 8], 1)",
  },
  ArrayBuffer: { "": "new ArrayBuffer(2)", isView: "ArrayBuffer.$(new Int8Array(1))" },
  "ArrayBuffer.prototype": {
    "byteLength maxByteLength resizable": `${RESIZABLE}.$`,
    resize: `((view) => (view.buffer.$(2), view))(new Uint8Array(${RESIZABLE}))`,
    slice: `${BUFFER}.$(1, 3)`,
  },
  DataView: { "": `new DataView(${BUFFER}, 1, 2)` },
  "DataView.prototype": {
    "byteLength byteOffset buffer": `new DataView(${BUFFER}, 1).$`,
    [each([...TYPES, "BigInt64", "BigUint64"], (type) => `get${type}`)]: `new DataView(${BUFFER}).$(1, true)`,
    [each(TYPES, (type) => `set${type}`)]: "new DataView(new ArrayBuffer(9)).$(1, 7, true)",
    "setBigInt64 setBigUint64": "new DataView(new ArrayBuffer(9)).$(1, 7n, true)",
  },
  TextEncoder: { "": "new TextEncoder().encode()" },
  "TextEncoder.prototype": { encode: 'new TextEncoder().$("ab")', encoding: "new TextEncoder().$" },
  TextDecoder: { "": 'new TextDecoder("utf-8", { ignoreBOM: true }).decode(new Uint8Array([239, 187, 191]))' },
  "TextDecoder.prototype": {
    decode: [
      "new TextDecoder().$(new Uint8Array([169, 195]), { stream: true })",
      "new TextDecoder().$(new DataView(new Uint8Array([65]).buffer))",
    ],
    encoding: 'new TextDecoder("utf-8").$',
  },

  Date: {
    "": [
      "new Date(2020, 1, 2)",
      "new Date(new Date(5))",
      'new Date("2020-01-02")',
      "new (class extends Date {})(5).getTime()",
    ],
    now: "typeof Date.$()",
    UTC: "Date.$(2020, 1, 2)",
    parse: 'Date.$("2020-01-02")',
  },
  "Date.prototype": {
    [each([...PARTS, "Day"], (part) => `get${part} getUTC${part}`)]: "new Date(86400001).$()",
    [each(PARTS, (part) => `set${part} setUTC${part}`)]: "new Date(86400001).$(3)",
    setTime: `${DATE}.$(3)`,
    "getTime getTimezoneOffset valueOf toJSON toISOString": "new Date(86400001).$()",
    "toString toDateString toTimeString toUTCString": "new Date(86400001).$()",
    "toLocaleString toLocaleDateString toLocaleTimeString": 'new Date(5).$("en", { hour12: true })',
    "@@toPrimitive": 'new Date(5)[Symbol.toPrimitive]("number")',
  },
  JSON: {
    parse: [`JSON.$('{"a":[1,"b"]}')`, `JSON.$('{"a":[1,2]}', (name, value) => (value === 1 ? { n: 3 } : value))`],
    stringify: [
      "JSON.$({ a: [1, new Date(5)], b: { toJSON: (name) => [2] } }, null, 1)",
      "JSON.$({ a: [1], b: 2 }, (name, value) => (value === 2 ? { n: 3 } : value))",
      'JSON.$({ a: [1, { b: 2 }], b: new Date(3), c: 4 }, ["a", "b"])',
    ],
  },
  structuredClone: {
    "": [
      "structuredClone({ a: [1], b: new Date(5), c: new Uint8Array([2]) })",
      `structuredClone([${MAP}, ${SET}])`,
      "((pair) => ((pair[0].n = 1), pair[1]))(structuredClone([key, key]))",
    ],
  },

  Promise: {
    "": [
      "new Promise((resolve, reject) => resolve([1]))",
      "new Promise((resolve, reject) => reject(1)).catch((x) => x)",
    ],
    resolve: ["Promise.$([1])", `Promise.$(${SETTLED})`, "Promise.$({ then: (resolve) => resolve(1) })"],
    reject: "Promise.$([1]).catch((reason) => reason)",
    withResolvers: "(({ promise, resolve }) => (resolve([1]), promise))(Promise.$())",
    "all allSettled any race": [`Promise.$([${SETTLED}, 2])`, `Promise.$([${after(2, '"a"')}, ${after(2, '"b"')}])`],
    "allSettled any": `Promise.$([${FAILED}, 3])`,
    "all any race": `Promise.$([${FAILED}]).catch((reason) => reason)`,
  },
  "Promise.prototype": {
    then: [`${SETTLED}.$((x) => [x, 2])`, `${FAILED}.$((x) => 1, (reason) => [reason, 3])`],
    catch: [`${FAILED}.$((reason) => [reason, 3])`, `${SETTLED}.$((reason) => 3)`],
    finally: `${SETTLED}.$(() => 2)`,
  },
  "Generator.prototype": resumptions("function*", ""),
  "AsyncGenerator.prototype": {
    ...resumptions("async function*", "await "),
    "@@asyncIterator": `(async function* () ${BODY})()[Symbol.asyncIterator]()`,
  },
  setTimeout: { "": "setTimeout((x) => 1, 3, [2])" },
  setInterval: { "": "setInterval((x) => 1, 3, [2])" },
  clearTimeout: { "": "clearTimeout(setTimeout(() => (key.n = 1), 3))" },
  clearInterval: { "": "clearInterval(setInterval(() => (key.n = 1), 3))" },
  queueMicrotask: { "": "queueMicrotask(() => 1)" },
  performance: { now: "performance.$()" },

  Intl: { getCanonicalLocales: 'Intl.$(["EN", "de"])', supportedValuesOf: 'Intl.$("calendar")[0]' },
  ...formatter("NumberFormat", "{ minimumFractionDigits: 1 }", {
    "format formatToParts": "12",
    "formatRange formatRangeToParts": "1, 2",
  }),
  ...formatter("DateTimeFormat", '{ timeZone: "UTC", hour12: true }', {
    "format formatToParts": "new Date(86399999)",
    "formatRange formatRangeToParts": "86399999, 172799999",
  }),
  ...formatter("Collator", "{ numeric: true }", { compare: '"a2", "a10"' }),
  ...formatter("PluralRules", '{ type: "ordinal" }', { select: "1", selectRange: "1, 2" }),
  ...formatter("RelativeTimeFormat", '{ numeric: "auto" }', { "format formatToParts": '1, "day"' }),
  ...formatter("ListFormat", '{ type: "unit" }', { "format formatToParts": '["a", "b"]' }),
  ...formatter("Segmenter", '{ granularity: "word" }', { segment: '"a b"' }),
  "Segments.prototype": {
    containing: 'new Intl.Segmenter().segment("ab").$(1)',
    "@@iterator": ['new Intl.Segmenter().segment("ab")[Symbol.iterator]()', '[...new Intl.Segmenter().segment("ab")]'],
  },
  URL: { "": `${ADDRESS}.href`, canParse: 'URL.$("a:b")' },
  "URL.prototype": {
    "href protocol username password host hostname port pathname search hash": [
      `${ADDRESS}.$`,
      `((url) => ((url.$ = "ws://1"), url.href))(${ADDRESS})`,
    ],
    origin: `${ADDRESS}.$`,
    searchParams: `((url) => (url.$.set("a", 1), url.href))(${ADDRESS})`,
    "toString toJSON": `${ADDRESS}.$()`,
  },
  URLSearchParams: {
    "": ['"a=1"', '[["a", 1]]', "{ a: 1 }"].map((given) => `new URLSearchParams(${given}).toString()`),
  },
  "URLSearchParams.prototype": {
    "append delete set sort": `((query) => (query.$("b", 1), query.toString()))(${QUERY})`,
    "get getAll has": `${QUERY}.$("a")`,
    size: `${QUERY}.$`,
    forEach: `${QUERY}.$((value, name) => 1)`,
    "keys values entries toString": `${QUERY}.$()`,
    "@@iterator": `${QUERY}[Symbol.iterator]()`,
  },
  crypto: { getRandomValues: "crypto.$(new Uint8Array(0)).length", randomUUID: "typeof crypto.$()" },
};
