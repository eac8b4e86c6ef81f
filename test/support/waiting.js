// A host for programs that wait. Its functions are answered by hand, and its timers are on a virtual clock.

import { compile } from "../../src/compile.ts";
import { Clock, nextTurn } from "./clock.js";

const HEADER = 'import { host, input, output } from "penstock"; ';
const SLEEP = "\nfunction sleep(ms) { return new Promise((resolve) => setTimeout(resolve, ms)); }";

/** The program's lines keep their numbers, and it may call `sleep(ms)`. */
export function compileWaiting(source, policy, options) {
  const text = HEADER + source + (source.includes("sleep(") ? SLEEP : "");
  const { code, diagnostics } = compile(text, { policy, target: "script", ...options });
  if (code === undefined) throw new Error(diagnostics.map(({ message }) => message).join("\n"));
  return code;
}

/** A record of how a promise stands, which gains `value` or `error`. */
export function watch(promise) {
  const outcome = { state: "pending" };
  promise.then(
    (value) => Object.assign(outcome, { state: "fulfilled", value }),
    (error) => Object.assign(outcome, { state: "rejected", error }),
  );
  return outcome;
}

export class Stage {
  clock = new Clock();
  outputs = [];
  /** Each call of an async host function, with `name`, `args`, `resolve` and `reject`. */
  calls = [];
  #host = {};

  constructor(source, policy = {}) {
    const { setTimeout, clearTimeout, performance, Date } = this.clock.globals;
    const scope = { setTimeout, clearTimeout, performance, Date };
    const evaluate = new Function(...Object.keys(scope), `${compileWaiting(source, policy)}\nreturn Penstock;`);
    this.program = evaluate(...Object.values(scope));
    for (const [name, { async }] of Object.entries(policy.host ?? {})) {
      if (!async) continue;
      this.#host[name] = (...args) =>
        new Promise((resolve, reject) => this.calls.push({ name, args, resolve, reject }));
    }
  }

  secret(value) {
    return this.program.labelled(value, "secret");
  }

  start({ host, ...options } = {}) {
    const onOutput = (_, value) => this.outputs.push(value);
    return this.program.start({ onOutput, host: { ...this.#host, ...host }, ...options });
  }

  /** Answers the call with that number, and lets the program react. */
  answer(index, value) {
    this.calls[index].resolve(value);
    return nextTurn();
  }

  fail(index, error) {
    this.calls[index].reject(error);
    return nextTurn();
  }

  /** Lets real time pass, as the instance's host sees it. */
  async pass(ms) {
    let isOver = false;
    this.clock.globals.setTimeout(() => (isOver = true), ms + 1);
    await nextTurn();
    while (!isOver) {
      this.clock.advance();
      await nextTurn();
    }
  }
}
