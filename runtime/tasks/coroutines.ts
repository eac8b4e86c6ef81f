// Async functions. Each is compiled to a generator that yields what it awaits.

import { features } from "../features.ts";
import { Continuation, Deferred, deferredFor, deferredOf, PENDING, Pledge, Reaction, REJECTED } from "./deferred.ts";
import { tasks, type Wait } from "./jobs.ts";
import { Thrown } from "../signals.ts";
import { isObject } from "../tree.ts";

export type Steps = Generator<unknown, unknown, unknown>;

/** The coroutine whose first statement is about to run. */
let starting: Coroutine;

/** A watched coroutine's first label operation: `site` has the flows into its promise. */
export function beginTask(site: number): void {
  starting.begin(site);
}

/** Runs a generator from one `await` to the next. */
export abstract class Coroutine extends Reaction {
  /** What it awaits, where that is a primitive and so needs no promise. */
  #ready: unknown = undefined;

  constructor(readonly steps: Steps) {
    super();
  }

  abstract begin(site: number): void;
  abstract finish(value: unknown): void;
  abstract fail(signal: unknown): void;

  /** Whether it has taken what the generator yielded as anything but an `await`. */
  takes(_value: unknown): boolean {
    return false;
  }

  prime(): void {
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- read back by `beginTask`
    starting = this;
  }

  run(): void {
    const { source } = this;
    this.resume();
    if (source) this.step(source.state === REJECTED ? "throw" : "next", source.value, true);
    else this.step("next", this.#ready, true);
  }

  /** `alone` says that no caller is waiting for it to pause. */
  step(method: "next" | "throw" | "return", sent: unknown, alone: boolean): void {
    const { steps } = this;
    for (;;) {
      let result;
      try {
        result = method === "next" ? steps.next(sent) : steps[method](sent);
      } catch (signal) {
        return this.fail(signal);
      }
      const { value } = result;
      if (result.done) return this.finish(value);
      if (this.takes(value)) return;
      const source = isObject(value)
        ? (deferredOf(value) ?? ("then" in value ? deferredFor(value) : undefined))
        : undefined;
      if (!alone || !tasks.isEmpty || source?.state === PENDING) return this.#pause(source, value);
      // It would be the next microtask anyway.
      if (source) source.handled = true;
      method = source?.state === REJECTED ? "throw" : "next";
      sent = source ? source.value : value;
    }
  }

  #pause(source: Deferred | undefined, value: unknown): void {
    this.wait = tasks.wait;
    this.site = tasks.site;
    if (features.selfCheck) this.checkpoint = tasks.selfCheck!.running;
    if (source) return this.follow(source);
    this.source = undefined;
    this.#ready = value;
    tasks.enqueue(this);
  }
}

class AsyncCall extends Coroutine {
  readonly result = new Deferred();

  begin(site: number): void {
    const { result } = this;
    result.release();
    result.site = site;
    result.hold();
  }

  finish(value: unknown): void {
    const { result } = this;
    if (features.taskLabels) result.resume();
    result.resolve(value);
    result.release();
  }

  fail(signal: unknown): void {
    const { result } = this;
    if (signal instanceof Thrown) result.resume();
    result.reject(signal);
    result.release();
  }
}

/** Calls an async function. If it is `watched`, it leaves its caller's operation open behind it, as a callback does. */
export function startAsync(wait: Wait, steps: Steps, watched?: 1): Pledge {
  const { wait: outer, site, heap, selfCheck } = tasks;
  const [calling, checkpoint] = [heap?.site, selfCheck?.running];
  tasks.at(wait, 0);
  const call = new AsyncCall(steps);
  call.result.hold();
  call.prime();
  call.step("next", undefined, false);
  tasks.at(outer, site);
  if (watched) heap!.open(calling!, wait[0]);
  else if (heap) heap.site = calling!;
  if (selfCheck) selfCheck.running = checkpoint!;
  return new Pledge(call.result);
}

/** For `for await` over a plain iterator, where the engine passes each item through one more promise. */
export function relayed(value: unknown): Pledge {
  const relay = new Deferred();
  new Continuation(({ state, value }) => relay.settle(state, value), deferredFor(value));
  return new Pledge(relay);
}

/** What an arrow or a generator inside a method sees as `super`. */
export const parentLike = (read: (key: PropertyKey) => unknown): object =>
  new Proxy({}, { get: (_, key) => read(key) });

export function notConstructed(target: unknown, name: string): void {
  if (target) throw new TypeError(`${name} is not a constructor`);
}
