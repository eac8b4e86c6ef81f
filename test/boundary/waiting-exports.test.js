// Calls from the host to a program that waits: `start`, the turns that exports take, and `hold`.

import test from "ava";
import { nextTurn } from "../support/clock.js";
import { Stage, watch } from "../support/waiting.js";

const GET = { host: { get: { async: true } } };
const COUNTER = `let count = 0;
  export async function add(key) {
    const before = count;
    count = before + (await host.get(key));
    return count;
  }
  export function read() { return count; }`;

test("a program that does not wait starts at once, even if it has async functions", (t) => {
  for (const extra of [
    "",
    "export async function later() { await null; }",
    "function* ones() { yield 1; } [...ones()];",
  ]) {
    const stage = new Stage(`output("public", 1); export function twice(n) { return 2 * n; } ${extra}`);
    t.is(stage.start().twice(21), 42);
    t.deepEqual(stage.outputs, [1]);
  }
  t.throws(() => new Stage('throw new Error("no"); export async function later() {}').start(), { code: "uncaught" });
});

test("start settles once nothing is pending, timers included", async (t) => {
  const stage = new Stage(
    'host.get(); setTimeout(() => output("public", 1), 20); export function one() { return 1; }',
    GET,
  );
  const run = watch(stage.start());
  await stage.answer(0);
  t.is(run.state, "pending");
  await stage.pass(20);
  t.deepEqual([stage.outputs, run.value.one()], [[1], 1]);
});

test("start does not call an export that is named then", async (t) => {
  const app = await new Stage("await null; export function then(n) { return n; }").start();
  t.is(app.then(1), 1);
});

test("async exports take turns, with their arguments as they were at the call", async (t) => {
  const stage = new Stage(COUNTER, GET);
  const app = stage.start();
  const key = ["b"];
  const results = Promise.all([app.add(["a"]), app.add(key)]);
  key[0] = "changed";
  t.is(stage.calls.length, 1);
  await stage.answer(0, 1);
  await stage.answer(1, 10);
  t.deepEqual(await results, [1, 11]);
  t.deepEqual(stage.calls[1].args, [["b"]]);
});

test("a sync export is refused while the instance waits, which lives on", async (t) => {
  const stage = new Stage(COUNTER, GET);
  const app = stage.start();
  t.is(app.read(), 0);
  const sum = app.add();
  t.throws(() => app.read(), { code: "reentry" });
  await stage.answer(0, 5);
  t.deepEqual([await sum, app.read()], [5, 5]);
});

test("an export waits for the host calls that it starts, but not for its timers", async (t) => {
  const source = `export function send() { host.get(); setTimeout(() => output("public", "later"), 10); return "sent"; }
    export function ping() { return "pong"; }`;
  const stage = new Stage(source, GET);
  const app = stage.start();
  const call = watch(app.send());
  await nextTurn();
  t.is(call.state, "pending");
  await stage.answer(0);
  t.deepEqual([call.value, app.ping(), stage.outputs], ["sent", "pong", []]);
  await stage.pass(10);
  t.deepEqual(stage.outputs, ["later"]);
});

test("the instance lives on after an async export throws, or is given what is not data", async (t) => {
  const app = new Stage(
    'export async function half(n) { await null; if (n % 2) throw new RangeError("odd"); return n / 2; }',
  ).start();
  const [odd, bad, even] = [app.half(1), app.half(() => {}), app.half(4)].map(watch);
  await nextTurn();
  t.like(odd.error, { code: "uncaught", message: "The program threw RangeError: odd" });
  t.like(bad.error, { code: "bad-data" });
  t.is(even.value, 2);
});

test("a call from inside a host function or onOutput is refused", async (t) => {
  const stage = new Stage('export async function run() { output("public", 1); return host.get(); }', GET);
  const inner = [];
  const reenter = () => void inner.push(watch(app.run()));
  const app = stage.start({ onOutput: reenter, host: { get: () => (reenter(), "outer") } });
  t.is(await app.run(), "outer");
  await nextTurn();
  t.deepEqual(
    inner.map(({ error }) => error.code),
    ["reentry", "reentry"],
  );
});

test("a deadline frees a host function that awaits a later turn of its own instance", async (t) => {
  const source = `export async function outer() { try { return await host.get(); } catch (error) { return error.name; } }
    export async function inner() { return 1; }`;
  const stage = new Stage(source, GET);
  const app = stage.start({ deadlines: { get: 50 }, host: { get: () => nextTurn().then(() => app.inner()) } });
  const call = watch(app.outer());
  await stage.pass(50);
  t.is(call.value, "TimeoutError");
});

test("a call's labels do not reach the next, unless the program keeps its data", async (t) => {
  const source = `const kept = [];
    export async function echo(value) {
      const box = { value };
      await host.get();
      return box.value;
    }
    export async function keep(value) { await null; kept.push(value); return kept; }`;
  const stage = new Stage(source, { ...GET, exports: { echo: { returns: "?" }, keep: { returns: "?" } } });
  const app = stage.start({ host: { get() {} } });
  const labelsOf = async (call) =>
    (await Promise.all([1, stage.secret(2), 3].map((value) => call(value)))).map(({ label }) => label);
  t.deepEqual(await labelsOf(app.echo), ["public", "secret", "public"]);
  t.deepEqual(await labelsOf(app.keep), ["public", "secret", "secret"]);
});

for (const [how, later] of [
  ["a timer", 'setTimeout(() => output("public", box.value), 10);'],
  ["a sleeping task", 'sleep(10).then(() => output("public", box.value));'],
]) {
  test(`data that ${how} holds stays secret through a later call`, async (t) => {
    const stage = new Stage(`export async function run(value) { const box = { value }; ${later} }`);
    const errors = [];
    const app = stage.start({ onError: (error) => errors.push(error.name) });
    await app.run(stage.secret(7));
    await app.run(0);
    await stage.pass(10);
    t.deepEqual([stage.outputs, errors], [[], ["FlowError"]]);
  });
}

test("each call sets the clock to the real time at which the host made it", async (t) => {
  const stage = new Stage("export async function now() { await sleep(20); return performance.now(); }");
  const app = stage.start();
  const queued = Promise.all([app.now(), app.now()]);
  await stage.pass(99);
  const later = app.now();
  await stage.pass(20);
  t.deepEqual([await queued, await later], [[20, 20], 120]);
});

test("hold keeps outputs across waits, until the top level or the call has finished", async (t) => {
  const steps = 'output("public", 1); await host.get(); output("public", 2); await sleep(5);';
  const stage = new Stage(`${steps}\nexport async function again() { ${steps} }`, GET);
  const run = stage.start({ hold: true });
  await stage.answer(0);
  t.deepEqual(stage.outputs, []);
  await stage.pass(5);
  t.deepEqual(stage.outputs.splice(0), [1, 2]);
  const call = (await run).again();
  await stage.answer(1);
  t.deepEqual(stage.outputs, []);
  await stage.pass(5);
  await call;
  t.deepEqual(stage.outputs, [1, 2]);
});

test("hold discards what came before a wait if a stop follows it", async (t) => {
  const stage = new Stage('output("public", 1); await host.get(); output("public", input("pin"));', GET);
  const run = watch(stage.start({ hold: true, inputs: { pin: stage.secret(7) } }));
  await stage.answer(0);
  t.deepEqual([run.error.name, stage.outputs], ["FlowError", []]);
});

test("hold delivers the outputs of a timer that outlives its call", async (t) => {
  const stage = new Stage('export function later() { setTimeout(() => output("public", 1), 5); }');
  stage.start({ hold: true }).later();
  await stage.pass(5);
  t.deepEqual(stage.outputs, [1]);
});

test("instances wait apart, and a stop in one leaves the other", async (t) => {
  const stage = new Stage(COUNTER, { host: { get: { async: true, returns: "?" } } });
  const [first, second] = [stage.start(), stage.start()].map((app) => watch(app.add()));
  const third = watch(stage.start().add());
  await stage.answer(1, stage.secret(7));
  await stage.answer(2, 3);
  t.deepEqual([first.state, second.error.name, third.value], ["pending", "FlowError", 3]);
  await stage.answer(0, 1);
  t.is(first.value, 1);
});

test("an instance that is started from another's host function has its own tasks and labels", async (t) => {
  const source = `const name = input("name");
    const early = Promise.resolve().then(() => output("public", name + " task"));
    host.nest();
    await early;
    await sleep(1);
    output("public", input("value"));`;
  const stage = new Stage(source, { host: { nest: {} } });
  let inner;
  const start = (name, value, nest) => watch(stage.start({ inputs: { name, value }, host: { nest } }));
  const outer = start("outer", 1, () => void (inner = start("inner", stage.secret(2), () => {})));
  await stage.pass(1);
  t.deepEqual(stage.outputs, ["inner task", "outer task", 1]);
  t.deepEqual([outer.state, inner.error.name], ["fulfilled", "FlowError"]);
});
