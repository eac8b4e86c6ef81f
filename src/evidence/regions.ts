// Write sets. A function's code is a tree of regions whose leaves are effects: assigning a variable, writing cells, or
// leaving for an enclosing scope. A decision governs its own arms and, if they may jump, all that follows it up to
// where the ways meet again.

import { distinct } from "../core/lists.ts";
import type { Label } from "../policy/types.ts";
import type { Shadow, Sink, Slot, Term } from "./ops.ts";

/** A local variable, as write sets see it. */
export interface Variable {
  name: string;
  /** Its lower bound. Absent when it has a static label. */
  shadow?: Shadow;
  /** Its upper bound, unless that is top. */
  bound?: Label;
  sink: Sink["kind"];
  /** When it is in scope, by the clock of the walk. */
  from: number;
  until: number;
}

/** Code with a pc of its own: a function, a loop, a loop's body, a block, a `switch`, a `try`, or a decision's arms. */
export interface Scope {
  parent?: Scope;
  depth: number;
  pc: Shadow;
  /** Where an engine error may be caught: the decisions of this scope, without those around it. */
  own?: Shadow;
  /** The pc alone, for all operations to share. */
  term: Term;
  region: Region;
  /** Whether its pc can differ from its parent's. */
  raised: boolean;
}

export interface Effects {
  variables: ReadonlySet<Variable>;
  cells?: Slot;
  /** The outermost scope that it may jump to the end of. */
  exit?: Scope;
  /** Whether it may throw out of the function, to a handler in some contexts and to none in others. */
  mayBeHandled?: boolean;
}

export const NO_EFFECTS: Effects = { variables: new Set(), cells: undefined, exit: undefined, mayBeHandled: undefined };

export class Region {
  /** In `statements`, nothing runs after a part that `ends`; in a `choice`, nothing after any part. */
  readonly kind: "sequence" | "statements" | "choice" | "loop" | "effect";
  readonly parent: Region | undefined;
  readonly index: number;
  readonly parts: Region[] = [];
  scope?: Scope;
  ends = false;
  effects?: Effects;
  /** The effects of the parts from each index on. */
  suffixes?: Effects[];
  rests?: Map<Scope, Effects>;

  constructor(kind: Region["kind"], parent?: Region) {
    this.kind = kind;
    this.parent = parent;
    this.index = parent ? parent.parts.push(this) - 1 : 0;
  }
}

/** Sums up regions, once the walk is over. Sums are shared, so the write sets of a function grow with its size. */
export class WriteSets {
  readonly #unite: (members: Slot[]) => Slot;

  constructor(unite: (members: Slot[]) => Slot) {
    this.#unite = unite;
  }

  /** All that a decision governs, given the effects of its arms and where it stands. */
  governed(own: Effects, region: Region): Effects {
    let effects = own;
    // What follows may jump further out still.
    for (let meeting: Scope | undefined; effects.exit !== meeting;) {
      meeting = effects.exit!;
      effects = this.#union([own, this.#rest(region, meeting), { ...NO_EFFECTS, exit: meeting }]);
    }
    return effects;
  }

  whole(region: Region): Effects {
    if (!region.effects) {
      const parts: Effects[] = [];
      for (const part of region.parts) parts.push(this.whole(part));
      const effects = this.#union(parts);
      region.effects = effects.exit && effects.exit === region.scope ? { ...effects, exit: undefined } : effects;
    }
    return region.effects;
  }

  /** What may run after a region and before the end of a scope. */
  #rest(start: Region, scope: Scope): Effects {
    const path: Region[] = [];
    let region = start;
    for (; region !== scope.region && !region.rests?.has(scope); region = region.parent!) path.push(region);
    let rest = region.rests?.get(scope) ?? NO_EFFECTS;
    for (const step of path.reverse()) {
      const following = this.#following(step);
      // A jump to a scope inside this one stays within the rest.
      const inner = following.exit && following.exit.depth > scope.depth;
      rest = this.#union([inner ? { ...following, exit: undefined } : following, rest]);
      (step.rests ??= new Map()).set(scope, rest);
    }
    return rest;
  }

  #following(region: Region): Effects {
    const parent = region.parent!;
    if (parent.kind === "loop") return this.whole(parent);
    if (parent.kind === "choice" || (parent.kind === "statements" && region.ends)) return NO_EFFECTS;
    const { parts } = parent;
    const suffixes = (parent.suffixes ??= [NO_EFFECTS]);
    while (suffixes.length < parts.length - region.index) {
      const part = parts[parts.length - suffixes.length];
      const last = parent.kind === "statements" && part.ends;
      suffixes.push(last ? this.whole(part) : this.#union([this.whole(part), suffixes.at(-1)!]));
    }
    return suffixes[parts.length - region.index - 1];
  }

  #union(parts: Effects[]): Effects {
    const present = parts.filter((part) => part !== NO_EFFECTS);
    if (present.length <= 1) return present[0] ?? NO_EFFECTS;
    const largest = present.reduce((a, b) => (b.variables.size > a.variables.size ? b : a)).variables;
    let variables: Set<Variable> | undefined;
    const found: Slot[] = [];
    let exit: Scope | undefined;
    for (const part of present) {
      if (part.variables !== largest) {
        for (const variable of part.variables)
          if (!largest.has(variable)) (variables ??= new Set(largest)).add(variable);
      }
      if (part.cells) found.push(part.cells);
      if (part.exit && (!exit || part.exit.depth < exit.depth)) exit = part.exit;
    }
    const slots = distinct(found);
    return {
      variables: variables ?? largest,
      cells: slots.length > 1 ? this.#unite(slots) : slots[0],
      exit,
      mayBeHandled: present.some((part) => part.mayBeHandled),
    };
  }
}
