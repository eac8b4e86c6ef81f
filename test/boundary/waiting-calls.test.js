// Calls from a program that waits to its host: their order, their failures and their labels.

import test from "ava";
import { nextTurn } from "../support/clock.js";
import { Stage, watch } from "../support/waiting.js";

const GET = { host: { get: { async: true } } };
const THREE = `await Promise.all(["a", "b", "c"].map(async (key) => output("public", await host.get(key))));`;
const CAUGHT = `try { await host.get(); output("public", "fine"); }
  catch (error) { output("public", [error.name, error.message]); }`;
const TIMEOUT = `output("public", await Promise.race([host.get(), sleep(10).then(() => "timeout")]));`;
const STOPWATCH = `const [date, time] = [Date.now(), performance.now()];
  await host.get();
  await sleep(5);
  output("public", [Date.now() - date, performance.now() - time]);`;

test("calls start at once, and their results come in the order of the calls", async (t) => {
  const stage = new Stage(THREE, GET);
  const run = watch(stage.start());
  t.deepEqual(
    stage.calls.map(({ args }) => args),
    [["a"], ["b"], ["c"]],
  );
  await stage.answer(2, "C");
  t.deepEqual(stage.outputs, []);
  await stage.answer(0, "A");
  t.deepEqual([stage.outputs, run.state], [["A"], "pending"]);
  await stage.answer(1, "B");
  t.deepEqual([stage.outputs, run.state], [["A", "B", "C"], "fulfilled"]);
});

test("in real time, results come as they arrive", async (t) => {
  const stage = new Stage(THREE, { ...GET, time: "real" });
  const run = watch(stage.start());
  for (const index of [1, 2, 0]) await stage.answer(index, index);
  t.deepEqual([stage.outputs, run.state], [[1, 2, 0], "fulfilled"]);
});

for (const [time, winner, elapsed] of [
  ["logical", "answer", 5],
  ["real", "timeout", 106],
]) {
  test(`in ${time} time, a slow call races a timer and the ${winner} wins`, async (t) => {
    const stage = new Stage(TIMEOUT, { ...GET, time });
    const run = watch(stage.start());
    await stage.pass(100);
    await stage.answer(0, "answer");
    t.deepEqual([stage.outputs, run.state], [[winner], "fulfilled"]);
  });

  test(`in ${time} time, a slow call and a pause of 5 ms take ${elapsed} ms`, async (t) => {
    const stage = new Stage(STOPWATCH, { ...GET, time });
    const run = watch(stage.start());
    await stage.pass(100);
    await stage.answer(0);
    t.is(run.state, "pending");
    await stage.pass(5);
    t.deepEqual(stage.outputs, [[elapsed, elapsed]]);
  });
}

test("a result is copied when it arrives, not when its turn comes", async (t) => {
  const stage = new Stage(THREE, GET);
  stage.start();
  const record = { n: 1 };
  await stage.answer(1, record);
  record.n = 2;
  await stage.answer(0, 0);
  t.deepEqual(stage.outputs, [0, { n: 1 }]);
});

test("an async host function may return a plain value, or throw at once", async (t) => {
  const stage = new Stage(CAUGHT, GET);
  await stage.start({ host: { get: () => 1 } });
  await stage.start({ host: { get: () => JSON.parse("") } });
  t.deepEqual(stage.outputs, ["fine", ["SyntaxError", "Unexpected end of JSON input"]]);
});

test("a deadline fails a late call, whose result is then dropped", async (t) => {
  const stage = new Stage(CAUGHT, GET);
  const run = watch(stage.start({ deadlines: { get: 50 } }));
  await stage.pass(40);
  t.is(run.state, "pending");
  await stage.pass(10);
  t.is(run.state, "fulfilled");
  await stage.answer(0);
  t.deepEqual(stage.outputs, [["TimeoutError", "host.get missed its deadline."]]);
});

test("a deadline that is met leaves no timer, and one that is no usable number sets none", async (t) => {
  const stage = new Stage(CAUGHT, GET);
  for (const [index, get] of [50, Infinity, undefined, null].entries()) {
    stage.start({ deadlines: { get } });
    t.is(stage.clock.isIdle, get !== 50);
    await stage.answer(index);
    t.true(stage.clock.isIdle);
  }
  t.deepEqual(stage.outputs, ["fine", "fine", "fine", "fine"]);
});

test("a deadline's failure has the label of throws, so a public report stops whether or not it is met", async (t) => {
  const source = `let late = false;\ntry { await host.get(); } catch { late = true; }\noutput("secret", late);\noutput("public", late);`;
  const stage = new Stage(source, { host: { get: { async: true, throws: "secret" } } });
  const runs = [0, 1].map(() => watch(stage.start({ deadlines: { get: 50 } })));
  await stage.answer(0);
  await stage.pass(50);
  t.deepEqual(stage.outputs, [false, true]);
  for (const { error } of runs) t.like(error, { name: "FlowError", line: 4 });
});

test("a caught failure is a new error, with only a name and a message", async (t) => {
  const source = `try { await host.get(); }
    catch (error) { output("public", [error instanceof Error, error.name, error.message, error.token, error.cause]); }`;
  const stage = new Stage(source, GET);
  stage.start();
  stage.start();
  await stage.fail(0, Object.assign(new Error("gone", { cause: "why" }), { name: "NotFound", token: 7 }));
  await stage.fail(1, "text");
  t.deepEqual(stage.outputs, [
    [true, "NotFound", "gone", undefined, undefined],
    [true, "Error", "text", undefined, undefined],
  ]);
});

test("a labelled failure cannot be caught, and is not quoted", async (t) => {
  const stage = new Stage(CAUGHT, GET);
  const run = watch(stage.start());
  await stage.fail(0, stage.secret(new Error("hunter2")));
  t.like(run.error, { code: "host-error" });
  t.notRegex(run.error.message, /hunter2/);
  t.deepEqual(stage.outputs, []);
});

test("the failure of a function that is not async can be caught only with throws", (t) => {
  const source = 'try { host.parse(); } catch (error) { output("public", error.name); }';
  const host = { parse: () => JSON.parse("") };
  const declared = new Stage(source, { host: { parse: { throws: "public" } } });
  declared.start({ host });
  t.deepEqual(declared.outputs, ["SyntaxError"]);
  t.throws(() => new Stage(source, { host: { parse: {} } }).start({ host }), { code: "host-error" });
});

test("an export that ignores a secret call's failure has a public result, and the failure ends the instance", async (t) => {
  const source = 'export async function load() { await host.get(); return "ok"; }';
  const stage = new Stage(source, { host: { get: { async: true, returns: "secret" } } });
  const app = stage.start();
  const [first, second] = [watch(app.load()), watch(app.load())];
  await stage.answer(0, 1);
  await stage.fail(1, new Error("hunter2"));
  t.is(first.value, "ok");
  t.like(second.error, { code: "host-error" });
  t.notRegex(second.error.message, /hunter2/);
  await t.throwsAsync(app.load(), { code: "instance-ended" });
});

test("with throws, a failure reaches the export's caller, and the instance lives on", async (t) => {
  const source = 'export async function load() { await host.get(); return "ok"; }';
  const stage = new Stage(source, { host: { get: { async: true, returns: "secret", throws: "public" } } });
  const app = stage.start();
  const [first, second] = [watch(app.load()), watch(app.load())];
  await stage.fail(0, new Error("down"));
  await stage.answer(1, 1);
  t.like(first.error, { code: "uncaught", message: "The program threw Error: down" });
  t.is(second.value, "ok");
});

for (const async of [false, true]) {
  test(`a pure function takes a secret, under a secret, and its result has that label (async: ${async})`, async (t) => {
    const source = `output("public", await host.hash(1));
      const pin = input("pin");
      const digest = await host.hash(pin);
      if (pin) output("secret", await host.hash(2));
      output("secret", digest);
      output("public", digest);`;
    const stage = new Stage(source, { host: { hash: { pure: true, async } } });
    const run = stage.start({ inputs: { pin: stage.secret(7) }, host: { hash: (n) => n * 3 } });
    t.like(await t.throwsAsync(run), { name: "FlowError", line: 6 });
    t.deepEqual(stage.outputs, [3, 6, 21]);
  });
}

test("a result's marks label its parts, and one above the policy's label is a stop", async (t) => {
  const source = `const user = await host.get();\noutput("public", user.name);\noutput("public", user.pin);`;
  for (const [returns, outputs, stop] of [
    ["?", ["Ada"], { code: "stopped-output", line: 3 }],
    ["public", [], { code: "mark-too-high", line: 1 }],
  ]) {
    const stage = new Stage(source, { host: { get: { async: true, returns } } });
    const run = watch(stage.start());
    await stage.answer(0, { name: "Ada", pin: stage.secret(7) });
    t.like(run.error, stop);
    t.deepEqual(stage.outputs, outputs);
  }
});

test("a result that is not data ends the run in its turn, and cannot be caught", async (t) => {
  const source = `for (const call of [host.get(), host.get()]) {
    try { output("public", await call); } catch { output("public", "caught"); }
  }`;
  const stage = new Stage(source, GET);
  const run = watch(stage.start());
  await stage.answer(1, { act() {} });
  t.is(run.state, "pending");
  await stage.answer(0, "first");
  t.like(run.error, { code: "bad-data", message: "host.get().act cannot enter the program: it is of type Function." });
  t.deepEqual(stage.outputs, ["first"]);
});

test("a promise from a function that the policy does not call async is not data", async (t) => {
  const stage = new Stage("await host.get();", { host: { get: {} } });
  await t.throwsAsync(stage.start({ host: { get: nextTurn } }), { code: "bad-data", message: /Promise/ });
});

test("a missing host function rejects before anything runs", async (t) => {
  const stage = new Stage('output("public", 1); await host.get();', GET);
  await t.throwsAsync(stage.start({ host: { get: undefined } }), { code: "missing-host" });
  t.deepEqual(stage.outputs, []);
});
