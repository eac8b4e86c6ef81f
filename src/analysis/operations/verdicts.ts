import type { Fn, Intrinsic } from "../../core/tree.ts";
import type { Refusal } from "../../diagnostics/diagnostic.ts";
import type { SiteKey } from "../graph/facts.ts";
import type { Site } from "../graph/nodes.ts";
import type { FieldKey } from "../heap/keys.ts";
import type { HeapObject } from "../heap/object.ts";

/** Refusals and guards that can only be decided once the sets are complete, and the notes on which they hang. */
export class Verdicts {
  /** What cannot be tracked, by site: with a trap, and with a guard. Then the front end's traps that may be reached. */
  readonly refusals: [Site, Refusal][] = [];
  readonly warnings: [Site, Refusal][] = [];
  readonly traps = new Set<Intrinsic>();
  /** The reads by an unknown key that meet many objects. */
  readonly crowdedReads = new Set<SiteKey>();
  /** The replacements that rows have asked for. */
  readonly demanded = new Set<string>();
  /** The typed arrays of which something asks which keys they have. */
  readonly listed = new Set<HeapObject>();
  /** The keys that are looked up with no guard, which would hide a member that a later engine has gained. */
  readonly unguarded = new Set<FieldKey>(["toJSON", "return"]);
  /** The parent constructors that may return a stand-in, which would then be `this` to the fields' initialisers. */
  readonly guardedParents = new Set<Fn>();
  /** Pairs of a site and its key. */
  readonly #reads: (Site | string)[] = [];
  /** Whether some computed key may be any string, and whether a `catch` may get a misuse's text beside known strings. */
  hasUnknownKey = false;
  blursHandler = false;
  /** Whether leaving a loop may fail, where no operation stands to say what decided it. */
  failsUnmarked = false;
  readonly #choices: (() => void)[] = [];
  readonly #pending: (() => void)[] = [];

  defer(verdict: () => void): void {
    this.#pending.push(verdict);
  }

  /** For a choice that is best made once the sets have stopped growing, though it may add to them. */
  whenStill(choice: () => void): void {
    this.#choices.push(choice);
  }

  /** Says whether there were any. */
  choose(): boolean {
    const choices = this.#choices.splice(0);
    for (const choice of choices) choice();
    return choices.length > 0;
  }

  /** For a verdict on which others hang. */
  deferEarly(verdict: () => void): void {
    this.#pending.unshift(verdict);
  }

  /** Notes a read that the program wrote with a name. */
  noteRead(site: Site, key: string): void {
    if (!this.unguarded.has(key)) this.#reads.push(site, key);
  }

  pronounce(): void {
    // Where no value was predicted, as for a feature probe, the trap hides such a member.
    for (let i = 0; i < this.#reads.length; i += 2) {
      const { values, facts } = this.#reads[i] as Site;
      if (values!.items.length > 0 && !facts.guards.withheld) this.unguarded.add(this.#reads[i + 1] as string);
    }
    for (const verdict of this.#pending.splice(0)) verdict();
  }
}
