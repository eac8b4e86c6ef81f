// The messages of run-time errors. They ship in compiled programs, so they are short; the catalogue explains them.

export const flowStopped = (label: string, sink: string, bound: string): string =>
  `Data labelled ${label} would reach ${sink}, which allows only ${bound}.`;

export const unknownLabel = (path: string, name: string, known: string[]): string =>
  `${path} has the unknown label "${name}". The labels are ${known.join(", ")}.`;

export const notData = (path: string, what: string): string => `Only data can cross the boundary: ${path} is ${what}.`;

export const unlistedKey = (path: string): string => `The policy has no label for ${path}.`;

export const missingPort = (title: string): string => `The host gave no ${title}.`;

/** Without `text`, the quoting rules forbid it. */
export const threw = (who: string, text?: string): string =>
  text === undefined
    ? `The ${who} threw an error that may hold secret data. Use reveal to see it.`
    : `The ${who} threw ${text}`;

export const REENTERED = "The instance is already running, and cannot be called until it returns.";

export const ENDED = "The instance has ended, and refuses further calls. Start a new one.";
