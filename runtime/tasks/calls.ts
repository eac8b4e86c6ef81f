// Calls of async host functions. They start at once and overlap, but their results wait their turn.

import { admit, type Admission } from "../admit.ts";
import type { PlaceId } from "../contract.ts";
import { features } from "../features.ts";
import { failureOf } from "../host.ts";
import { Thrown } from "../signals.ts";
import { overdue } from "../wording.ts";
import { Deferred, Pledge } from "./deferred.ts";
import type { Delivery } from "./deliveries.ts";
import { loop, type Loop } from "./loop.ts";

class HostCall extends Deferred implements Delivery {
  arrived = false;
  earlier: Delivery | undefined = undefined;
  later: Delivery | undefined = undefined;
  readonly #loop: Loop = loop();
  readonly #port: number;
  readonly #place: PlaceId;
  /** A copy of the result, or what is to be thrown in its place. */
  #admission: Admission | undefined;
  #signal: unknown;
  #deadline: ReturnType<typeof setTimeout> | undefined;

  constructor(port: number, place: PlaceId) {
    super();
    this.#port = port;
    this.#place = place;
  }

  start(args: unknown[]): void {
    const { instance, deliveries } = this.#loop;
    const { name, floor = 0, throws = 0 } = instance.manifest.ports[this.#port];
    const { host, deadlines } = instance.options;
    instance.entered[this.#port] |= floor | throws;
    this.hold();
    deliveries.add(this);
    const limit = deadlines?.[name];
    // A longer delay, such as `Infinity`, would make the engine's timer fire at once.
    if (typeof limit === "number" && limit < 2 ** 31) {
      this.#deadline = setTimeout(() => this.#arrive(false, { name: "TimeoutError", message: overdue(name) }), limit);
    }
    let result;
    try {
      result = Promise.resolve((host as Record<string, (...args: unknown[]) => unknown>)[name](...args));
    } catch (error) {
      result = Promise.reject(error);
    }
    result.then(
      (value) => this.#arrive(true, value),
      (error) => this.#arrive(false, error),
    );
  }

  cancel(): void {
    clearTimeout(this.#deadline);
  }

  /** It is copied at once, since the host may change it while it waits. */
  #arrive(succeeded: boolean, value: unknown): void {
    const { instance, deliveries, ended } = this.#loop;
    if (this.arrived || ended) return;
    this.arrived = true;
    this.cancel();
    try {
      if (succeeded) this.#admission = admit(instance, this.#port, value, instance.manifest.ports[this.#port].title!);
      else this.#signal = failureOf(instance, this.#port, value, this.#place);
    } catch (signal) {
      this.#signal = signal;
    }
    if (features.logicalTime) {
      if (deliveries.first === this) this.#loop.advance();
    } else {
      this.#loop.advance(() => (deliveries.remove(this), this.run()));
    }
  }

  override run(): void {
    const value = this.#admission?.();
    this.resume();
    if (this.#admission) this.resolve(value);
    else if (this.#signal instanceof Thrown) this.refuse(this.#signal);
    else throw this.#signal;
    this.release();
  }
}

export function callHostLater(port: number, args: unknown[], place: PlaceId): Pledge {
  const call = new HostCall(port, place);
  call.start(args);
  return new Pledge(call);
}
