// The messages of run-time errors. They ship in compiled programs, so they are short; the catalogue explains them.

import type { Lattice } from "./api.ts";

export const flowStopped = (label: string, sink: string, bound: string): string =>
  `Data labelled ${label} would reach ${sink}, which allows only ${bound}.`;

export const unknownLabel = (path: string, name: string, { labels }: Pick<Lattice, "labels">): string =>
  `${path} has the unknown label "${name}". The labels are ${labels.map((entry) => entry[0]).join(", ")}.`;

export const notData = (path: string, what: string): string => `${path} cannot enter the program: it is ${what}.`;

export const unlistedKey = (path: string): string => `${path} cannot enter the program: the policy gives it no label.`;

export const UNSENDABLE = "Only data can leave the program, and no cycle.";

export const missingPort = (what: string): string => `The host gave no ${what}.`;

/** `text` is false where the quoting rules forbid it. */
export const threw = (who: string, text: string | false): string =>
  `The ${who} threw ${text === false ? "an error that may be secret. Use reveal to see it." : text}`;

export const REWRITTEN = "The program was lowered to unsafe code.";

export const REENTERED = "The instance is already running, and cannot be called until it returns.";

export const ENDED = "The instance has ended, and refuses further calls. Start a new one.";
export const BUSY = "The instance is waiting, and only its async exports can be called until it is idle.";
export const UNSETTLED = "The program waits for a promise that nothing can settle.";
export const overdue = (name: string): string => `host.${name} missed its deadline.`;
