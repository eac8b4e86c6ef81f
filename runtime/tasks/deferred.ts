// The state behind a promise, and the standard's operations on it. Each takes as many microtasks as the engine's does.

import { judged } from "../mishaps.ts";
import { Mishap, Thrown, Uncaught } from "../signals.ts";
import { aside, Job, tasks } from "./jobs.ts";
import { loop } from "./loop.ts";

export const PENDING = 0;
export const FULFILLED = 1;
export const REJECTED = 2;

/** A job that runs once its source has settled. */
export abstract class Reaction extends Job {
  source: Deferred | undefined = undefined;

  follow(source: Deferred): void {
    this.source = source;
    source.handled = true;
    if (source.state !== PENDING) return tasks.enqueue(this);
    this.next = source.reactions;
    source.reactions = this;
  }
}

/** Runs an action with the outcome of its source, or with none as soon as it can. */
export class Continuation extends Reaction {
  constructor(
    readonly action: (source: Deferred) => void,
    source?: Deferred,
  ) {
    super();
    this.hold();
    if (source) this.follow(source);
    else tasks.enqueue(this);
  }

  run(): void {
    this.resume();
    this.action(this.source!);
    this.release();
  }
}

/** What a program holds of a `Deferred`. Its prototype is given its methods in `promise.ts`. */
export class Pledge {
  readonly #deferred: Deferred;

  constructor(deferred: Deferred) {
    this.#deferred = deferred;
  }

  static open(value: unknown): Deferred | undefined {
    return typeof value === "object" && value !== null && #deferred in value ? value.#deferred : undefined;
  }
}

export const deferredOf = Pledge.open;

export const mayBeThenable = (value: unknown): value is object =>
  (typeof value === "object" ? value !== null : typeof value === "function") && "then" in (value as object);

/** It remembers the operation that made it, whose labels cover the adoption of another promise. */
export class Deferred extends Job {
  state = PENDING;
  /** Once it is rejected, a `Thrown`. */
  value: unknown = undefined;
  handled = false;
  /** The latest first. */
  reactions: Job | undefined = undefined;

  settle(state: number, value: unknown): void {
    this.state = state;
    this.value = value;
    let reversed: Job | undefined;
    for (let job; (job = this.reactions); reversed = job) {
      this.reactions = job.next;
      job.next = reversed;
    }
    for (let job; (job = reversed);) {
      reversed = job.next;
      job.next = undefined;
      tasks.enqueue(job);
    }
  }

  /** Rejects with what has unwound to here, or lets it unwind further if the program may not see it. */
  reject(signal: unknown): void {
    const [, audience, risk] = this.wait;
    const thrown = judged(signal, loop().boundary, risk);
    if (!(thrown instanceof Thrown)) throw thrown;
    if (thrown instanceof Mishap && audience < 2) throw thrown.cause;
    // Nothing was raised for what it has skipped, so no other task may look.
    if (audience === 0 && loop().secrets) throw new Uncaught(thrown);
    this.refuse(thrown);
  }

  /** Rejects where nothing is skipped by it. */
  refuse(thrown: Thrown): void {
    if (!this.handled) loop().rejections.push(this);
    this.settle(REJECTED, thrown);
  }

  /** Takes on the outcome of another that has settled. */
  copy({ state, value }: Deferred): void {
    if (state === REJECTED) this.reject(value);
    else this.resolve(value);
  }

  resolve(value: unknown): void {
    if (mayBeThenable(value)) this.follow(value);
    else this.settle(FULFILLED, value);
  }

  follow(value: object): void {
    const inner = deferredOf(value);
    if (inner === this) return this.reject(new TypeError("Chaining cycle detected for promise #<Promise>"));
    aside(() => {
      this.resume();
      if (inner) new Continuation(() => new Continuation((source) => this.copy(source), inner));
      else this.adopt(value as { then: unknown });
    });
  }

  adopt(thenable: { then: unknown }): void {
    let then: unknown;
    try {
      then = thenable.then;
    } catch (signal) {
      this.resume();
      return this.reject(signal);
    }
    this.resume();
    if (typeof then !== "function") return this.settle(FULFILLED, thenable);
    new Continuation(() => this.execute((...settlers) => Reflect.apply(then, thenable, settlers)));
  }

  /** Runs an executor, which is given the two functions that settle this once. */
  execute(executor: (resolve: (value: unknown) => void, reject: (reason: unknown) => void) => unknown): void {
    let decided = false;
    const once =
      (action: (value: unknown) => void) =>
      (value: unknown): void => {
        if (decided) return;
        decided = true;
        aside(() => (this.resume(), action(value)));
      };
    try {
      executor(
        once((value) => this.resolve(value)),
        once((reason) => this.refuse(new Thrown(reason, this.wait[0]))),
      );
    } catch (signal) {
      const thrown = judged(signal, loop().boundary, this.wait[2]);
      if (!(thrown instanceof Thrown)) throw thrown;
      once(() => this.reject(thrown))(undefined);
    }
  }

  run(): void {}
}

/** The standard's PromiseResolve. */
export function deferredFor(value: unknown): Deferred {
  const known = deferredOf(value);
  if (known) return known;
  const deferred = new Deferred();
  deferred.resolve(value);
  return deferred;
}
