// The generators that a program holds. The engine's own stay hidden: they lead to a constructor that compiles code.

import { callOn, requireObject } from "../intrinsics.ts";
import { Thrown } from "../signals.ts";
import type { Steps } from "./coroutines.ts";
import { tasks } from "./jobs.ts";
import { exposing, misapplied } from "./members.ts";
import { features } from "../features.ts";

type Method = "next" | "throw" | "return";

class Sequence {
  readonly #steps: Steps;
  /** The methods after which the caller's operation must repeat its flows: none, all but `return`, or all. */
  readonly #watched: number;

  constructor(steps: Steps, watched: number) {
    this.#steps = steps;
    this.#watched = watched;
  }

  static has(value: unknown): value is Sequence {
    return typeof value === "object" && value !== null && #steps in value;
  }

  /** The engine's own generator, for the engine to run, where that leaves no label or assertion behind. */
  static bare<T>(value: T): T | Steps {
    return Sequence.has(value) && value.#watched === 0 && !tasks.selfCheck ? value.#steps : value;
  }

  static resume(self: Sequence, method: Method, sent: unknown): IteratorResult<unknown> {
    const steps = self.#steps;
    if (features.monitoredGenerators) {
      const { heap, selfCheck } = tasks;
      const calling = heap?.site;
      const checkpoint = selfCheck?.running;
      const result = method === "next" ? steps.next(sent) : steps[method](sent);
      if (self.#watched > (method === "return" ? 1 : 0)) heap!.open(calling!);
      else if (heap) heap.site = calling!;
      if (selfCheck) selfCheck.running = checkpoint!;
      return result;
    } else {
      return method === "next" ? steps.next(sent) : steps[method](sent);
    }
  }
}

const checked = (self: unknown, method: Method): Sequence =>
  Sequence.has(self) ? self : misapplied(`[Generator].prototype.${method}`);

export const bareGenerator = Sequence.bare;

export const GENERATOR_PROTOTYPE: object = exposing(
  Sequence,
  {
    next(value: unknown) {
      return Sequence.resume(checked(this, "next"), "next", value);
    },
    return(value: unknown) {
      return Sequence.resume(checked(this, "return"), "return", value);
    },
    throw(value: unknown) {
      return Sequence.resume(checked(this, "throw"), "throw", new Thrown(value, -1));
    },
    [Symbol.toStringTag]: "Generator",
  },
  Object.getPrototypeOf(Object.getPrototypeOf([].values())),
);

/** Calls a generator function. Its first step binds the parameters, which the engine does at the call. */
export function startGenerator(steps: Steps, watched = 0): object {
  const sequence = new Sequence(steps, watched);
  Sequence.resume(sequence, "next", undefined);
  return sequence;
}

export const isGenerator = Sequence.has;

/** The operand of `yield*`. Each step repeats the operation's flows, since no code of the generator runs between them. */
export function delegate(iterable: Iterable<unknown>): Iterable<unknown> {
  const { site, heap, selfCheck } = tasks;
  const checkpoint = selfCheck?.running;
  if (!heap && !selfCheck && Sequence.has(iterable)) return Sequence.bare(iterable);
  if (typeof iterable?.[Symbol.iterator] !== "function") throw new TypeError("The operand of yield* is not iterable");
  const iterator = requireObject(iterable[Symbol.iterator]()) as Record<Method, unknown>;
  const { next } = iterator;
  const reopen = (): void => {
    heap?.open(site);
    if (selfCheck) selfCheck.running = checkpoint!;
  };
  const step = (method: unknown, sent: unknown): IteratorResult<unknown> => {
    const { done, value } = requireObject(callOn(method, iterator, sent)) as IteratorResult<unknown>;
    reopen();
    return { value, done: (done === undefined ? done : Boolean(done)) as boolean };
  };
  const adapter = {
    [Symbol.iterator]: () => adapter,
    next: (sent: unknown) => (reopen(), step(next, sent)),
    return(sent: unknown) {
      reopen();
      const method = iterator.return;
      return method === undefined || method === null ? { value: sent, done: true } : step(method, sent);
    },
    throw({ value }: Thrown) {
      reopen();
      const method = iterator.throw;
      if (method !== undefined && method !== null) return step(method, value);
      adapter.return(undefined);
      throw new TypeError("The iterator does not provide a 'throw' method.");
    },
  };
  return adapter as Iterable<unknown>;
}
