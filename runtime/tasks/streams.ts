// Async generators. One generator of the engine's yields both what the program awaits and what it yields.

import { fatal } from "../exceptions.ts";
import { callOn, requireObject } from "../intrinsics.ts";
import { refuseAccess } from "../refusal.ts";
import { Thrown } from "../signals.ts";
import { Coroutine, prime, relayed, type Owner, type Steps } from "./coroutines.ts";
import { Continuation, Deferred, FULFILLED, Pledge } from "./deferred.ts";
import { aside, tasks, type Wait } from "./jobs.ts";
import { exposing } from "./members.ts";

interface Request {
  method: "next" | "throw" | "return";
  value: unknown;
  result: Deferred;
}

/** A value that is yielded and not awaited. In `yield*` the next request is handed back whole, to be passed on. */
class Emission {
  constructor(
    readonly value: unknown,
    readonly manner?: "delegates" | "returns",
  ) {}
}

export const emit = (value: unknown): Emission => new Emission(value);

class Producer implements Owner {
  readonly #coroutine: Coroutine;
  readonly #requests: Request[] = [];
  /** Has the flows into the promises that it gives. */
  readonly #origin = new Deferred();
  #isDelegating = false;
  /** How often the first request is still to be served. */
  #due = 0;

  constructor(steps: Steps) {
    this.#coroutine = new Coroutine(steps, this);
  }

  begin(site: number): void {
    this.#origin.site = site;
  }

  request(method: Request["method"], value: unknown): Pledge {
    const result = aside(() => (tasks.at(this.#origin.wait, this.#origin.site), new Deferred()));
    result.hold();
    if (this.#requests.push({ method, value, result }) === 1) this.#serve();
    return new Pledge(result);
  }

  takes(value: unknown): boolean {
    if (!(value instanceof Emission)) return false;
    if (value.manner === "returns") this.#coroutine.step("return", value.value, false);
    else {
      this.#isDelegating = value.manner === "delegates";
      this.#answer((result) => result.settle(FULFILLED, { value: value.value, done: false }));
    }
    return true;
  }

  finish(value: unknown): void {
    this.#isDelegating = false;
    this.#answer((result) => result.settle(FULFILLED, { value, done: true }));
  }

  fail(signal: unknown): void {
    // Otherwise the caller of `next` would take it for an error of its own.
    if (!(signal instanceof Thrown)) throw fatal(signal as object);
    this.#isDelegating = false;
    this.#answer((result) => result.reject(signal));
  }

  #answer(settle: (result: Deferred) => void): void {
    const { result } = this.#requests.shift()!;
    result.resume();
    settle(result);
    result.release();
    if (this.#requests.length > 0) this.#serve();
  }

  /** In a loop, since a generator that has ended answers each request at once. */
  #serve(): void {
    if (this.#due++ > 0) return;
    for (; this.#due > 0; this.#due--) this.#serveFirst();
  }

  #serveFirst(): void {
    const [request] = this.#requests;
    const { method, value, result } = request;
    const pass = (): void => {
      if (this.#isDelegating) this.#coroutine.step("next", request, false);
      else this.#coroutine.step(method, method === "throw" ? new Thrown(value, result.wait[0]) : value, false);
    };
    if (method !== "return") return pass();
    // The engine awaits the value first.
    result.resume();
    new Continuation(pass);
  }
}

class Stream {
  readonly #producer: Producer;
  readonly #watched: 1 | undefined;

  constructor(producer: Producer, watched?: 1) {
    this.#producer = producer;
    this.#watched = watched;
  }

  static has(value: unknown): value is Stream {
    return Object(value) === value && #producer in (value as object);
  }

  static ask(self: unknown, method: Request["method"], value: unknown): Pledge {
    if (!Stream.has(self)) return refuseAccess("borrow an async generator's method", -1);
    const pledge = aside(() => self.#producer.request(method, value));
    if (self.#watched) tasks.heap!.open(tasks.heap!.site);
    return pledge;
  }
}

export const isStream = Stream.has;

export const STREAM_PROTOTYPE: object = exposing(Stream, {
  next(value: unknown) {
    return Stream.ask(this, "next", value);
  },
  return(value: unknown) {
    return Stream.ask(this, "return", value);
  },
  throw(value: unknown) {
    return Stream.ask(this, "throw", value);
  },
  [Symbol.asyncIterator]() {
    return this;
  },
  [Symbol.toStringTag]: "AsyncGenerator",
});

/** Calls an async generator function. Its first step binds the parameters, which the engine does at the call. */
export function startStream(wait: Wait, steps: Steps, watched?: 1): object {
  const producer = aside(() => {
    tasks.at(wait, 0);
    const made = new Producer(steps);
    prime(made);
    steps.next();
    return made;
  });
  if (watched) tasks.heap!.open(tasks.heap!.site);
  return new Stream(producer, watched);
}

/** `yield*` in an async generator. */
export function* delegateStream(iterable: Record<symbol, unknown>): Steps {
  const origin = new Deferred();
  const own = iterable[Symbol.asyncIterator];
  const isPlain = own === undefined || own === null;
  const make = isPlain ? iterable[Symbol.iterator] : own;
  if (typeof make !== "function") throw new TypeError("The operand of yield* is not iterable");
  const iterator = requireObject(callOn(make, iterable)) as Record<Request["method"], unknown>;
  const { next } = iterator;
  const pause = (value: unknown): unknown => (origin.resume(), value);
  for (let request: Omit<Request, "result"> = { method: "next", value: undefined }; ;) {
    origin.resume();
    const method = request.method === "next" ? next : iterator[request.method];
    if (request.method === "return" && (method === undefined || method === null)) {
      yield pause(undefined);
      yield new Emission(request.value, "returns");
    }
    if (request.method === "throw" && (method === undefined || method === null))
      throw new TypeError("The iterator does not provide a 'throw' method.");
    const given = callOn(method, iterator, request.value);
    const { done, value: item } = requireObject(isPlain ? given : yield pause(given)) as IteratorResult<unknown>;
    origin.resume();
    const value = isPlain ? yield pause(relayed(item)) : item;
    origin.resume();
    if (done && request.method !== "return") return value;
    request = (yield new Emission(value, done ? "returns" : "delegates")) as Request;
  }
}
