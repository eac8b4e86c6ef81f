import type { Message, Output, Task, Tasks } from "../protocol.ts";

export const TIME_LIMIT_SECONDS = 3;

/** Rejects a task that a newer one has replaced. */
export class Superseded extends Error {}

/** Gives a worker one task at a time. A loop cannot be interrupted, so a worker that overstays is replaced. */
export class Runner {
  #worker: Worker | undefined;
  #ready = false;
  #abandon: (() => void) | undefined;

  /** Resolves to `undefined` at the time limit. */
  ask<T extends Task>(
    task: T,
    request: Tasks[T]["request"],
    onOutput?: (output: Output) => void,
  ): Promise<Tasks[T]["reply"] | undefined> {
    this.cancel();
    const worker = (this.#worker ??= new Worker(new URL("worker.js", import.meta.url), { type: "module" }));
    return new Promise((resolve, reject) => {
      let timer: number | undefined;
      const settle = (): void => {
        clearTimeout(timer);
        worker.onmessage = worker.onerror = null;
        this.#abandon = undefined;
      };
      const discard = (): void => {
        settle();
        worker.terminate();
        this.#worker = undefined;
        this.#ready = false;
      };
      const fail = (error: Error): void => {
        discard();
        reject(error);
      };
      // The clock starts once the worker has loaded, so that a slow network does not count against the program.
      const begin = (): void => {
        this.#ready = true;
        worker.postMessage({ task, ...request });
        timer = setTimeout(() => {
          discard();
          resolve(undefined);
        }, TIME_LIMIT_SECONDS * 1000);
      };

      this.#abandon = () => fail(new Superseded());
      worker.onerror = (event) => fail(new Error(event.message ?? "The worker could not be loaded."));
      worker.onmessage = ({ data }: MessageEvent<Message>) => {
        if (data.type === "ready") begin();
        else if (data.type === "output") onOutput?.(data.output);
        else if (data.type === "crash") fail(new Error(data.message));
        else {
          settle();
          resolve(data.reply);
        }
      };
      if (this.#ready) begin();
    });
  }

  cancel(): void {
    this.#abandon?.();
  }
}
