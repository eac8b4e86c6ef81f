// The points-to analysis is a set of growing pools of abstract values. Rules either pour one pool into another or
// listen to a pool, and the solver runs them until nothing new arrives.

/** Thrown when the analysis has used up its allowance of work. */
export class Exhausted extends Error {}

/** Lets a pool trade many precise members for one that covers them all. */
export interface Widening<T> {
  narrow(item: T): boolean;
  wide: T;
}

const MAX_NARROW_MEMBERS = 12;
const MAX_SCANNED_MEMBERS = 8;

export class Solver {
  #pools: { drain(): void }[] = [];
  #tasks: (() => void)[] = [];
  #allowance: number;

  constructor(allowance: number) {
    this.#allowance = allowance;
  }

  spend(work: number): void {
    if ((this.#allowance -= work) < 0) throw new Exhausted();
  }

  wake(pool: { drain(): void }): void {
    this.#pools.push(pool);
  }

  /** Runs a task once the pools are still, so that calls are explored breadth first and never on a deep stack. */
  later(task: () => void): void {
    this.#tasks.push(task);
  }

  run(): void {
    while (this.#pools.length > 0 || this.#tasks.length > 0) {
      if (this.#pools.length > 0) for (const pool of this.#pools.splice(0)) pool.drain();
      else for (const task of this.#tasks.splice(0)) task();
    }
  }
}

export class Pool<T> {
  readonly items: T[] = [];
  readonly #solver: Solver | undefined;
  readonly #widening: Widening<T> | undefined;
  #index: Set<T> | undefined;
  #subscribers: (Pool<T> | ((item: T) => void))[] | undefined;
  #announced = 0;
  #narrow = 0;

  constructor(solver: Solver | undefined, widening?: Widening<T>) {
    this.#solver = solver;
    this.#widening = widening;
  }

  /** A pool that never grows, and so keeps no subscribers. */
  static of<T>(...items: T[]): Pool<T> {
    const pool = new Pool<T>(undefined);
    pool.items.push(...items);
    pool.#announced = items.length;
    return pool;
  }

  add(item: T): void {
    const { items } = this;
    if (this.#index ? this.#index.has(item) : items.includes(item)) return;
    if (this.#widening?.narrow(item) && ++this.#narrow > MAX_NARROW_MEMBERS) return this.add(this.#widening.wide);
    if (items.push(item) === this.#announced + 1) this.#solver!.wake(this);
    if (this.#index) this.#index.add(item);
    else if (items.length > MAX_SCANNED_MEMBERS) this.#index = new Set(items);
  }

  into(target: Pool<T>): void {
    if (target !== this) this.#subscribe(target);
  }

  /** Calls the listener once for each member, present or future. */
  each(listener: (item: T) => void): void {
    this.#subscribe(listener);
  }

  drain(): void {
    while (this.#announced < this.items.length) {
      const item = this.items[this.#announced++];
      const subscribers = this.#subscribers;
      if (!subscribers) continue;
      // Whoever subscribes during this loop is given the item on subscribing.
      const count = subscribers.length;
      this.#solver!.spend(count);
      for (let i = 0; i < count; i++) deliver(subscribers[i], item);
    }
  }

  #subscribe(subscriber: Pool<T> | ((item: T) => void)): void {
    const count = this.#announced;
    if (this.#solver) {
      this.#solver.spend(count + 1);
      (this.#subscribers ??= []).push(subscriber);
    }
    for (let i = 0; i < count; i++) deliver(subscriber, this.items[i]);
  }
}

function deliver<T>(subscriber: Pool<T> | ((item: T) => void), item: T): void {
  if (typeof subscriber === "function") subscriber(item);
  else subscriber.add(item);
}
