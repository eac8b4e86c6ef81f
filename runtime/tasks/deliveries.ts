// The host calls that are under way, in the order in which they were made. It is a linked list, since the time that a
// Set takes to find its first member grows with the number deleted before it.

export interface Delivery {
  arrived: boolean;
  earlier: Delivery | undefined;
  later: Delivery | undefined;
  run(): void;
  cancel(): void;
}

export class Deliveries {
  first: Delivery | undefined = undefined;
  #last: Delivery | undefined = undefined;

  add(delivery: Delivery): void {
    delivery.earlier = this.#last;
    if (this.#last) this.#last.later = delivery;
    else this.first = delivery;
    this.#last = delivery;
  }

  remove(delivery: Delivery): void {
    const { earlier, later } = delivery;
    if (earlier) earlier.later = later;
    else this.first = later;
    if (later) later.earlier = earlier;
    else this.#last = earlier;
    // The program may keep its promise, which must not keep the other calls.
    delivery.earlier = delivery.later = undefined;
  }

  cancelAll(): void {
    for (let delivery = this.first; delivery; delivery = delivery.later) delivery.cancel();
  }
}
