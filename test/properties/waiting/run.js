// Plays the host of a compiled program, on a virtual clock that stands for real time.

import { Clock, nextTurn } from "../../support/clock.js";
import { hostOf, latencyOf } from "./host.js";
import { PROBE } from "./programs.js";
import { dataOf, eventOf, SLOT } from "./scenes.js";
import { withStrays } from "./strays.js";

/** Far more than a program takes whose reference run is not too long. */
const MAX_STEPS = 20_000;
const NAMES = [...Object.keys(new Clock().globals), "setImmediate"];

const isBuilt = (error) => error?.name === "FlowError" || error?.name === "ProgramError";
const summaryOf = ({ name, code, message, line, column }) => ({ name, code, message, line, column });

/**
 * Gives a function from a scene to a run: `{ events, replies, ending, breaches }`. A breach is something that no program
 * may do to its host. `code` is of the `script` target.
 */
export function runnerFor(program, code) {
  const link = new Function(...NAMES, `${code}\nreturn Penstock;`);
  // A self-checking build would not know the clock's stand-in for `Date`.
  const real = code.includes("SelfCheck") ? { Date } : {};
  return (scene) => {
    const run = { events: [], replies: [], breaches: [] };
    return withStrays(
      (error) => run.breaches.push(`reaches the process: ${error}`),
      () => play(program, scene, link, real, run).then(() => run),
    );
  };
}

async function play(program, scene, link, real, run) {
  const clock = new Clock();
  let [immediates, hostCalls, isOver] = [0, 0, false];
  const immediate = (callback, ...args) => (immediates++, setImmediate(() => (immediates--, callback(...args))));
  const { start, labelled } = link(...Object.values({ ...clock.globals, ...real }), immediate);
  const { inputs, argumentOf } = dataOf(program, scene, labelled);

  function record(...event) {
    if (isOver) run.breaches.push(`runs after its end: ${eventOf(...event).text}`);
    run.events.push(eventOf(...event));
  }

  /** Gives an object that gets a `value` or an `error` once there is one. */
  function attempt(action, isFatal) {
    const outcome = {};
    const fail = (error) => {
      if (!isBuilt(error)) run.breaches.push(`throws a raw error: ${error}`);
      outcome.error = summaryOf(Object(error));
      if (isFatal || error?.name === "FlowError") isOver = true;
    };
    try {
      const result = action();
      if (result instanceof Promise) result.then((value) => (outcome.value = value), fail);
      else outcome.value = result;
    } catch (error) {
      fail(error);
    }
    return outcome;
  }

  async function drain() {
    for (let steps = 0; steps < MAX_STEPS; steps++) {
      await nextTurn();
      if (immediates > 0) continue;
      if (clock.isIdle) return;
      try {
        clock.advance();
      } catch (error) {
        run.breaches.push(`throws from a timer: ${error}`);
      }
    }
    run.breaches.push("keeps the process alive");
  }

  const later = (answer) => clock.after(latencyOf(scene.world, hostCalls++)).then(answer);
  const options = {
    inputs,
    onOutput: (label, value) => record(label, "output", value),
    console: { log: (value) => record("public", "log", value) },
    host: hostOf(program.lattice, record, later),
    onError: () => (isOver = true),
  };
  const started = attempt(() => start(options), true);
  await drain();
  if (started.error) return void (run.ending = { ...started.error, atStart: true });
  if (!started.value) return void run.breaches.push("never settles the promise of `start`");
  if (program.calls.length === 0) return;

  const outcomes = [];
  for (const [index, call] of program.calls.entries()) {
    if (index === 0 || !program.queues) clock.now = (index + 1) * SLOT;
    outcomes.push(attempt(() => started.value[call.name](argumentOf(call))));
    if (!program.queues) await drain();
  }
  await drain();
  const probe = attempt(() => started.value[PROBE]());
  await drain();
  Object.assign(run, conclude(program, outcomes, probe));
}

/**
 * A call's own exception looks like the unhandled rejection that ends an instance. So where the instance has ended, the
 * failures just before that are no replies, and the cause is known only if one of them is of another kind.
 */
function conclude({ calls, policy }, outcomes, probe) {
  const replyOf = ({ value, error }, index) => {
    const { returns } = policy.exports[calls[index].name];
    return error ? { label: returns, text: "throws", message: error.message } : eventOf(returns, "returns", value);
  };
  const stalled = outcomes.findIndex((outcome) => !("value" in outcome || "error" in outcome));
  if (stalled >= 0) return { replies: outcomes.slice(0, stalled).map(replyOf), ending: { code: "stalled" } };
  if ("value" in probe) return { replies: outcomes.map(replyOf) };
  const answered = outcomes.findLastIndex((outcome) => "value" in outcome) + 1;
  const errors = [...outcomes.slice(answered), probe].map(({ error }) => error);
  const ending = errors.find((error) => error?.code !== "uncaught") ?? { code: "instance-ended" };
  return { replies: outcomes.slice(0, answered).map(replyOf), ending };
}
