import { appended, EMPTY } from "../../core/lists.ts";
import { eachMissing, hasBit, setBit, type Bits } from "./bits.ts";
import type { Solver } from "./solver.ts";

/** Lets a set trade many precise members for one that covers them all. */
export interface Widening<T> {
  narrow(item: T): boolean;
  wide: T;
}

const MAX_NARROW_MEMBERS = 12;
const MAX_SCANNED_MEMBERS = 8;
/** From this many members on, a set takes them by the word. Mostly it has them all already. */
const MIN_BATCH = 4;

type Subscriber<T> = SetVar<T> | ((item: T) => void);

/** A set variable: it only grows, and tells its subscribers of each member once. */
export class SetVar<T> {
  items: T[] = EMPTY;
  readonly #solver: Solver | undefined;
  readonly #widening: Widening<T> | undefined;
  #large: { members: Bits; narrow: number } | undefined;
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
    const id = large ? this.#solver!.idOf(item) : 0;
    if (large ? hasBit(large.members, id) : this.items.includes(item)) return;
    if (large && widening?.narrow(item) && ++large.narrow > MAX_NARROW_MEMBERS) return this.add(widening.wide);
    const items = (this.items = alone && this.items.length === 0 ? alone : appended(this.items, item));
    if (items.length === this.#announced + 1) this.#solver!.wake(this);
    if (large) setBit(large.members, id);
    else if (items.length > MAX_SCANNED_MEMBERS)
      this.#large = { members: this.#bitsFrom(0), narrow: widening ? items.filter(widening.narrow).length : 0 };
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
      const subscribers = this.#subscribers;
      const start = this.#announced;
      const batch = this.#large && this.items.length - start >= MIN_BATCH ? this.#bitsFrom(start) : undefined;
      const end = (this.#announced = batch ? this.items.length : start + 1);
      // Whoever subscribes during this loop is given the items on subscribing.
      if (Array.isArray(subscribers))
        for (let i = 0, count = subscribers.length; i < count; i++) this.#deliver(subscribers[i], start, end, batch);
      else if (subscribers) this.#deliver(subscribers, start, end, batch);
    }
  }

  #subscribe(subscriber: Subscriber<T>): void {
    if (this.#solver) {
      this.#solver.spend(1);
      const others = this.#subscribers;
      this.#subscribers = Array.isArray(others)
        ? appended(others, subscriber)
        : others
          ? [others, subscriber]
          : subscriber;
    }
    this.#deliver(subscriber, 0, this.#announced, this.#large?.members);
  }

  /** `batch` has at least the items between those positions, and only members. */
  #deliver(subscriber: Subscriber<T>, start: number, end: number, batch: Bits | undefined): void {
    const solver = this.#solver;
    if (batch && typeof subscriber !== "function" && subscriber.#large) {
      solver!.spend(1 + eachMissing(batch, subscriber.#large.members, (id) => subscriber.add(solver!.itemOf(id) as T)));
      return;
    }
    solver?.spend(end - start);
    for (let i = start; i < end; i++) {
      const { items } = this;
      if (typeof subscriber === "function") subscriber(items[i]);
      else subscriber.add(items[i], items.length === 1 ? items : undefined);
    }
  }

  #bitsFrom(start: number): Bits {
    const bits: Bits = [];
    for (let i = start; i < this.items.length; i++) setBit(bits, this.#solver!.idOf(this.items[i]));
    return bits;
  }
}
