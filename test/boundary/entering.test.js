// Data on its way in, against hand-written manifests, so that each cell that rises can be seen.

import { runInNewContext } from "node:vm";
import test from "ava";
import { INTERNAL, loadUnit, SECRET } from "../support/unit.js";

/** Outputs the input `data`, and the labels of the cells that rose. */
const BODY = `const raised = {};
  boundary.open({ raise(cell, label) { raised[cell] |= label; } });
  boundary.output(0, { data: boundary.receive(0, 2), raised });`;

async function entering(port = {}, manifest = {}) {
  const { start, labelled } = await loadUnit(BODY, { ports: [{ name: "data", ...port }], ...manifest });
  const run = (inputs) => {
    let seen;
    start({ inputs, onOutput: (_, value) => (seen = value) });
    return seen;
  };
  return { labelled, run, enter: (data) => run({ data }) };
}

const keyed = (labels) => ({ keys: Object.entries(labels) });
const LAYOUTS = [
  {
    shape: 1,
    keys: [
      ["name", [2, -1]],
      ["next", [3, 0]],
    ],
    elements: [4, -1],
    others: [5, -1],
  },
];
const laidOut = (labels) => entering({ labels, slot: [0, 0] }, { layouts: LAYOUTS });

test("data enters as a fresh plain tree", async (t) => {
  const { enter, labelled } = await entering();
  const shared = { a: 1 };
  const bytes = Buffer.from("abc");
  const { data } = enter({
    twice: [shared, shared],
    instance: new (class {
      x = 1;
    })(),
    map: Object.assign(new Map([[labelled("k", "secret"), new Set([1n])]]), { extra: 1 }),
    date: new Date(5),
    bytes,
    foreign: runInNewContext("[new Map([[1, { a: new Date(5) }]])]"),
  });
  t.deepEqual(data, {
    twice: [{ a: 1 }, { a: 1 }],
    instance: { x: 1 },
    map: new Map([["k", new Set([1n])]]),
    date: new Date(5),
    bytes: new Uint8Array([97, 98, 99]),
    foreign: [new Map([[1, { a: new Date(5) }]])],
  });
  t.is(new Set([shared, ...data.twice]).size, 3);
  t.is(data.bytes.buffer.byteLength, 3);
});

test("what is not data is refused by its path", async (t) => {
  const { enter, labelled } = await entering();
  const cycle = {};
  cycle.a = [cycle];
  const cases = [
    [{ a: [0, () => {}] }, 'input("data").a[1]', "Function"],
    [{ a: Symbol() }, 'input("data").a', "symbol"],
    [cycle, 'input("data").a[0]', "cycle"],
    [[Promise.resolve()], 'input("data")[0]', "Promise"],
    [new Map([["k", /a/]]), 'input("data")[*]', "RegExp"],
    [{ a: labelled({ hunter2: new WeakMap() }, "secret") }, 'input("data").a', "not all data"],
  ];
  for (const [value, path, what] of cases) {
    const error = t.throws(() => enter(value), { name: "ProgramError", code: "bad-data" });
    t.true(error.message.startsWith(`${path} `) && error.message.includes(what), error.message);
    t.is(error.line, 2);
  }
});

test("keys under a secret label of the policy are not quoted", async (t) => {
  for (const labels of [SECRET, keyed({ "*": SECRET })]) {
    const { enter } = await entering({ labels });
    t.notRegex(
      t.throws(() => enter({ hunter2: { swordfish() {} } }), { code: "bad-data" }).message,
      /hunter2|swordfish/,
    );
  }
});

test("an unread input is ignored, but for its labels", async (t) => {
  const { run, labelled } = await entering();
  const cycle = { method() {} };
  cycle.self = cycle;
  t.is(run({ data: 1, unread: cycle }).data, 1);
  const error = t.throws(() => run({ data: 1, unread: [cycle, labelled(1, "secert")] }), { code: "unknown-mark" });
  t.regex(error.message, /input\("unread"\) .*public, internal, secret/);
  t.throws(() => run({ data: 1, unread: labelled(1, "secert") }), { message: /"secert"/ });
  t.throws(() => run(labelled({ data: 1 }, "secret")), { code: "bad-data" });
});

test("a missing input is an error where it is read, and special names are plain data", async (t) => {
  for (const name of ["constructor", "__proto__"]) {
    const { run } = await entering({ name });
    t.like(
      t.throws(() => run({})),
      { name: "ProgramError", code: "missing-input", line: 3 },
    );
    t.deepEqual(Object.keys(run(JSON.parse(`{"${name}": {"__proto__": 1}}`)).data), ["__proto__"]);
  }
});

test("any module's marks count, and JSON cannot forge one", async (t) => {
  const { enter } = await entering({ slot: [0, -1] });
  const other = (await entering({ name: "other" })).labelled(1, "secret");
  t.deepEqual(enter(other), { data: 1, raised: { 0: SECRET } });
  t.deepEqual(enter(JSON.parse(JSON.stringify(other))), { data: { value: 1, label: "secret" }, raised: {} });
});

test("marks raise the cells of their slots, or of the nearest slot around them", async (t) => {
  const { enter, labelled } = await laidOut(null);
  const secret = (value) => labelled(value, "secret");
  const cases = [
    [secret({ name: 1 }), [0]],
    [{ name: { deep: [secret(1)] } }, [2]],
    [{ next: { next: secret({}) } }, [3]],
    [[secret(1)], [4]],
    [{ 1.5: secret(1) }, [4]],
    [{ true: secret(1) }, [4]],
    [{ other: secret(1) }, [5]],
    [{ "4x": secret(1) }, [5]],
    [{ "01": secret(1) }, [5]],
    [new Map([["name", secret(1)]]), [4]],
    [new Map([[secret(1), 1]]), [1, 4]],
    [new Set([secret(1)]), [1, 4]],
  ];
  for (const [value, cells] of cases)
    t.deepEqual(enter(value).raised, Object.fromEntries(cells.map((cell) => [cell, SECRET])));
  t.deepEqual(enter(labelled(labelled(1, "secret"), "public")).raised, { 0: SECRET });
});

test("a static label is a cast: marks below it are checked and raise nothing", async (t) => {
  const { enter, labelled } = await laidOut(INTERNAL);
  t.deepEqual(enter({ name: labelled(1, "internal") }), { data: { name: 1 }, raised: {} });
  const error = t.throws(() => enter({ name: [labelled("hunter2", "secret")] }));
  t.like(error, { name: "FlowError", code: "mark-too-high", line: 2 });
  t.is(error.message, 'Data labelled secret would reach input("data"), which allows only internal.');
});

test("labels per key", async (t) => {
  const { enter, labelled } = await laidOut(keyed({ name: INTERNAL, next: null, "*": SECRET }));
  t.deepEqual(enter({ name: 1, next: labelled(1, "internal"), other: labelled(1, "secret") }).raised, {
    1: SECRET,
    3: INTERNAL,
  });
  t.deepEqual(enter([1]).raised, {});
  t.deepEqual(enter(new Map([["name", 1]])).raised, { 1: SECRET });
  t.deepEqual(enter(labelled([], "internal")).raised, { 0: INTERNAL });
  t.is(enter(null).data, null);
  t.throws(() => enter(labelled({}, "secret")), { name: "FlowError" });
  t.throws(() => enter({ name: labelled(1, "secret") }), { name: "FlowError" });
});

test("data that labels per key would leave unlabelled is refused", async (t) => {
  const closed = await laidOut(keyed({ name: SECRET }));
  t.throws(() => closed.enter({ name: 1, nmae: 2 }), { code: "bad-data", message: /input\("data"\)\.nmae .*no label/ });
  t.throws(() => closed.enter(new Set([1])), { code: "bad-data" });
  const open = await laidOut(keyed({ name: SECRET, "*": 0 }));
  for (const value of ['{"name":"hunter2"}', new Date(0), new Map([["name", "hunter2"]])]) {
    t.notRegex(t.throws(() => open.enter(value), { code: "bad-data" }).message, /hunter2/);
  }
  const records = await laidOut(keyed({ "*": keyed({ name: SECRET }) }));
  t.is(records.enter(new Map([["id", { name: 1 }]])).data.size, 1);
});

test("labels of principals are parsed and named as sets", async (t) => {
  const manifest = {
    labels: [
      ["public", 0],
      ["alice", 1],
      ["bob", 2],
      ["carol", 4],
    ],
    principals: true,
  };
  const { enter, labelled } = await entering({ labels: 3 }, manifest);
  t.is(enter(labelled(1, "bob + alice")).data, 1);
  t.throws(() => enter(labelled(1, "alice+carol")), { message: /labelled carol .* only alice\+bob\./ });
  t.throws(() => enter(labelled(1, "alice+")), { code: "unknown-mark" });
  t.throws(() => enter(labelled(1)), { code: "unknown-mark" });
});

test("a stop shows the path from the port that brought the label", async (t) => {
  const paths = [0, 1, -1].map((port) => ({ port, steps: [[port + 2, `from ${port}`]] }));
  const { start, labelled } = await loadUnit(
    `boundary.open(); throw new Stop(5, ${SECRET & ~INTERNAL}, ${INTERNAL});`,
    {
      helpers: ["Stop"],
      ports: [{ name: "a" }, { name: "b" }],
      places: { 5: { check: { code: "leak", sink: "the output", advice: "Do less.", paths } } },
    },
  );
  const notesFor = (inputs) => t.throws(() => start({ inputs }), { name: "FlowError", code: "leak" }).notes;
  t.deepEqual(notesFor({ a: labelled(1, "internal"), b: labelled(1, "secret") }), [
    { message: "from 1", file: "unit.js", line: 4, column: 1 },
    { message: "Do less." },
  ]);
  t.is(notesFor({})[0].message, "from -1");
});

test("a thrown value is quoted while the ports that influence it are low", async (t) => {
  const messageFor = async (options, secrets) => {
    const ports = [{ name: "a" }, { name: "b" }];
    const { start, labelled } = await loadUnit('boundary.open(); throw new Thrown("text", 3);', {
      helpers: ["Thrown"],
      ports,
      ...options,
    });
    const inputs = Object.fromEntries(secrets.map((name) => [name, labelled(1, "secret")]));
    return t.throws(() => start({ inputs }), { code: "uncaught" }).message.includes("text");
  };
  const places = { 3: { quotable: 0b10 } };
  t.true(await messageFor({ places }, ["a"]));
  t.false(await messageFor({ places }, ["b"]));
  t.true(await messageFor({ places, console: SECRET }, ["b"]));
  t.true(await messageFor({}, []));
  t.false(await messageFor({}, ["a"]));
  t.false(await messageFor({ constants: SECRET }, []));
});
