/** The start of any list that grows through `appended`, which never changes it. */
export const EMPTY: never[] = [];

/**
 * The list with one more item: a new list while it is short, and then the same one. `push` would reserve room for 16
 * more, and the compiler holds millions of lists of one or two. It is not for short-lived lists: the engine learns that
 * what is made here lasts, and so collects it late.
 */
export function appended<T>(list: T[], item: T): T[] {
  if (list.length === 0) return [item];
  if (list.length === 1) return [list[0], item];
  if (list.length === 2) return [list[0], list[1], item];
  if (list.length === 3) return [list[0], list[1], list[2], item];
  list.push(item);
  return list;
}

/** Without repeats. A list that has none is given back itself. */
export function distinct<T>(list: T[]): T[] {
  if (list.length <= 8 && list.every((item, index) => list.indexOf(item) === index)) return list;
  const items = new Set(list);
  return items.size === list.length ? list : [...items];
}

/** A growing list of integers, at half the size of an array's and outside the collector's care. */
export class Integers {
  /** Those from `length` on mean nothing. */
  items = new Int32Array(16);
  length = 0;

  push(item: number): void {
    if (this.length === this.items.length) {
      const larger = new Int32Array(4 * this.length);
      larger.set(this.items);
      this.items = larger;
    }
    this.items[this.length++] = item;
  }
}

/** Gives values with one key one index. */
export class Interned<T> {
  readonly list: T[] = [];
  readonly #indices = new Map<string, number>();

  indexOf(key: string, value: T): number {
    return this.#indices.get(key) ?? this.#indices.set(key, this.list.push(value) - 1).size - 1;
  }
}
