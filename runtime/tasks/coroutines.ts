// Async functions. Each is compiled to a generator that yields what it awaits.

import { features } from "../features.ts";
import {
  Continuation,
  Deferred,
  deferredFor,
  deferredOf,
  FULFILLED,
  mayBeThenable,
  Pledge,
  Reaction,
  REJECTED,
} from "./deferred.ts";
import { tasks, type Wait } from "./jobs.ts";
import { Thrown } from "../signals.ts";

export type Steps = Generator<unknown, unknown, unknown>;

/** The promise of the coroutine whose first statement is about to run. */
let starting: { begin(site: number): void };

export function prime(task: typeof starting): void {
  starting = task;
}

/** A watched coroutine's first label operation: `site` has the flows into its promise. */
export function beginTask(site: number): void {
  starting.begin(site);
}

/** Whether an `await` of this value would be the next microtask anyway. If so it need not pause, and gives `tasks.given`. */
export function isReady(value: unknown): boolean {
  if (!tasks.alone || !tasks.isEmpty) return false;
  if (typeof value !== "object" && typeof value !== "function") return ((tasks.given = value), true);
  const source = deferredOf(value);
  if (source?.state !== FULFILLED) return false;
  tasks.given = source.value;
  return true;
}

/** Runs a generator from one `await` to the next. */
export class Coroutine extends Reaction {
  /** What it awaits, where that needs no promise. */
  ready: unknown = undefined;

  constructor(
    readonly steps: Steps,
    readonly owner: Owner,
  ) {
    super();
  }

  run(): void {
    const { source } = this;
    this.resume();
    if (source) this.step(source.state === REJECTED ? "throw" : "next", source.value, true);
    else this.step("next", this.ready, true);
  }

  /** `alone` says that no caller is waiting for it to pause. */
  step(method: "next" | "throw" | "return", sent: unknown, alone: boolean): void {
    const { steps, owner } = this;
    const outer = tasks.alone;
    let result;
    try {
      tasks.alone = alone;
      result = method === "next" ? steps.next(sent) : steps[method](sent);
    } catch (signal) {
      tasks.alone = outer;
      return owner.fail(signal);
    }
    tasks.alone = outer;
    const { value } = result;
    if (result.done) return owner.finish(value);
    if (owner.takes?.(value)) return;
    const source = deferredOf(value) ?? (mayBeThenable(value) ? deferredFor(value) : undefined);
    this.wait = tasks.wait;
    this.site = tasks.site;
    if (features.selfCheck) this.checkpoint = tasks.selfCheck!.running;
    if (source) return this.follow(source);
    this.source = undefined;
    this.ready = value;
    tasks.enqueue(this);
  }
}

/** What a coroutine reports to. */
export interface Owner {
  finish(value: unknown): void;
  fail(signal: unknown): void;
  /** Whether it has taken what the generator yielded as anything but an `await`. */
  takes?(value: unknown): boolean;
}

/** The promise of one call of an async function. If that may pause, it is live from its first statement to its last. */
export class AsyncCall extends Deferred implements Owner {
  /** Where the caller's operation stood. */
  declare calling: number;
  declare isLive: boolean;

  begin(site: number): void {
    if (this.isLive) this.release();
    this.site = site;
    if (this.isLive) this.hold();
  }

  finish(value: unknown): void {
    if (features.taskLabels) this.resume();
    this.resolve(value);
    if (this.isLive) this.release();
  }

  fail(signal: unknown): void {
    if (signal instanceof Thrown) this.resume();
    this.reject(signal);
    if (this.isLive) this.release();
  }
}

export function enterAsync(wait: Wait, pauses = false): AsyncCall {
  const call = new AsyncCall();
  call.wait = wait;
  call.site = 0;
  call.isLive = pauses;
  if (features.taskLabels) {
    call.calling = tasks.heap!.site;
    if (pauses) call.hold();
    prime(call);
  }
  return call;
}

/** If the function is `watched`, it leaves its caller's operation open behind it, as a callback does. */
export function leaveAsync(call: AsyncCall, watched?: 1): Pledge {
  if (features.taskLabels) {
    if (watched) tasks.heap!.open(call.calling, call.wait[0]);
    else tasks.heap!.site = call.calling;
  }
  if (features.selfCheck) tasks.selfCheck!.running = call.checkpoint;
  return new Pledge(call);
}

/** Calls an async function that may pause. */
export function startAsync(wait: Wait, steps: Steps, watched?: 1): Pledge {
  const call = enterAsync(wait, true);
  new Coroutine(steps, call).step("next", undefined, false);
  return leaveAsync(call, watched);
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
