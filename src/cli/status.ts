export const EXIT = { done: 0, rejected: 1, usage: 2, stopped: 3, failed: 4, internal: 70 } as const;
