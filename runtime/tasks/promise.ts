// The `Promise` that a program sees.

import type { Label, PlaceId } from "../contract.ts";
import { scrub } from "../exceptions.ts";
import { callOn, requireObject } from "../intrinsics.ts";
import { refuseAccess } from "../refusal.ts";
import { Thrown } from "../signals.ts";
import { Continuation, Deferred, deferredFor, deferredOf, FULFILLED, Pledge, REJECTED } from "./deferred.ts";
import { tasks } from "./jobs.ts";
import { loop } from "./loop.ts";
import { called, exposing, misapplied, withMembers } from "./members.ts";

type Callback = (value?: unknown) => unknown;

/** A promise that an action settles, once the source has. */
function derived(source: Deferred, action: (source: Deferred, next: Deferred) => void): Deferred {
  const next = new Deferred();
  new Continuation(() => action(source, next), source);
  return next;
}

/** Calls the program, and rejects `next` if that throws. */
function trying(next: Deferred, callback: Callback, args: [unknown?], then: (value: unknown) => void): void {
  let value;
  try {
    value = callback(...args);
  } catch (signal) {
    next.resume();
    return next.reject(signal);
  }
  tasks.at(next.wait, next.site);
  then(value);
}

const outcomeOf = ({ state, value }: Deferred): unknown => (state === REJECTED ? (value as Thrown).value : value);

function chain(promise: unknown, onFulfilled: unknown, onRejected: unknown): Pledge {
  const source = deferredOf(promise) ?? misapplied("Promise.prototype.then");
  return new Pledge(
    derived(source, (_, next) => {
      const callback = source.state === REJECTED ? onRejected : onFulfilled;
      if (typeof callback !== "function") next.copy(source);
      else trying(next, callback as Callback, [outcomeOf(source)], (value) => next.resolve(value));
    }),
  );
}

/** The engine's `catch` and `finally` would call the `then` of any object. */
const own = (self: unknown): unknown => (deferredOf(self) ? self : refuseAccess("borrow a promise's method", -1));

const PROMISE_METHODS = {
  then(onFulfilled: unknown, onRejected: unknown): Pledge {
    return chain(this, onFulfilled, onRejected);
  },
  catch(onRejected: unknown): Pledge {
    return chain(own(this), undefined, onRejected);
  },
  finally(callback: unknown): Pledge {
    const source = deferredOf(own(this))!;
    if (typeof callback !== "function") return chain(this, callback, callback);
    const restore = (cleaned: Deferred, next: Deferred): void =>
      next.copy(cleaned.state === REJECTED ? cleaned : source);
    return new Pledge(
      derived(source, (_, next) =>
        trying(next, callback as Callback, [], (value) =>
          next.resolve(new Pledge(derived(deferredFor(value), restore))),
        ),
      ),
    );
  },
  [Symbol.toStringTag]: "Promise",
};

/** What a combinator makes of one outcome: an entry of its list, or with nothing, its own outcome at once. */
type Gatherer = (source: Deferred) => [entry: unknown] | undefined;

function combine(maker: unknown, items: unknown, gather: Gatherer, finish?: (list: unknown[], all: Deferred) => void) {
  requirePromise(maker);
  const all = new Deferred();
  const list: unknown[] = [];
  let [left, decided] = [1, false];
  const decide = (action: () => void): void => {
    if (decided) return;
    decided = true;
    action();
  };
  const count = (): unknown => --left === 0 && finish && decide(() => finish(list, all));
  try {
    // By hand, since a loop would close the iterator after a stop.
    const iterator = requireObject(iteratorOf(items)) as Iterator<unknown>;
    const { next } = iterator;
    for (let step; !(step = requireObject(callOn(next, iterator)) as IteratorResult<unknown>).done; left++) {
      const { value } = step;
      const index = list.push(undefined) - 1;
      tasks.at(all.wait, all.site);
      const react = (source: Deferred): void => {
        const entry = gather(source);
        if (!entry) return decide(() => all.copy(source));
        [list[index]] = entry;
        count();
      };
      new Continuation(react, deferredFor(value));
    }
    count();
  } catch (signal) {
    all.resume();
    decide(() => all.reject(signal));
  }
  return new Pledge(all);
}

function iteratorOf(items: unknown): unknown {
  const method = (items as Iterable<unknown> | undefined)?.[Symbol.iterator];
  if (typeof method === "function") return callOn(method, items);
  throw new TypeError(`${typeof items} is not iterable (cannot read property Symbol(Symbol.iterator))`);
}

function requirePromise(maker: unknown): void {
  if (maker !== programPromise && typeof maker === "function") refuseAccess("borrow a function of Promise", -1);
  if (maker !== programPromise) throw new TypeError("PromiseResolve called on non-object");
}

const resolveWith = (list: unknown[], all: Deferred): void => all.resolve(list);

const PROMISE_STATICS = {
  resolve(value: unknown): unknown {
    requirePromise(this);
    return deferredOf(value) ? value : new Pledge(deferredFor(value));
  },
  reject(reason: unknown): Pledge {
    requirePromise(this);
    const deferred = new Deferred();
    deferred.refuse(new Thrown(reason, deferred.wait[0]));
    return new Pledge(deferred);
  },
  withResolvers(): object {
    requirePromise(this);
    const deferred = new Deferred();
    const parts = { promise: new Pledge(deferred) };
    deferred.execute((resolve, reject) => Object.assign(parts, { resolve, reject }));
    return parts;
  },
  all(items: unknown): Pledge {
    return combine(this, items, ({ state, value }) => (state === FULFILLED ? [value] : undefined), resolveWith);
  },
  allSettled(items: unknown): Pledge {
    const gather: Gatherer = (source) => [
      source.state === FULFILLED
        ? { status: "fulfilled", value: source.value }
        : { status: "rejected", reason: outcomeOf(source) },
    ];
    return combine(this, items, gather, resolveWith);
  },
  any(items: unknown): Pledge {
    const fail = (errors: unknown[], all: Deferred): void =>
      all.reject(new Thrown(scrub(new AggregateError(errors, "All promises were rejected")), all.wait[0]));
    return combine(this, items, (source) => (source.state === REJECTED ? [outcomeOf(source)] : undefined), fail);
  },
  race(items: unknown): Pledge {
    return combine(this, items, () => undefined);
  },
};

function makePromise(): object {
  function Promise(executor: unknown): Pledge {
    if (!new.target) throw new TypeError("Promise constructor cannot be invoked without 'new'");
    if (typeof executor !== "function") throw new TypeError("Promise resolver is not a function");
    const deferred = new Deferred();
    deferred.execute(executor as Callback);
    return new Pledge(deferred);
  }
  const prototype = exposing(Pledge, { ...PROMISE_METHODS, constructor: Promise });
  Object.defineProperty(Promise, "prototype", { value: prototype, writable: false });
  return withMembers(called("Promise", Promise), PROMISE_STATICS);
}

export const programPromise: object = makePromise();

/** Notes the value of the top level's last statement, whose task leads as if it were awaited. */
export function linger(value: unknown, bound: Label, place: PlaceId): void {
  const deferred = deferredOf(value);
  if (deferred) loop().lingering = { deferred, bound, place };
}
