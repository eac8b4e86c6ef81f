// The microtask queue of one instance. It is not the engine's, so that nothing runs after a stop, no rejection reaches
// the host's process, and the instance knows when it is idle.

import type { PlaceId } from "../contract.ts";
import { features } from "../features.ts";
import type { Risk } from "../mishaps.ts";
import type { TaskHeap } from "./order.ts";

/**
 * Who may see a promise's rejection: no one (0), an export's boundary (1), or a handler of the program's (2). The
 * analysis has raised what a rejection skips only for those that it found.
 */
export type Audience = 0 | 1 | 2;

/** An operation that leaves work for later. `risk` is for the errors of the built-ins that it calls. */
export type Wait = [place: PlaceId, audience: Audience, risk?: Risk];

/** What an operation gets that the compiler did not expect to wait. */
const UNANNOUNCED: Wait = [-1, 0];

/** Work that an operation has left for later. While it is live, a secret change of order raises all that it may write. */
export abstract class Job {
  next: Job | undefined = undefined;
  wait: Wait = tasks.wait;
  site: number = tasks.site;
  declare checkpoint: number;

  constructor() {
    if (features.selfCheck) this.checkpoint = tasks.selfCheck!.running;
  }

  /** Puts the monitor back where the operation left it, and repeats the operation's flows. */
  resume(): void {
    tasks.wait = this.wait;
    tasks.site = this.site;
    if (features.taskLabels) tasks.heap!.open(this.site, this.wait[0]);
    if (features.selfCheck) tasks.selfCheck!.running = this.checkpoint;
  }

  hold(): void {
    if (features.taskLabels) tasks.heap!.hold(this.site);
  }

  release(): void {
    if (features.taskLabels) tasks.heap!.release(this.site);
  }

  abstract run(): void;
}

export class Tasks {
  /** The operation that is about to leave work. */
  wait = UNANNOUNCED;
  site = 0;
  /** Whether the coroutine that is running has no caller, and what its `await` gives if it need not pause. */
  alone = false;
  given: unknown = undefined;
  heap: TaskHeap | undefined;
  selfCheck: { running: number } | undefined;
  #first: Job | undefined;
  #last: Job | undefined;

  /** Announces an operation, and gives back its last operand. */
  at<T>(wait: Wait, site: number, operand?: T): T | undefined {
    this.wait = wait;
    this.site = site;
    return operand;
  }

  get isEmpty(): boolean {
    return !this.#first;
  }

  enqueue(job: Job): void {
    if (this.#first) this.#last!.next = job;
    else this.#first = job;
    this.#last = job;
  }

  drain(): void {
    for (let job; (job = this.#first);) {
      this.#first = job.next;
      job.next = undefined;
      job.run();
    }
    this.#last = undefined;
  }
}

/** Those of the instance that is running. Promises and generators are shared code, and find their instance here. */
export let tasks: Tasks;

/** Gives the earlier ones, to be put back. */
export function switchTasks(next: Tasks): Tasks {
  const earlier = tasks;
  tasks = next;
  return earlier;
}

/** Runs an action in the midst of another operation, which then carries on as it was. */
export function aside<T>(action: () => T): T {
  const { wait, site, heap, selfCheck } = tasks;
  const calling = heap?.site;
  const checkpoint = selfCheck?.running;
  try {
    return action();
  } finally {
    tasks.at(wait, site);
    if (heap) heap.site = calling!;
    if (selfCheck) selfCheck.running = checkpoint!;
  }
}
