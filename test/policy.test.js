import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import Ajv from "ajv";
import test from "ava";
import fc from "fast-check";
import { Diagnostics } from "../src/diagnostics/diagnostic.ts";
import * as markers from "../src/markers.ts";
import { readPolicy } from "../src/policy/read.ts";

function read(given) {
  const diagnostics = new Diagnostics();
  const policy = readPolicy(given, "penstock.json", diagnostics);
  return { policy, errors: diagnostics.list };
}

const places = (given) => read(given).errors.map(({ code, line, column }) => `${code} ${line}:${column}`);
const codes = (given) => read(given).errors.map(({ code }) => code);
const map = (object) => new Map(Object.entries(object));

const FULL = {
  $schema: "./node_modules/penstock/penstock.schema.json",
  lattice: ["public < internal < secret"],
  inputs: { password: "secret", user: { name: "public", "*": "secret" }, query: "?", pair: ["public", "secret"] },
  console: "internal",
  host: {
    track: {},
    hash: { accepts: "secret" },
    find: { accepts: "internal", returns: { id: "?" } },
    load: { async: true },
    vault: { async: true, returns: "secret" },
    save: { async: true, accepts: "secret", throws: "internal" },
    digest: { pure: true },
  },
  catches: "internal",
  time: "real",
  exports: { strength: { params: ["secret", { a: "?" }], returns: "?" }, ping: {} },
  declassify: [{ from: "secret", to: "public" }],
};

test("every key is read, and defaults are filled in", (t) => {
  const { lattice, ...policy } = read(FULL).policy;
  const [low, middle, high] = ["public", "internal", "secret"].map(lattice.parse);
  const plain = { accepts: low, returns: low, async: false, pure: false, throws: undefined, unexpected: false };
  t.deepEqual(policy, {
    inputs: map({ password: high, user: map({ name: low, "*": high }), query: "?", pair: map([low, high]) }),
    console: middle,
    catches: middle,
    time: "real",
    host: map({
      track: plain,
      hash: { ...plain, accepts: high, returns: high },
      find: { ...plain, accepts: middle, returns: map({ id: "?" }) },
      load: { ...plain, async: true, throws: low },
      vault: { ...plain, async: true, returns: high, throws: high, unexpected: true },
      save: { ...plain, async: true, accepts: high, returns: high, throws: middle },
      digest: { ...plain, pure: true, accepts: high },
    }),
    exports: map({ strength: { params: [high, map({ a: "?" })], returns: "?" }, ping: { params: [], returns: low } }),
    declassify: [{ from: high, to: low }],
  });
});

test("no policy, an empty one and one of absent keys are the defaults", (t) => {
  for (const given of [undefined, {}, "{}", { inputs: undefined }]) {
    const { lattice, ...policy } = read(given).policy;
    t.is(lattice.name(lattice.top), "secret");
    t.deepEqual(policy, { console: 0, catches: 0, time: "logical", host: new Map(), declassify: [] });
  }
});

test("text may have a byte-order mark, comments, CRLF and trailing commas", (t) => {
  const { policy } = read('\uFEFF// pay\r\n{ "inputs": { /* yearly */ "salary": "secret", },\r\n}');
  t.deepEqual(policy.inputs, map({ salary: 1 }));
});

test("every error is reported at its place, with the nearest spelling", (t) => {
  const text =
    '{\n  "inptus": {},\n  "console": "secrte",\n  "host": { "f": { "accept": "public" } },\n  "exports": []\n}';
  t.deepEqual(places(text), [
    "policy-unknown-key 2:3",
    "policy-unknown-label 3:14",
    "policy-unknown-key 4:20",
    "policy-wrong-type 5:14",
  ]);
  const { policy, errors } = read(text);
  t.is(policy, undefined);
  t.deepEqual(
    errors.flatMap(({ notes }) => notes.map(({ message }) => message)),
    ['Did you mean "inputs"?', 'Did you mean "secret"?', 'Did you mean "accepts"?'],
  );
});

test("a duplicate key is an error, however it is spelt, and both places are shown", (t) => {
  const [error] = read('{ "inputs": {\n"pin": "secret",\n"p\\u0069n": "public" } }').errors;
  t.like(error, { code: "policy-duplicate-key", line: 3, notes: [{ line: 2, column: 1 }] });
});

test("a syntax error is reported once", (t) => {
  t.deepEqual(places('{ "console": "public"\n  "host": {} }'), ["policy-syntax 2:3"]);
  for (const text of ["", "// nothing", "{", "{} {}", "{ console: 1 }", "{ “a”: 1 }", "[},".repeat(50_000)]) {
    t.deepEqual(codes(text), ["policy-syntax"]);
  }
});

test("a bad lattice is reported without an error for each use of a label", (t) => {
  t.deepEqual(places('{ "lattice": ["a < b",\n"a < c"], "console": "b" }'), ["not-a-lattice 2:1"]);
  t.deepEqual(codes({ lattice: ["a > b"], console: "a" }), ["policy-label-name"]);
  t.deepEqual(codes({ lattice: ["a < b"], principals: ["c"] }), ["policy-two-lattices"]);
  t.like(read({ principals: Array.from({ length: 31 }, (_, n) => `p${n}`) }).errors, [{ kind: "limit" }]);
});

test("__proto__ and constructor are plain keys", (t) => {
  const text = '{ "inputs": { "__proto__": "secret", "constructor": { "__proto__": "secret" } } }';
  const expected = new Map([
    ["__proto__", 1],
    ["constructor", new Map([["__proto__", 1]])],
  ]);
  for (const given of [text, JSON.parse(text)]) t.deepEqual(read(given).policy.inputs, expected);
  t.deepEqual(codes('{ "__proto__": { "console": "secret" } }'), ["policy-unknown-key"]);
});

test("an object that is not plain data is refused, never half read", (t) => {
  const cycle = {};
  cycle.self = cycle;
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  const throwing = Object.defineProperty({}, "pin", { enumerable: true, get: () => proxy.anything });
  const inherited = Object.create({ pin: "secret" });
  const strange = [cycle, proxy, throwing, inherited, map({ pin: "secret" }), { pin: undefined }, () => {}, 1n, NaN];
  for (const inputs of strange) t.deepEqual(codes({ inputs }), ["policy-not-data"]);
  for (const given of [null, 7, true, []]) t.deepEqual(codes(given), ["policy-wrong-type"]);
  t.truthy(read(runInNewContext('({ inputs: { pin: "secret" } })')).policy);
});

test("a huge or deep policy meets a limit", (t) => {
  const nest = (depth, wrap) => Array.from({ length: depth }).reduce(wrap, "secret");
  const deep = { inputs: nest(100_000, (a) => ({ a })) };
  const shared = { inputs: nest(60, (a) => ({ a, b: a })) };
  for (const given of [deep, shared, "[".repeat(100_000), " ".repeat(1_000_001)]) {
    t.deepEqual(codes(given), ["policy-too-large"]);
  }
});

test("the schema and the reader agree, apart from what depends on the order of labels", (t) => {
  const schema = JSON.parse(readFileSync(new URL("../penstock.schema.json", import.meta.url), "utf8"));
  const validate = new Ajv({ strict: false }).compile(schema);
  const paths = (value, path = []) => [
    path,
    ...(typeof value === "object" ? Object.keys(value).flatMap((key) => paths(value[key], [...path, key])) : []),
  ];
  const strings = ["public", "?", "", "a < b", "a <", "a b", "é-1", "alice", "a+b"];
  const values = [undefined, null, 1, true, {}, [], { extra: "public" }, ["public"], [1], ...strings];
  const lattices = { lattice: ["public"], principals: ["alice"] };
  const verdicts = new Set();
  const compare = (policy) => {
    const { errors } = read(JSON.stringify(policy) ?? "null");
    const semantic = ({ code, message }) =>
      (code === "policy-unknown-label" && !message.includes('""')) || /have no|cycle/.test(message);
    if (errors.length > 0 && errors.every(semantic)) return;
    verdicts.add(errors.length === 0);
    t.is(validate(JSON.parse(JSON.stringify(policy) ?? "null")), errors.length === 0, JSON.stringify(policy));
  };
  for (const base of [FULL, { principals: ["alice", "bob"] }, lattices]) {
    for (const path of paths({ base }).slice(1)) {
      for (const value of values) {
        const root = structuredClone({ base });
        path.slice(0, -1).reduce((parent, key) => parent[key], root)[path.at(-1)] = value;
        compare(root.base);
      }
    }
  }
  t.deepEqual(Object.keys(schema.properties).sort(), [...Object.keys(FULL), "principals"].sort());
  t.is(verdicts.size, 2);
});

test("any value gives a policy or an error", (t) => {
  const anything = fc.anything({ withBigInt: true, withMap: true, withNullPrototype: true, withSparseArray: true });
  const policies = fc.dictionary(fc.constantFrom("principals", ...Object.keys(FULL)), anything, { maxKeys: 2 });
  const property = fc.property(policies, (given) => {
    const { policy, errors } = read(given);
    return (policy === undefined) === errors.length > 0;
  });
  t.notThrows(() => fc.assert(property, { seed: 1, numRuns: 300 }));
});

test("uncompiled, each marker says how to compile the file", (t) => {
  const { host, ...functions } = markers;
  t.deepEqual(Object.keys(functions), ["cast", "declassify", "input", "output"]);
  for (const marker of [...Object.values(functions), host.track]) t.throws(marker, { message: /penstock run FILE/ });
});
