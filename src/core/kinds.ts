/** The kinds of value that a test can tell apart, as bits. `null` and `undefined` are of none. */
export const KINDS = { scalar: 1, string: 2, symbol: 4, function: 8, array: 16, object: 32 } as const;

export const ANY_KIND = 63;
