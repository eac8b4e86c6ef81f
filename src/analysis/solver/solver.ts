// The points-to analysis is a system of inclusion constraints over set variables. A constraint either includes one
// set in another or listens to a set, and the solver runs them until nothing new arrives.

/** Thrown when the analysis has used up its allowance of work. */
export class Exhausted extends Error {}

export class Solver {
  #worklist: { propagate(): void }[] = [];
  #tasks: (() => void)[] = [];
  allowance: number;
  /** Only the members of large sets are numbered, which keeps the numbers few. */
  readonly #ids = new Map<unknown, number>();
  readonly #items: unknown[] = [];

  constructor(allowance: number) {
    this.allowance = allowance;
  }

  spend(work: number): void {
    if ((this.allowance -= work) < 0) throw new Exhausted();
  }

  idOf(item: unknown): number {
    let id = this.#ids.get(item);
    if (id === undefined) this.#ids.set(item, (id = this.#items.push(item) - 1));
    return id;
  }

  itemOf(id: number): unknown {
    return this.#items[id];
  }

  wake(set: { propagate(): void }): void {
    this.#worklist.push(set);
  }

  /** Runs a task once the sets are still, so that calls are explored breadth first and never on a deep stack. */
  later(task: () => void): void {
    this.#tasks.push(task);
  }

  run(): void {
    while (this.#worklist.length > 0 || this.#tasks.length > 0) {
      if (this.#worklist.length > 0) for (const set of this.#worklist.splice(0)) set.propagate();
      else for (const task of this.#tasks.splice(0)) task();
    }
  }
}
