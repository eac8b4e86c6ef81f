// Runs a program as plain JavaScript in logical time. The engine orders the microtasks. When none is left, the oldest
// host call gets its result, and only when there is none does a timer run.

import { Clock, nextTurn } from "../../support/clock.js";
import { hostOf } from "./host.js";
import { dataOf, eventOf, SLOT } from "./scenes.js";
import { withStrays } from "./strays.js";

const MAX_STEPS = 400;
const NAMES = ["input", "output", "cast", "console", "host", ...Object.keys(new Clock().globals)];

const isEngineError = (error) => [TypeError, RangeError, ReferenceError].some((kind) => error instanceof kind);

/**
 * Gives a function from a scene to a run: `{ events, replies, ending }`. An ending's `code` is `uncaught`, `stalled` or
 * `too long`. `overlaps` says that a timer outlived a queued call, and `crashed` that an engine error left one.
 */
export function referenceFor(program) {
  const exported = program.calls.map(({ name }) => name);
  const body = `"use strict"; return async () => {\n${program.text.replaceAll("export ", "")}\nreturn { ${exported} }; };`;
  const link = new Function(...NAMES, body);
  return (scene) => {
    const run = { events: [], replies: [] };
    const end = (code, error) => void (run.ending ??= { code, error });
    return withStrays(
      (error) => end("uncaught", error),
      () => play(program, scene, link, run, end).then(() => run),
    );
  };
}

async function play(program, scene, link, run, end) {
  const { inputs, argumentOf } = dataOf(program, scene);
  const clock = new Clock();
  const results = [];
  let steps = 0;

  // After a failure, the microtasks that are queued still count: compiled code may end anywhere among them.
  const record = (...event) => void run.events.push(eventOf(...event));
  const later = (answer) =>
    new Promise((resolve, reject) =>
      results.push(() => {
        try {
          resolve(answer());
        } catch (error) {
          reject(error);
        }
      }),
    );

  async function runUntil(isDone = () => false) {
    for (await nextTurn(); !run.ending; await nextTurn()) {
      if (results.length === 0 && (isDone() || clock.isIdle)) return;
      if (++steps > MAX_STEPS) return end("too long");
      try {
        if (results.length > 0) results.shift()();
        else clock.advance();
      } catch (error) {
        end("uncaught", error);
      }
    }
  }

  const main = link(
    (name) => inputs[name],
    (label, value) => record(label, "output", value),
    (value) => value,
    { log: (value) => record("public", "log", value) },
    hostOf(program.lattice, record, later),
    ...Object.values(clock.globals),
  );
  let instance;
  main().then(
    (exports) => (instance = exports),
    (error) => end("uncaught", error),
  );
  await runUntil();
  if (!instance) end("stalled");

  for (const [index, call] of program.calls.entries()) {
    if (run.ending) return;
    if (index === 0 || !program.queues) clock.now = (index + 1) * SLOT;
    else if (!clock.isIdle) run.overlaps = true;
    const { returns } = program.policy.exports[call.name];
    let reply;
    const succeed = (value) => (reply = eventOf(returns, "returns", value));
    const fail = (error) => {
      reply = { label: returns, text: "throws" };
      if (isEngineError(error)) run.crashed = true;
    };
    try {
      const result = instance[call.name](argumentOf(call));
      if (result instanceof Promise) result.then(succeed, fail);
      else succeed(result);
    } catch (error) {
      fail(error);
    }
    await runUntil(() => reply);
    if (reply) run.replies.push(reply);
    else end("stalled");
    if (!program.queues || index === program.calls.length - 1) await runUntil();
  }
}
