/** Stands in for one of acorn's arrays of a scope's names, which it searches at each declaration. */
export class NameList {
  /** Acorn reads this of a `catch` clause's scope. */
  readonly 0: string;
  readonly #names: Set<string>;

  constructor(names: string[]) {
    this[0] = names[0];
    this.#names = new Set(names);
  }

  push(name: string): void {
    this.#names.add(name);
  }

  /** Acorn asks only whether the name is there. */
  indexOf(name: string): number {
    return this.#names.has(name) ? 0 : -1;
  }
}
