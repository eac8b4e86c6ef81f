/** The start and the end of a list that may be too long to show or to hold. */
export class Excerpt<T> {
  readonly head: T[] = [];
  total = 0;
  readonly #ring: T[] = [];
  readonly #headSize: number;
  readonly #tailSize: number;

  /** The last item is always kept, since it says how a run ended. With a size of `Infinity`, the head has all. */
  constructor(size: number) {
    this.#tailSize = size === Infinity ? 1 : Math.ceil(size / 4);
    this.#headSize = size - this.#tailSize;
  }

  /** Returns whether the item belongs to the head. */
  add(item: T): boolean {
    const past = this.total++ - this.#headSize;
    if (past < 0) this.head.push(item);
    else this.#ring[past % this.#tailSize] = item;
    return past < 0;
  }

  get omitted(): number {
    return this.total - this.head.length - this.#ring.length;
  }

  get tail(): T[] {
    const oldest = this.omitted % this.#tailSize;
    return [...this.#ring.slice(oldest), ...this.#ring.slice(0, oldest)];
  }
}
