import { appended, EMPTY } from "../../core/lists.ts";
import type { Solver } from "./solver.ts";

/** Lets a set trade many precise members for one that covers them all. */
export interface Widening<T> {
  narrow(item: T): boolean;
  wide: T;
}

const MAX_NARROW_MEMBERS = 12;
const MAX_SCANNED_MEMBERS = 8;

type Subscriber<T> = SetVar<T> | ((item: T) => void);

/** A set variable: it only grows, and tells its subscribers of each member once. */
export class SetVar<T> {
  items: T[] = EMPTY;
  readonly #solver: Solver | undefined;
  readonly #widening: Widening<T> | undefined;
  #large: { members: Set<T>; narrow: number } | undefined;
  /** Most have one, which is kept without a list. */
  #subscribers: Subscriber<T> | Subscriber<T>[] | undefined;
  #announced = 0;

  constructor(solver: Solver | undefined, widening?: Widening<T>) {
    this.#solver = solver;
    this.#widening = widening;
  }

  /** A set that never grows, and so keeps no subscribers. */
  static of<T>(...items: T[]): SetVar<T> {
    const set = new SetVar<T>(undefined);
    set.items = items;
    set.#announced = items.length;
    return set;
  }

  get isConstant(): boolean {
    return this.#solver === undefined;
  }

  /** `alone` is a list of just that item. Most sets never get another, and so can share it. */
  add(item: T, alone?: T[]): void {
    const large = this.#large;
    const widening = this.#widening;
    if (large ? large.members.has(item) : this.items.includes(item)) return;
    if (large && widening?.narrow(item) && ++large.narrow > MAX_NARROW_MEMBERS) return this.add(widening.wide);
    const items = (this.items = alone && this.items.length === 0 ? alone : appended(this.items, item));
    if (items.length === this.#announced + 1) this.#solver!.wake(this);
    if (large) large.members.add(item);
    else if (items.length > MAX_SCANNED_MEMBERS)
      this.#large = { members: new Set(items), narrow: widening ? items.filter(widening.narrow).length : 0 };
  }

  /** The constraint that the target includes this set. */
  into(target: SetVar<T>): void {
    if (target !== this) this.#subscribe(target);
  }

  /** Calls the listener once for each member, present or future. */
  each(listener: (item: T) => void): void {
    this.#subscribe(listener);
  }

  propagate(): void {
    while (this.#announced < this.items.length) {
      const item = this.items[this.#announced++];
      const subscribers = this.#subscribers;
      if (!subscribers) continue;
      // Whoever subscribes during this loop is given the item on subscribing.
      const count = Array.isArray(subscribers) ? subscribers.length : 1;
      this.#solver!.spend(count);
      if (Array.isArray(subscribers)) for (let i = 0; i < count; i++) deliver(subscribers[i], item, this.items);
      else deliver(subscribers, item, this.items);
    }
  }

  #subscribe(subscriber: Subscriber<T>): void {
    const count = this.#announced;
    if (this.#solver) {
      this.#solver.spend(count + 1);
      const others = this.#subscribers;
      this.#subscribers = Array.isArray(others)
        ? appended(others, subscriber)
        : others
          ? [others, subscriber]
          : subscriber;
    }
    for (let i = 0; i < count; i++) deliver(subscriber, this.items[i], this.items);
  }
}

function deliver<T>(subscriber: Subscriber<T>, item: T, among: T[]): void {
  if (typeof subscriber === "function") subscriber(item);
  else subscriber.add(item, among.length === 1 ? among : undefined);
}
