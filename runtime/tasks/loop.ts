// Logical time. Microtasks run first, then the results of host calls in the order of the calls, and then timers, by a
// clock that only they advance. So nothing that the program sees hangs on how long anything took.

import type { Boundary, Label, PlaceId } from "../contract.ts";
import { features } from "../features.ts";
import type { Instance } from "../instance.ts";
import { Uncaught, type Thrown } from "../signals.ts";
import { Agenda } from "./agenda.ts";
import { Deliveries } from "./deliveries.ts";
import { switchTasks, Tasks, tasks } from "./jobs.ts";

/** Whoever calls the instance. */
export interface Driver {
  /** No microtask is left. Says whether it has started more work. */
  idle(): boolean;
  failed(signal: unknown): void;
}

/** A bare realm has no `performance`. */
export const realTime = (): number => (typeof performance === "undefined" ? Date : performance).now();

export const loop = (): Loop => tasks as Loop;

export class Loop extends Tasks {
  /** The promises that had no handler when they were rejected. */
  readonly rejections: { handled: boolean; value: unknown }[] = [];
  readonly deliveries = new Deliveries();
  readonly timers = new Agenda();
  /** The timers' clock, in whole milliseconds. It is never wound back, or a timer would keep a trace of an earlier call. */
  time = 0;
  /** What to add to it for `performance.now` and for `Date.now`, since the host's latest call. */
  offsets = [realTime(), Date.now()].map(Math.floor);
  /** The real time at which the program last stopped running, if it left a timer. */
  rested = 0;
  /** The promise that the top level's last statement gave, and a label that all the outputs of its task allow. */
  lingering: { deferred: { state: number }; bound: Label; place: PlaceId } | undefined;
  running = false;
  ended = false;
  driver!: Driver;
  #alarm: ReturnType<typeof setTimeout> | undefined;

  constructor(
    readonly instance: Instance,
    readonly boundary: Boundary,
  ) {
    super();
  }

  /** For a call from the host, at those real times, which has found the instance idle for that long. */
  setClock(times: number[], idle: number): void {
    this.time += Math.floor(Math.max(idle, 0));
    this.offsets = times.map((time) => Math.floor(time) - this.time);
  }

  /** The join of all the labels that the instance has had. */
  get secrets(): Label {
    const { manifest, entered } = this.instance;
    return entered.reduce((a, b) => a | b, manifest.constants ?? 0);
  }

  /** Runs the program until it must wait. */
  advance(action?: () => void): void {
    if (this.ended || this.running) return;
    const earlier = switchTasks(this);
    this.running = true;
    if (this.#alarm) this.#alarm = void clearTimeout(this.#alarm);
    try {
      action?.();
      // Timers that are set from now on wait for the next round, so the host's own work is never starved.
      const now = this.timers.first() ? realTime() : 0;
      do this.#settle();
      while (this.driver.idle() || this.#deliver() || this.#fire(now));
    } catch (signal) {
      this.ended = true;
      this.deliveries.cancelAll();
      this.driver.failed(signal);
    } finally {
      this.running = false;
      if (this.timers.first()) this.rested = realTime();
      switchTasks(earlier);
    }
  }

  #settle(): void {
    this.drain();
    if (this.rejections.length === 0) return;
    const unhandled = this.rejections.splice(0).find(({ handled }) => !handled);
    if (unhandled) throw new Uncaught(unhandled.value as Thrown);
  }

  #deliver(): boolean {
    const delivery = this.deliveries.first;
    if (!delivery?.arrived) return false;
    this.deliveries.remove(delivery);
    delivery.run();
    return true;
  }

  #fire(now: number): boolean {
    const timer = this.timers.first();
    if (features.logicalTime) {
      if (this.deliveries.first) return false;
    }
    if (!timer) return false;
    if (timer.deadline > now) {
      this.#alarm = setTimeout(() => this.advance(), Math.ceil(Math.max(timer.deadline - realTime(), 0)));
      return false;
    }
    this.timers.remove(timer);
    this.time = Math.max(this.time, timer.due);
    timer.run();
    return true;
  }
}
