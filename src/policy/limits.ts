/** Thirty bits stay a small integer in every engine. */
export const MAX_LABEL_BITS = 30;

/** Checking that an order is a lattice looks at every pair of labels. */
export const MAX_LABELS = 512;

/** In UTF-16 code units. */
export const MAX_POLICY_LENGTH = 1_000_000;

/** Of objects and arrays inside one another. */
export const MAX_POLICY_DEPTH = 64;
