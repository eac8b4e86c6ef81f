/** How large a program may be. Past one of these comes a `limit` diagnostic. */
export const limits = {
  /** UTF-16 code units in one file. */
  fileSize: 4_000_000,
  /** Files in one program. */
  modules: 2_000,
  /** Arguments of a call, or parameters of a function. Engines refuse more than about 65,535. */
  arguments: 65_000,
  /** Levels of the core tree, which later stages recurse over. A method call is one level. */
  nesting: 1_500,
} as const;
