// Secrets in the keys of entering data, at each kind of port: neither an output nor an error may show them.

import { inspect } from "node:util";
import test from "ava";
import { compile } from "../../src/compile.ts";
import { observe } from "../support/cases.js";
import { load } from "../support/load.js";

const IMPORTS = 'import { input, output, host } from "penstock";';

/** For each kind of port: a program that hands `data` to a function, its policy, and how to run it. */
const PORTS = {
  input: [
    (use) => `(${use})(input("data"));`,
    (data) => ({ inputs: { data } }),
    (start, data) => start({ inputs: { data } }),
  ],
  argument: [
    (use) => `export function take(data) { (${use})(data); }`,
    (labels) => ({ exports: { take: { params: [labels] } } }),
    (start, data) => start().take(data),
  ],
  result: [
    (use) => `(${use})(host.give());`,
    (returns) => ({ host: { give: { returns } } }),
    (start, data) => start({ host: { give: () => data } }),
  ],
};

/** Returns a function from data to what a public observer sees, errors included. */
function portOf(kind, labels, use) {
  const [source, policy, run] = PORTS[kind];
  const { code, diagnostics } = compile(IMPORTS + source(use), { target: "script", policy: policy(labels) });
  if (!code) throw new Error(inspect(diagnostics));
  const { start, labelled } = load(code);
  return (dataFor) =>
    observe((onOutput) =>
      run(
        (options) => start({ ...options, onOutput }),
        dataFor((value, label = "secret") => labelled(value, label)),
      ),
    );
}

const ODD_KEYS = [
  "4111x",
  "04111",
  "-4111",
  "4111.5",
  "1e+21",
  "4294967295",
  "-0",
  "NaN",
  "true",
  "\u00a0",
  "*",
  "map",
];
const listWith = (key, value) => Object.assign([1], { [key]: value });

/** The policy's labels, the path to an object whose keys they make secret, and data around such an object. */
const FORMS = [
  ["secret", "", (object) => object],
  [{ "*": "secret" }, "", (object) => object],
  [{ name: "public", "*": "secret" }, "", (object) => object],
  [{ 0: "public", "*": "secret" }, "", (object) => object],
  [{ rows: { "*": "secret" } }, ".rows", (rows) => ({ rows })],
  [{ "*": { "*": "secret" } }, "[0]", (object) => [object]],
  [["public", { "*": "secret" }], "[1]", (object) => [0, object]],
  ["?", "", (object, mark) => mark(object)],
  [{ "*": "?" }, ".rows", (object, mark) => ({ rows: mark(object) })],
];

const USES = [
  (path) => `(data) => output("public", Object.keys(data${path}))`,
  (path) => `(data) => { for (const key in data${path}) output("public", key); }`,
];

for (const kind of Object.keys(PORTS)) {
  for (const [labels, path, around] of FORMS) {
    const title = `${kind} labelled ${JSON.stringify(labels)}`;

    test(`${title}: an odd key or a hole stops a listing of the keys`, (t) => {
      const objects = [...ODD_KEYS.flatMap((key) => [listWith(key, 1), { [key]: 1 }]), listWith(41, 1)];
      for (const use of USES) {
        const see = portOf(kind, labels, use(path));
        for (const object of objects) {
          const { status, outputs } = see((mark) => around(object, mark));
          t.deepEqual([status, outputs], ["abort", []], inspect(object));
        }
      }
    });

    test(`${title}: a refusal is the same whatever the secret`, (t) => {
      const see = portOf(kind, labels, "(data) => data");
      const messagesFor = (values) =>
        values.flatMap((value) =>
          ODD_KEYS.flatMap((key) => [
            see((mark) => around(listWith(key, value(mark)), mark)).error.message,
            see((mark) => around({ [key]: value(mark) }, mark)).error.message,
          ]),
        );
      const notData = [() => Symbol(), () => [{ hunter2() {} }], () => ({ [Symbol.toStringTag]: "hunter2" })];
      const unknown = [(mark) => mark(1, "hunter2"), (mark) => ({ a: mark(1, "swordfish") })];
      for (const values of [notData, unknown]) t.is(new Set(messagesFor(values)).size, 1);
    });
  }

  test(`${kind}: a plain list of secrets has a public length`, (t) => {
    const see = portOf(kind, { "*": "secret" }, '(data) => output("public", [data.length, Object.keys(data)])');
    t.deepEqual(see(() => [7, 8]).outputs, [["public", [2, ["0", "1"]]]]);
  });

  test(`${kind}: a mark under an odd key is found by that key`, (t) => {
    for (const key of ODD_KEYS) {
      for (const read of [JSON.stringify(key), `String(${JSON.stringify(key)})`]) {
        const see = portOf(kind, "?", `(data) => output("public", data[${read}])`);
        for (const object of [listWith, (key, value) => ({ [key]: value })])
          t.is(see((mark) => object(key, mark(1))).status, "abort", read);
      }
    }
  });
}

test("an input that the program never reads may be secret", (t) => {
  const { start, labelled } = load(compile("", { target: "script", policy: { inputs: { data: "secret" } } }).code);
  const failing = {
    get pin() {
      throw new Error("hunter2");
    },
  };
  for (const data of [{ hunter2: labelled(1, "hunter2") }, failing])
    t.notRegex(t.throws(() => start({ inputs: { data } })).message, /hunter2/);
});

test("what a host function throws is as secret as what it returns", (t) => {
  const messageFor = (returns) => {
    const { code } = compile(`${IMPORTS} host.give();`, { target: "script", policy: { host: { give: { returns } } } });
    return t.throws(() => load(code).start({ host: { give: () => BigInt("hunter2") } })).message;
  };
  t.regex(messageFor("public"), /hunter2/);
  t.notRegex(messageFor({ pin: "secret" }), /hunter2/);
});
