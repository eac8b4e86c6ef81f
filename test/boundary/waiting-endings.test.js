// How a program that waits ends, and what the host is told.

import { runInNewContext } from "node:vm";
import test from "ava";
import { compile } from "../../src/compile.ts";
import { node, scratch } from "../support/cli.js";
import { nextTurn } from "../support/clock.js";
import { compileWaiting, Stage, watch } from "../support/waiting.js";

const GET = { host: { get: { async: true } } };
const LATE_LEAK = 'export function later(value) { setTimeout(() => output("public", value), 1); }';

test("after a stop no finally, microtask, timer or late result runs, and no timer is left", async (t) => {
  const source = `const say = (text) => () => output("public", text);
    const first = host.get();
    host.get().then(say("result"), say("failure"));
    host.get().then(say("result"), say("failure"));
    setInterval(say("timer"), 5);
    try {
      await first;
      queueMicrotask(say("microtask"));
      output("public", input("pin"));
    } catch { say("catch")(); } finally { say("finally")(); }`;
  const stage = new Stage(source, GET);
  const run = watch(stage.start({ inputs: { pin: stage.secret(7) }, deadlines: { get: 1000 } }));
  await stage.answer(0);
  t.like(run.error, { name: "FlowError", line: 9 });
  t.true(stage.clock.isIdle);
  await stage.answer(1);
  await stage.fail(2, new Error("late"));
  t.deepEqual(stage.outputs, []);
});

test("every pending call rejects with the stop, and later ones are refused", async (t) => {
  const source =
    "export async function show(value) { await host.get(); return value; } export function one() { return 1; }";
  const stage = new Stage(source, GET);
  const app = stage.start({ onError: () => t.fail() });
  const calls = [stage.secret(7), 1, 2].map((value) => watch(app.show(value)));
  await stage.answer(0);
  for (const { error } of calls) t.like(error, { name: "FlowError", line: 1 });
  t.is(stage.calls.length, 1);
  await t.throwsAsync(app.show(1), { code: "instance-ended" });
  t.throws(() => app.one(), { code: "instance-ended" });
});

test("an argument that is marked too high stops the instance in its turn", async (t) => {
  const source = "export async function show(value) { await host.get(); return value; }";
  const stage = new Stage(source, { ...GET, exports: { show: { params: ["public"] } } });
  const app = stage.start();
  const [first, second] = [1, stage.secret(7)].map((value) => watch(app.show(value)));
  await stage.answer(0);
  t.deepEqual([first.value, second.error.code], [1, "mark-too-high"]);
});

test("an error that quotes a secret goes only to the call that may see it", async (t) => {
  const source = `export async function read(key) { await host.get(); return null[key]; }
    export async function one() { return 1; }`;
  const stage = new Stage(source, { ...GET, exports: { read: { params: ["secret"], returns: "secret" }, one: {} } });
  const app = stage.start();
  const [running, queued] = [app.read("hunter2"), app.one()].map(watch);
  await stage.answer(0);
  t.like(running.error, { code: "engine-error" });
  t.regex(running.error.message, /hunter2/);
  t.like(queued.error, { code: "instance-ended" });
});

test("onError hears of a stop while no call is waiting", async (t) => {
  const stage = new Stage(LATE_LEAK);
  const errors = [];
  const app = stage.start({ onError: (error) => errors.push(error) });
  app.later(stage.secret(7));
  app.later(stage.secret(8));
  await stage.pass(1);
  t.deepEqual(
    errors.map(({ name }) => name),
    ["FlowError"],
  );
  t.throws(() => app.later(1), { code: "instance-ended" });
});

test("what onError is told quotes no secret, whichever call set the timer", async (t) => {
  const source = "export function later(value) { setTimeout(() => { throw new Error(value); }, 1); }";
  const stage = new Stage(source, { exports: { later: { returns: "secret" } } });
  const messages = [];
  for (const value of ["open", stage.secret("hunter2")]) {
    stage.start({ onError: ({ message }) => messages.push(message) }).later(value);
  }
  await stage.pass(1);
  t.regex(messages[0], /Error: open/);
  t.regex(messages[1], /may be secret/);
});

test("a real process ends after a stop, which is an unhandled rejection if there is no onError", async (t) => {
  const source = `${LATE_LEAK}\nexport function idle() { setInterval(() => {}, 1e9); }`;
  const cwd = scratch(t, {
    "out.mjs": compileWaiting(source, {}, { target: "module" }),
    "main.mjs": `import { labelled, start } from "./out.mjs";
      process.on("unhandledRejection", (error) => console.log(error.name));
      const app = start();
      app.idle();
      app.later(labelled(7, "secret"));`,
  });
  t.deepEqual(await node(["main.mjs"], { cwd }), { status: 0, stdout: "FlowError\n", stderr: "" });
});

test("an await that nothing can settle is an error, at top level and in an export", async (t) => {
  const forever = "await new Promise(() => {});";
  await t.throwsAsync(new Stage(forever).start(), { code: "unsettled" });
  const app = new Stage(`\nexport async function stuck() { ${forever} }`).start();
  t.like(await t.throwsAsync(app.stuck()), { code: "unsettled", line: 2 });
  await t.throwsAsync(app.stuck(), { code: "instance-ended" });
});

test("a task that is left waiting is no error", async (t) => {
  t.deepEqual(await new Stage('new Promise(() => {}).then(() => {}); output("public", 1);').start(), {});
});

for (const [how, statement] of [
  ["a rejection", 'Promise.reject(new Error(input("word")));'],
  ["an async function's throw", '(async () => { await null; throw new Error(input("word")); })();'],
  ["a throw after a top-level await", 'await null; throw new Error(input("word"));'],
  ["a microtask's throw", 'queueMicrotask(() => { throw new Error(input("word")); });'],
]) {
  test(`${how} that nothing handles is quoted only where the console may see it`, async (t) => {
    const messageOf = async (label, policy, options) => {
      const stage = new Stage(`\n${statement}`, policy);
      const run = stage.start({ inputs: { word: stage.program.labelled("hunter2", label) }, ...options });
      const error = await t.throwsAsync(run, { code: "uncaught" });
      t.is(error.line, 2);
      return error.stack;
    };
    t.regex(await messageOf("public"), /hunter2/);
    t.notRegex(await messageOf("secret"), /hunter2/);
    t.regex(await messageOf("secret", { console: "secret" }), /hunter2/);
    t.regex(await messageOf("secret", {}, { reveal: true }), /hunter2/);
  });
}

test("an unhandled rejection in an export ends the instance, and one that is handled in time does not", async (t) => {
  const source = `export async function run(handle) {
    const failed = Promise.reject(new Error("no"));
    await null;
    if (handle) failed.catch(() => {});
    return "done";
  }`;
  const app = new Stage(source).start();
  t.is(await app.run(true), "done");
  await t.throwsAsync(app.run(false), { code: "uncaught" });
  await t.throwsAsync(app.run(true), { code: "instance-ended" });
});

test("what onOutput throws after a wait ends the run, and no handler sees it", async (t) => {
  const stage = new Stage('try { await null; output("public", 1); } catch { host.get(); }', GET);
  const run = watch(stage.start({ onOutput: () => JSON.parse("") }));
  await nextTurn();
  t.deepEqual([run.error.code, stage.calls], ["host-error", []]);
});

test("a bad value for a key of waiting is reported at its place", (t) => {
  for (const [before, value, after, code] of [
    ['"time":', '"virtual"', "", "policy-wrong-type"],
    ['"time":', "true", "", "policy-wrong-type"],
    ['"catches":', "1", "", "policy-wrong-type"],
    ['"catches":', '"?"', "", "policy-wrong-type"],
    ['"catches":', '"secert"', "", "policy-unknown-label"],
    ['"host": { "get": { "async":', '"yes"', "} }", "policy-wrong-type"],
    ['"host": { "get": { "pure":', "1", "} }", "policy-wrong-type"],
    ['"host": { "get": { "throws":', "true", "} }", "policy-wrong-type"],
    ['"host": { "get": { "throws":', '"?"', "} }", "policy-wrong-type"],
    ['"host": { "get": { "throws":', '"secert"', "} }", "policy-unknown-label"],
  ]) {
    const policy = `{ ${before}\n  ${value} ${after} }`;
    const places = compile("", { policy }).diagnostics.map((found) => [found.code, found.line, found.column]);
    t.deepEqual(places, [[code, 2, 3]], policy);
  }
});

test("a program that waits for no timer runs in a realm with only the language's own globals", async (t) => {
  const { code } = compile("function* one() { yield 1; } console.log(await Promise.all([...one()]));", {
    target: "script",
  });
  const lines = [];
  await runInNewContext(`${code}; Penstock.start({ console })`, {
    console: { log: (line) => lines.push(String(line)) },
  });
  t.deepEqual(lines, ["1"]);
});
