// The timers and the clock that a program sees.

import { features } from "../features.ts";
import { intercepting, replacing } from "../replacements.ts";
import { Thrown, Uncaught } from "../signals.ts";
import type { Appointment } from "./agenda.ts";
import { Continuation } from "./deferred.ts";
import { aside, Job } from "./jobs.ts";
import { loop, realTime } from "./loop.ts";
import { called, exposing, requireCallable, withMembers } from "./members.ts";

const MAX_DELAY = 2 ** 31 - 1;

/** Nothing can handle what such a callback throws. */
function callUnhandled(callback: (...args: unknown[]) => unknown, args: unknown[]): void {
  try {
    callback(...args);
  } catch (signal) {
    throw signal instanceof Thrown ? new Uncaught(signal) : signal;
  }
}

class Timer extends Job implements Appointment {
  due = 0;
  deadline = 0;
  serial = 0;
  index = -1;
  #live = true;

  constructor(
    readonly action: () => void,
    readonly repeats: boolean,
  ) {
    super();
  }

  delay = 0;

  set(): void {
    this.deadline = realTime() + this.delay;
    this.due = timersClock() + this.delay;
    loop().timers.add(this);
  }

  clear(): void {
    if (this.index >= 0) loop().timers.remove(this);
    if (this.#live) this.release();
    this.#live = false;
  }

  run(): void {
    // It may clear itself, and is live until it returns.
    this.hold();
    this.resume();
    this.action();
    if (this.repeats && this.#live) this.set();
    else this.clear();
    this.release();
  }
}

/** A number would count the timers of other tasks. */
class Handle {
  readonly #timer: Timer;

  constructor(timer: Timer) {
    this.#timer = timer;
  }

  static clear(value: unknown): void {
    if (Object(value) === value && #timer in (value as object)) (value as Handle).#timer.clear();
  }
}

export const TIMER_PROTOTYPE: object = exposing(Handle, { [Symbol.toStringTag]: "Timeout" });

function schedule(repeats: boolean, callback: unknown, given: unknown, args: unknown[]): Handle {
  requireCallable(callback);
  const timer = new Timer(() => callUnhandled(callback, args), repeats);
  const delay = (given as number) * 1;
  timer.delay = delay >= 1 && delay <= MAX_DELAY ? Math.trunc(delay) : 1;
  timer.hold();
  timer.set();
  // Converting the delay may have run the program.
  aside(() => timer.resume());
  return new Handle(timer);
}

export const programSetTimeout = called("setTimeout", (callback: unknown, delay: unknown, ...args: unknown[]) =>
  schedule(false, callback, delay, args),
);
export const programSetInterval = called("setInterval", (callback: unknown, delay: unknown, ...args: unknown[]) =>
  schedule(true, callback, delay, args),
);
export const programClearTimeout = called("clearTimeout", (handle: unknown) => Handle.clear(handle));
export const programClearInterval = called("clearInterval", (handle: unknown) => Handle.clear(handle));

export const programQueueMicrotask = called("queueMicrotask", (callback: unknown) => {
  requireCallable(callback);
  new Continuation(() => callUnhandled(callback, []));
});

function timersClock(): number {
  if (features.logicalTime) {
    return loop().time;
  } else {
    return realTime();
  }
}

function elapsed(): number {
  if (features.logicalTime) {
    return loop().time + loop().offsets[0];
  } else {
    return realTime();
  }
}

export const programPerformance: object = withMembers(
  {},
  { now: () => elapsed(), [Symbol.toStringTag]: "Performance" },
);

export const nowSafely = replacing(Date.now, (): number => {
  if (features.logicalTime) {
    return loop().time + loop().offsets[1];
  } else {
    return Date.now();
  }
});

/** `Date`, in a program that may read the clock through it at a call that is not plainly its own. */
export const dateSafely = intercepting(Date, {
  apply: (date) => dateText(date),
  construct: (date, args, target) => Reflect.construct(date, args.length > 0 ? args : [nowSafely()], target),
});

/** `Date()`, where the callee can be nothing else that is callable. */
export const dateText = (date: DateConstructor): string => String(new date(nowSafely()));
