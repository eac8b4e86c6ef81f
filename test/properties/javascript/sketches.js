// What fast-check generates and shrinks. Every sketch stands for a well-formed program, so shrinking never leaves the
// language.

import fc from "fast-check";

const seed = fc.noShrink(fc.noBias(fc.integer()));
/** Nearly always more than is needed, so it only matters once it shrinks. */
const allowance = fc.noBias(fc.nat(10_000));

/**
 * One statement. Its choices come from `seed`. After `choices` of them the rest take the simplest form, and `depth`
 * limits its expressions. With no choices at all it is replaced by its blocks.
 */
function gene(levels) {
  const blocks = levels === 0 ? fc.constant([]) : fc.tuple(block(levels - 1, 2), block(levels - 1, 1));
  return fc.record({ choices: allowance, blocks, depth: allowance, seed });
}

const block = (levels, maxLength) => fc.noBias(fc.array(gene(levels), { maxLength }));

export const sketches = fc.record({
  body: fc.noBias(fc.array(gene(2), { minLength: 1, maxLength: 7 })),
  setting: fc.record({ choices: allowance, seed }),
});

/** A sequence of choices. Index 0 is always the simplest. */
export class Dice {
  #state;
  #left;

  constructor({ seed, choices }) {
    this.#state = seed;
    this.#left = choices;
  }

  below(count) {
    if (this.#left-- <= 0) return 0;
    let bits = (this.#state = (this.#state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) % count;
  }

  get spent() {
    return this.#left <= 0;
  }

  /** False is the simpler answer. */
  chance(percent) {
    return this.below(100) >= 100 - percent;
  }

  pick(list) {
    return list[this.below(list.length)];
  }

  /** Prefers the end of the list. */
  recent(list) {
    return this.chance(35) ? this.pick(list) : list.at(-1);
  }

  /** From pairs of a weight and an item. */
  weighted(pairs) {
    let point = this.below(pairs.reduce((sum, [weight]) => sum + weight, 0));
    return pairs.find(([weight]) => (point -= weight) < 0)[1];
  }
}
