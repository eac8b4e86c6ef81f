// The reference knows a lattice only as an order on names. Joins and meets are found by their definitions, so they
// owe nothing to the compiler's encoding of labels as bits.

export type Label = string;

/** A label, or `?`. */
export type Gradual = string;

export class Order {
  readonly labels: Label[];
  readonly bottom: Label;
  readonly top: Label;
  readonly #above = new Map<Label, Set<Label>>();
  readonly #joins = new Map<Label, Map<Label, Label>>();
  readonly #meets = new Map<Label, Map<Label, Label>>();

  /** The chains ascend, and must generate a lattice. */
  constructor(chains: Label[][]) {
    const next = new Map(chains.flat().map((label): [Label, Set<Label>] => [label, new Set()]));
    for (const chain of chains) chain.slice(1).forEach((higher, index) => next.get(chain[index])?.add(higher));
    for (const label of next.keys()) {
      const above = new Set([label]);
      for (const reached of above) next.get(reached)?.forEach((higher) => above.add(higher));
      this.#above.set(label, above);
    }
    // A lower label has more labels above it.
    this.labels = [...this.#above].sort(([, a], [, b]) => b.size - a.size).map(([label]) => label);
    this.bottom = this.labels[0];
    this.top = this.labels[this.labels.length - 1];
  }

  /** The label that a name stands for. `⊥` and `⊤` need no declaration. */
  find(name: string): Label | undefined {
    return this.#above.has(name) ? name : name === "⊥" ? this.bottom : name === "⊤" ? this.top : undefined;
  }

  /** As `find`, for a name in a checked program, which may also be `?`. */
  resolve(name: string): Gradual {
    return this.find(name) ?? "?";
  }

  flows(from: Label, to: Label): boolean {
    return from === to || this.#above.get(from)?.has(to) === true;
  }

  /** Labels are sorted upward, so the first upper bound is the least. */
  join(a: Label, b: Label): Label {
    if (a === b) return a;
    return remember(this.#joins, a, b, () => this.labels.find((c) => this.flows(a, c) && this.flows(b, c)));
  }

  meet(a: Label, b: Label): Label {
    if (a === b) return a;
    return remember(this.#meets, a, b, () => this.labels.findLast((c) => this.flows(c, a) && this.flows(c, b)));
  }

  /** The edges of the Hasse diagram. */
  covers(): [lower: Label, higher: Label][] {
    return this.labels.flatMap((lower) => {
      const least: Label[] = [];
      for (const label of this.labels) {
        if (label !== lower && this.flows(lower, label) && !least.some((other) => this.flows(other, label))) {
          least.push(label);
        }
      }
      return least.map((higher): [Label, Label] => [lower, higher]);
    });
  }

  /** The paper's consistent ordering. */
  consistent(from: Gradual, to: Gradual): boolean {
    return from === "?" || to === "?" || this.flows(from, to);
  }

  /** The paper's consistent join: `?` absorbs every label but the top. */
  consistentJoin(a: Gradual, b: Gradual): Gradual {
    if (a === this.top || b === this.top) return this.top;
    return a === "?" || b === "?" ? "?" : this.join(a, b);
  }
}

function remember(table: Map<Label, Map<Label, Label>>, a: Label, b: Label, search: () => Label | undefined): Label {
  let row = table.get(a);
  if (!row) table.set(a, (row = new Map<Label, Label>()));
  let bound = row.get(b);
  if (bound === undefined) row.set(b, (bound = search() as Label));
  return bound;
}
