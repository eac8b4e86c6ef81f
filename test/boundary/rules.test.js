// The boundary's rules on compiled programs. Where a rule protects a secret, the same calls are made with two secrets,
// and all that the host's public side sees must agree.

import { inspect } from "node:util";
import test from "ava";
import { compile } from "../../src/compile.ts";
import { importCode } from "../support/unit.js";

const PRELUDE = 'import { input, output, host, declassify } from "penstock";\n';
const SECRETS = ["hunter2", "swordfish!"];

/** Declares a test that gets a compiled program, optimised and not. The source starts on line 2. */
function rule(title, source, policy, body) {
  test(title, async (t) => {
    for (const optimize of [true, false]) {
      const { code, diagnostics } = compile(PRELUDE + source, { filename: "rule.js", policy, optimize });
      t.truthy(code, inspect(diagnostics));
      const { start, labelled } = await importCode(code);
      body(t, { start, labelled, secret: (value) => labelled(value, "secret") });
    }
  });
}

/** What a call gives: its result, or its error's code. */
function outcome(call) {
  try {
    return call();
  } catch (error) {
    return error.name === "FlowError" ? "stop" : error.code;
  }
}

/** Runs `session` once per secret, checks that both runs see the same, and returns that. */
function paired(t, session) {
  const [first, second] = SECRETS.map(session);
  t.deepEqual(first, second);
  return first;
}

const failure = (t, call) => inspect(t.throws(call), { showHidden: true, depth: null });

rule(
  "a secret stored by one call stays secret in the next, and the stop ends the instance",
  `let long = false;
  export function put(word) { if (word.length > 7) long = true; }
  export function get() { return long; }
  export function ping() { return 1; }`,
  {},
  (t, { start, secret }) => {
    const seen = paired(t, (word) => {
      const app = start();
      return [app.get, () => app.put(secret(word)), app.ping, app.get, app.ping, start().get].map(outcome);
    });
    t.deepEqual(seen, [false, undefined, 1, "stop", "instance-ended", false]);
  },
);

rule(
  "a result at ? carries its label, and a secret that was not stored does not linger",
  "export function size(record) { return { size: record.text.length }; }",
  { exports: { size: { returns: "?" } } },
  (t, { start, labelled, secret }) => {
    const app = start();
    t.deepEqual(app.size({ text: secret("abc") }), labelled({ size: 3 }, "secret"));
    t.deepEqual(app.size({ text: "ab", other: secret(1) }), labelled({ size: 2 }, "public"));
    t.is(app.size(app.size({ text: secret("") }) && { text: "" }).label, "public");
  },
);

const THROWER = `export function check(word) {
  if (word.length > 7) throw new RangeError("too long: " + word);
  return true;
}`;

rule("whether an export throws is an output", THROWER, {}, (t, { start, secret }) => {
  t.is(
    paired(t, (word) => outcome(() => start().check(secret(word)))),
    "stop",
  );
  const app = start();
  const error = t.throws(() => app.check("public text"), {
    code: "uncaught",
    message: /RangeError: too long: public text/,
  });
  t.like(error, { name: "ProgramError", file: "rule.js", line: 3 });
  t.true(app.check("ok"));
});

rule(
  "a rejection at ? has a label, and is quoted only at bottom",
  THROWER,
  { exports: { check: { returns: "?" } } },
  (t, { start, secret }) => {
    const app = start();
    t.is(t.throws(() => app.check(secret(SECRETS[1]))).label, "secret");
    t.notRegex(
      failure(t, () => app.check(secret(SECRETS[1]))),
      /swordfish/,
    );
    t.is(t.throws(() => app.check("public text"), { message: /public text/ }).label, "public");
    t.is(app.check(secret(SECRETS[0])).label, "secret");
    t.throws(() => start({ reveal: true }).check(secret(SECRETS[1])), { message: /swordfish/ });
  },
);

rule(
  "the policy's parameters are casts, and bad arguments leave the instance alive",
  "let calls = 0; export function count(low, high) { calls++; output('secret', high); return calls + low; }",
  { exports: { count: { params: ["public", "secret"] } } },
  (t, { start, labelled, secret }) => {
    const seen = paired(t, (word) => {
      const { count } = start();
      const unreadable = {
        get a() {
          throw new Error(word);
        },
      };
      t.notRegex(
        failure(t, () => count(0, unreadable)),
        /hunter2|swordfish/,
      );
      return [[0, word], [() => {}], [0, labelled(1, "nope")], [0, secret(word)], [secret(word)], [0]].map((args) =>
        outcome(() => count(...args)),
      );
    });
    t.deepEqual(seen, [1, "bad-data", "unknown-mark", 2, "stop", "instance-ended"]);
  },
);

rule(
  "nothing is shared with the host, in either direction",
  "let kept; export function keep(list) { kept = list; list.push(1); return kept; } export function read() { return kept; }",
  {},
  (t, { start }) => {
    const app = start();
    const given = [];
    app.keep(given).push("the host's");
    t.deepEqual(given, []);
    given.push("later");
    t.deepEqual(app.read(), [1]);
  },
);

rule(
  "a host call is an output, and its result has the policy's label",
  `export function login(word) { host.track(host.verify(word)); }
  export function tell(word) { if (word.length > 7) host.track("long"); }
  export function relay() { host.track(host.lookup()); }`,
  { host: { track: {}, verify: { accepts: "secret", returns: "public" }, lookup: { returns: "?" } } },
  (t, { start, secret }) => {
    const seen = paired(t, (word) => {
      const sent = [];
      const host = {
        track: (event) => void sent.push(event),
        verify: (text) => text === word,
        lookup: () => ({ word: secret(word) }),
      };
      start({ host }).login(secret(word));
      return [
        outcome(() => start({ host }).relay()),
        outcome(() => start({ host }).tell(secret(word))) ?? "stop",
        sent,
      ];
    });
    t.deepEqual(seen, ["stop", "stop", [true]]);
    t.throws(() => start({ host: { track() {}, verify() {}, lookup: 1 } }), {
      code: "missing-host",
      message: /host\.lookup/,
    });
    const app = start({ host: { track() {}, verify() {}, async lookup() {} } });
    t.like(t.throws(app.relay, { code: "bad-data", message: /host\.lookup\(\).*Promise/ }), { line: 4 });
    t.throws(app.relay, { code: "instance-ended" });
  },
);

rule(
  "the host's exceptions cannot be caught, and no finally runs",
  `export function run(word) {
    try { JSON.parse("1", () => { host.send(word); output("public", 1); console.log(1); }); }
    catch { host.note("caught"); } finally { host.note("finally"); }
  }`,
  { host: { send: { accepts: "secret" }, note: {} } },
  (t, { start, secret }) => {
    for (const culprit of ["send", "onOutput", "log"]) {
      const seen = paired(t, (word) => {
        const notes = [];
        const quiet = () => {};
        const { send, onOutput, log } = {
          send: quiet,
          onOutput: quiet,
          log: quiet,
          [culprit]() {
            throw new SyntaxError(word);
          },
        };
        const app = start({ host: { send, note: (text) => void notes.push(text) }, onOutput, console: { log } });
        const { code, line, message } = t.throws(() => app.run(secret(word)));
        return { code, line, message, notes, next: outcome(app.run) };
      });
      t.like(seen, { code: "host-error", line: 3, next: "instance-ended" });
      t.deepEqual(seen.notes, []);
    }
  },
);

rule(
  "a running instance refuses calls, and another instance does not",
  "export function outer() { return host.back(); } export function inner() { return 1; }",
  { host: { back: {} } },
  (t, { start }) => {
    let back = () => [outcome(app.inner), start({ host }).inner()];
    const host = { back: () => back() };
    const app = start({ host });
    t.deepEqual(app.outer(), ["reentry", 1]);
    t.is(
      app.inner(1, {
        get a() {
          return t.is(outcome(app.inner), "reentry");
        },
      }),
      1,
    );
    back = app.inner;
    t.deepEqual([app.outer, app.inner].map(outcome), ["host-error", "instance-ended"]);
  },
);

rule(
  "hold delivers outputs after a call, and discards them after a stop",
  `output("public", "top");
  export function run(word) {
    const list = [1];
    output("public", list); list.push(2); console.log("line"); host.now();
    if (word === "throw") throw new Error("no");
    output("public", word);
  }`,
  { host: { now: {} } },
  (t, { start, secret }) => {
    const seen = paired(t, (word) => {
      const events = [];
      const note = (value) => void events.push(value);
      const app = start({
        hold: true,
        onOutput: (_, value) => note(value),
        console: { log: note },
        host: { now: () => note("host") },
      });
      for (const argument of ["a", "throw", secret(word)]) note(outcome(() => app.run(argument)));
      return events;
    });
    t.deepEqual(seen, ["top", "host", [1], "line", "a", undefined, "host", [1], "line", "uncaught", "host", "stop"]);
  },
);

rule(
  "the engine's message is quoted only while nothing higher has entered",
  `export function see(word) {}
  export function fail(key) {
    const named = { [key]() { return [][0][key]; } };
    return Object.values(named)[0]();
  }`,
  {},
  (t, { start, secret }) => {
    t.like(
      t.throws(() => start().fail("key"), { code: "engine-error", message: /TypeError.*key/ }),
      { line: 4 },
    );
    t.notRegex(
      paired(t, (word) => failure(t, () => start().fail(secret(word)))),
      /TypeError/,
    );
    const app = start();
    app.see(secret(1));
    t.notRegex(
      failure(t, () => app.fail("key")),
      /TypeError/,
    );
    t.throws(() => start({ reveal: true }).fail(secret("hunter2")), { message: /hunter2/ });
  },
);

rule(
  "a value thrown at top level is quoted only where the console may see it",
  `const word = input("word");
  if (input("age") < 0) throw new RangeError("negative age");
  throw new Error(word);`,
  {},
  (t, { start, secret }) => {
    t.regex(
      paired(t, (word) => failure(t, () => start({ inputs: { word: secret(word), age: 1 } }))),
      /uncaught/,
    );
    t.throws(() => start({ inputs: { word: secret("a"), age: -1 } }), { message: /RangeError: negative age/ });
    t.throws(() => start({ inputs: { word: "open", age: 1 } }), { message: /Error: open/ });
  },
);

rule(
  "a stop explains itself and holds no value, even with reveal",
  `const word = input("word");
  let long = false;
  if (word.length > 7) long = true;
  output("public", long);`,
  {},
  (t, { start, secret }) => {
    const run = (word) => () => start({ inputs: { word: secret(word) }, reveal: true });
    paired(t, (word) => failure(t, run(word)));
    const { line, notes } = t.throws(run("a"), { name: "FlowError", message: /secret.*public/ });
    t.is(line, 5);
    t.true([2, 4].every((step) => notes.some((note) => note.line === step)));
    t.deepEqual(Object.keys(notes.at(-1)), ["message"]);
  },
);

rule(
  "declassify releases a copy",
  `export function release(word) {
    const record = { long: word.length > 7 };
    const released = declassify(record, "public");
    record.long = word;
    return released;
  }`,
  { declassify: [{ from: "secret", to: "public" }] },
  (t, { start, secret }) => {
    t.deepEqual(
      SECRETS.map((word) => start().release(secret(word))),
      [{ long: false }, { long: true }],
    );
  },
);

test("a program's runtime has what it needs for each kind of value that it can make", async (t) => {
  const sources = [
    "[1, , { a: new Map([[1, new Set([2n])]]) }, new Date(0), new Uint8Array(1)]",
    "/a/g",
    "new RegExp('a')",
    "new (class Point { x = 1; })()",
    "new (function Point() { this.x = 1; })()",
    "({ __proto__: null, a: 1 })",
    "'ab'.match(/(?<first>a)/)",
    "(function () { return arguments; })(1)[0]",
    "new RangeError('a')",
    "(() => { try { JSON.parse('['); } catch (error) { return error; } })()",
  ];
  for (const source of sources) {
    const { code, diagnostics } = compile(
      `${PRELUDE}const value = ${source}; console.log(value); output("public", value);`,
    );
    t.truthy(code, inspect(diagnostics));
    const seen = [];
    (await importCode(code)).start({
      console: { log: (value) => seen.push(value) },
      onOutput: (_, value) => seen.push(value),
    });
    const original = new Function(`"use strict"; return ${source}`)();
    const expected = [original, structuredClone(original)];
    for (const value of expected) delete value.stack;
    t.is(inspect(seen, { depth: null }), inspect(expected, { depth: null }));
  }
});
