/** The start of any list that grows through `appended`, which never changes it. */
export const EMPTY: never[] = [];

/**
 * The list with one more item: a new list while it is short, and then the same one. `push` would reserve room for 16
 * more, and the compiler holds millions of lists of one or two.
 */
export function appended<T>(list: T[], item: T): T[] {
  if (list.length === 0) return [item];
  if (list.length === 1) return [list[0], item];
  if (list.length === 2) return [list[0], list[1], item];
  if (list.length === 3) return [list[0], list[1], list[2], item];
  list.push(item);
  return list;
}
