// The built-ins that the runtime provides in place of the engine's, by their names in the compiler's table.

import { features } from "../features.ts";
import { provided } from "../realm.ts";
import { GENERATOR_PROTOTYPE, isGenerator } from "./generators.ts";
import { tasks, type Tasks } from "./jobs.ts";
import type { TaskHeap } from "./order.ts";
import { programPromise } from "./promise.ts";
import { isStream, STREAM_PROTOTYPE } from "./streams.ts";
import {
  programClearInterval,
  programClearTimeout,
  programPerformance,
  programQueueMicrotask,
  programSetInterval,
  programSetTimeout,
  TIMER_PROTOTYPE,
} from "./timers.ts";
import { deferredOf, FULFILLED, REJECTED } from "./deferred.ts";
import type { Thrown } from "../signals.ts";

/** The first statement of a program that waits. Gives the tasks of its instance. */
export function openTasks(heap?: TaskHeap, selfCheck?: Tasks["selfCheck"]): Tasks {
  if (!provided.Promise) provide();
  return Object.assign(tasks, { heap, selfCheck });
}

function provide(): void {
  provided.Promise = programPromise;
  if (features.generators) provided["Generator.prototype"] = GENERATOR_PROTOTYPE;
  if (features.streams) provided["AsyncGenerator.prototype"] = STREAM_PROTOTYPE;
  if (features.timers) {
    Object.assign(provided, {
      setTimeout: programSetTimeout,
      setInterval: programSetInterval,
      clearTimeout: programClearTimeout,
      clearInterval: programClearInterval,
      queueMicrotask: programQueueMicrotask,
      performance: programPerformance,
      "Timeout.prototype": TIMER_PROTOTYPE,
    });
  }
}

/** The engine's own object of the same kind, for the console to print. `visit` copies a promise's outcome. */
export function lookAlike(value: object, visit: (part: unknown) => unknown): object | undefined {
  if (features.generators) {
    if (isGenerator(value)) return (function* () {})();
  }
  if (features.streams) {
    if (isStream(value)) return (async function* () {})();
  }
  const deferred = deferredOf(value);
  if (!deferred) return undefined;
  const shown = new Promise((resolve, reject) => {
    if (deferred.state === FULFILLED) resolve(visit(deferred.value));
    if (deferred.state === REJECTED) reject(visit((deferred.value as Thrown).value));
  });
  shown.catch(() => {});
  return shown;
}
