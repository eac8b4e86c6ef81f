// Timers on which no real time passes, so that programs which wait run at once and always in the same order.

const EPOCH = Date.UTC(2021, 5, 21);
const MAX_DELAY = 2 ** 31 - 1;

/** Resolves once no microtask is left. A browser has no `setImmediate`, and slows down nested timeouts. */
export const nextTurn = () =>
  new Promise((resolve) => (globalThis.setImmediate ? setImmediate(resolve) : scheduler.postTask(resolve)));

export class Clock {
  now = 0;
  /** In the order in which they were set, which breaks ties. */
  #timers = new Set();
  #dateNow = () => EPOCH + this.now;

  /** What to put in place of the global names. */
  globals = {
    setTimeout: (callback, delay, ...args) => this.#set(() => callback(...args), delay, false),
    setInterval: (callback, delay, ...args) => this.#set(() => callback(...args), delay, true),
    clearTimeout: (timer) => void this.#timers.delete(timer),
    clearInterval: (timer) => void this.#timers.delete(timer),
    performance: { now: () => this.now },
    Date: new Proxy(Date, {
      get: (target, key) => (key === "now" ? this.#dateNow : target[key]),
      construct: (target, args, kind) => Reflect.construct(target, args.length > 0 ? args : [EPOCH + this.now], kind),
    }),
  };

  get isIdle() {
    return this.#timers.size === 0;
  }

  after(delay) {
    return new Promise((resolve) => this.#set(resolve, delay, false));
  }

  /** Moves on to the earliest timer, and runs it. */
  advance() {
    const timer = [...this.#timers].reduce((first, other) => (other.due < first.due ? other : first));
    this.now = timer.due;
    try {
      timer.run();
    } finally {
      // As in Node, an interval is set again after its callback, unless that has cleared it.
      if (this.#timers.delete(timer) && timer.repeats) {
        timer.due += timer.delay;
        this.#timers.add(timer);
      }
    }
  }

  #set(run, wanted, repeats) {
    const number = wanted * 1;
    const delay = number >= 1 && number <= MAX_DELAY ? Math.trunc(number) : 1;
    const timer = { run, delay, repeats, due: this.now + delay };
    this.#timers.add(timer);
    return timer;
  }
}
