export const EXIT = { done: 0, rejected: 1, usage: 2, stopped: 3, failed: 4, internal: 70 } as const;

/** A wrong flag or an unusable file. Thrown from any command, it prints its message and exits with status 2. */
export class UsageError extends Error {}
