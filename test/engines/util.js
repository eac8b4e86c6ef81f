// Stands in for node:util when the judge runs in a browser.

import { format, inspect } from "node-inspect-extracted";

export { format, inspect };

// Stacks differ between any two errors.
Error.stackTraceLimit = 0;

const WHOLE = { depth: null, sorted: true, maxArrayLength: null, maxStringLength: null };

export const isDeepStrictEqual = (a, b) => inspect(a, WHOLE) === inspect(b, WHOLE);
