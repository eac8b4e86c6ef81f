// Runs one program at a time, plain or compiled, on a virtual clock.

import { Clock, nextTurn } from "./clock.js";

/** An interval may never be cleared. */
const MAX_TIMERS = 40;

let clock = new Clock();

/** Whether a program's text may leave work for later, or read the timers' clock. */
export const mayWait = (text) =>
  /\b(await|async|Promise|(set|clear)(Timeout|Interval)|queueMicrotask|performance)\b/.test(text);

/** A statement that outlasts the samples' timers. */
export const PAUSE = "await new Promise((done) => setTimeout(done, 10));";

/** What a compiled program's runtime gets in place of the engine's. */
export const ENGINE_TIMERS = {
  setTimeout: (...args) => clock.globals.setTimeout(...args),
  setInterval: (...args) => clock.globals.setInterval(...args),
  clearTimeout: (timer) => clock.globals.clearTimeout(timer),
  performance: { now: () => clock.now },
};

/** What a plain program gets, with the opaque handles that a compiled one has. Its text is evaluated in other realms. */
export function plainTimers(engine) {
  const timers = new WeakMap();
  const hidden = (members) =>
    Object.defineProperties(
      members,
      Object.fromEntries(Reflect.ownKeys(members).map((key) => [key, { enumerable: false }])),
    );
  const parent = hidden({ [Symbol.toStringTag]: "Timeout" });
  function callable(callback) {
    if (typeof callback === "function") return callback;
    const error = new TypeError('The "callback" argument must be of type function.');
    throw Object.assign(error, { code: "ERR_INVALID_ARG_TYPE" });
  }
  function set(name, callback, delay, args) {
    const handle = Object.create(parent);
    timers.set(handle, engine[name](callable(callback), delay * 1, ...args));
    return handle;
  }
  return {
    setTimeout: (callback, delay, ...args) => set("setTimeout", callback, delay, args),
    setInterval: (callback, delay, ...args) => set("setInterval", callback, delay, args),
    clearTimeout: (handle) => engine.clearTimeout(timers.get(handle)),
    clearInterval: (handle) => engine.clearTimeout(timers.get(handle)),
    queueMicrotask: (callback) => void Promise.resolve(callable(callback)).then(() => void callback()),
    performance: hidden({ now: () => engine.performance.now(), [Symbol.toStringTag]: "Performance" }),
  };
}

/**
 * Calls an async `action` on a new clock, and runs timers until it settles. It yields wherever the microtasks must run.
 * Gives a `value` or an `error`, or else says whether it was `cut` short with timers left.
 */
export function* settling(action) {
  clock = new Clock();
  let outcome;
  try {
    action().then(
      (value) => (outcome = { value }),
      (error) => (outcome = { error: error ?? {} }),
    );
    for (let fired = 0; ; fired++) {
      yield;
      if (outcome) return outcome;
      if (clock.isIdle || fired === MAX_TIMERS) return { cut: !clock.isIdle };
      clock.advance();
    }
  } catch (error) {
    return { error: error ?? {} };
  }
}

/** The result of such steps, on this realm's microtasks. */
export async function finished(steps) {
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
    await nextTurn();
  }
}
