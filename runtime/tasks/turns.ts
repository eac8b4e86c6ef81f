// How the host runs a program that may wait: the top level first, and then one call of an export at a time.

import { admit, type Admission } from "../admit.ts";
import type { Exports } from "../api.ts";
import type { Body, Boundary } from "../contract.ts";
import { buildError, errorFor } from "../errors.ts";
import { gatherExports, OVER, repliesTo, RUNNING, type Replies } from "../exports.ts";
import { flush } from "../host.ts";
import type { Instance } from "../instance.ts";
import { check } from "../monitor.ts";
import { Fault, Stop } from "../signals.ts";
import { BUSY, UNSETTLED } from "../wording.ts";
import { deferredOf, PENDING } from "./deferred.ts";
import { Loop, realTime, type Driver } from "./loop.ts";

interface Turn {
  begin(): void;
  /** Called when no microtask is left. Says whether the turn is over. */
  end(): boolean;
  reject(error: unknown): void;
}

class Turns implements Driver {
  readonly #instance: Instance;
  readonly #loop: Loop;
  readonly #replies: Replies;
  readonly #waiting: Turn[] = [];
  #current: Turn | undefined;

  constructor(instance: Instance, boundary: Boundary) {
    this.#instance = instance;
    this.#loop = new Loop(instance, boundary);
    this.#loop.driver = this;
    this.#replies = repliesTo(instance, boundary);
  }

  idle(): boolean {
    if (this.#current && !this.#current.end()) return false;
    this.#current = undefined;
    if (!this.#loop.deliveries.first) flush(this.#instance);
    this.#current = this.#waiting.shift();
    this.#current?.begin();
    return this.#current !== undefined;
  }

  failed(signal: unknown): void {
    const error = errorFor(this.#instance, signal);
    const { onError = (unheard: unknown) => Promise.reject(unheard) } = this.#instance.options;
    // Any other error quotes what only the running call's result may hold.
    const later = signal instanceof Stop ? error : buildError(...OVER, this.#instance.manifest.places.at(-1)!);
    this.#current?.reject(error);
    for (const turn of this.#waiting) turn.reject(this.#current ? later : error);
    if (!this.#current && this.#waiting.length === 0) queueMicrotask(() => onError(error));
  }

  start(body: Body): Exports | Promise<Exports> {
    const loop = this.#loop;
    return this.#take(this.#instance.manifest.waits, (resolve) => {
      let result: ReturnType<Body>;
      return {
        begin: () => (result = body(loop.boundary)),
        end: () => {
          if (loop.deliveries.first || loop.timers.first()) return false;
          const awaited = deferredOf(result);
          if (awaited?.state === PENDING) throw new Fault("unsettled", UNSETTLED, -1);
          // A secret may have held up the task that leads, whose outputs are not under it.
          const { deferred, bound = 0, place = -1 } = loop.lingering ?? {};
          if (deferred?.state === PENDING) check(loop.secrets, bound, place);
          flush(this.#instance);
          // Filled afterwards, since resolving would call an export that is named `then`.
          const exports = {};
          resolve(exports);
          const calls = this.#exportsOf((awaited?.value ?? result) as ReturnType<Body>);
          Object.defineProperties(exports, Object.getOwnPropertyDescriptors(calls));
          return true;
        },
      };
    }) as Exports;
  }

  #exportsOf(entries: ReturnType<Body>): Exports {
    const { manifest } = this.#instance;
    return gatherExports(manifest, (id, index) => {
      const call = (...args: unknown[]): unknown => this.#call(id, entries[index], args);
      return manifest.ports[id].async ? (...args) => new Promise((resolve) => resolve(call(...args))) : call;
    });
  }

  #call(id: number, entry: () => void, args: unknown[]): unknown {
    const [instance, loop, replies] = [this.#instance, this.#loop, this.#replies];
    const { place, title, async } = instance.manifest.ports[id];
    const isBusy = !async && this.#current;
    const refusal = loop.ended ? OVER : loop.running ? RUNNING : isBusy ? BUSY_NOW : undefined;
    if (refusal) throw buildError(...refusal, instance.manifest.places[place]);
    const times = [realTime(), Date.now()];
    const idle = !this.#current && loop.timers.first() ? times[0] - loop.rested : 0;
    let admission: Admission | Stop;
    try {
      loop.running = true;
      admission = admit(instance, id, args, title!);
    } catch (signal) {
      // Arguments that are no data reached nothing, so the instance lives on.
      if (!(signal instanceof Stop)) throw errorFor(instance, signal);
      admission = signal;
    } finally {
      loop.running = false;
    }
    return this.#take(async, (resolve, reject) => ({
      begin() {
        if (admission instanceof Stop) throw admission;
        replies.expect(id);
        loop.setClock(times, idle);
        instance.received[id] = admission();
        entry();
        instance.received[id] = undefined;
      },
      end() {
        if (async && (loop.deliveries.first || (!replies.given && loop.timers.first()))) return false;
        if (!replies.given) throw new Fault("unsettled", UNSETTLED, place);
        flush(instance);
        instance.bound = 0;
        const { failed, value } = replies.take();
        (failed ? reject : resolve)(value);
        return true;
      },
    }));
  }

  /** Queues a turn. One that does not `wait` is over by the time the loop first rests. */
  #take(waits: boolean | undefined, plan: (...settlers: Settlers) => Omit<Turn, "reject">): unknown {
    const queue = (resolve: Settlers[0], reject: Settlers[1]): void => {
      this.#waiting.push({ ...plan(resolve, reject), reject });
      this.#loop.advance();
    };
    if (waits) return new Promise(queue);
    let outcome: { value?: unknown; error?: unknown } = {};
    queue(
      (value) => (outcome = { value }),
      (error) => (outcome = { error }),
    );
    if (outcome.error) throw outcome.error;
    return outcome.value;
  }
}

type Settlers = [resolve: (value: unknown) => void, reject: (error: unknown) => void];

const BUSY_NOW: [string, string] = ["reentry", BUSY];

export const startTurns = (instance: Instance, boundary: Boundary, body: Body): Exports | Promise<Exports> =>
  new Turns(instance, boundary).start(body);
