/**
 * What a program may need of the runtime. A statement `if (features.name) …` is resolved when the runtime is embedded,
 * so a program carries neither the other arm nor anything that only that arm uses. No other form may read this object.
 */
export const features = {
  /** Some entering data has a cell. */
  cells: true,
  /** Some entering data has cells for its parts. */
  layouts: true,
  /** The policy gives some entering data a static label. */
  staticLabels: true,
  /** The policy labels some entering data per key. */
  keyedLabels: true,
  principals: true,
  /** Some generated line holds code from several lines of the source. */
  wrappedLines: true,
  outputs: true,
  console: true,
  hostCalls: true,
  exports: true,
  /** The program can raise a `Thrown`. */
  throws: true,
  /** The program can raise a `Stop`. */
  stops: true,
  /** Its text spreads an object. */
  spreads: true,
  /** Its text has a private name. */
  privates: true,
  /** It can make regular expressions. */
  regExps: true,
  /** It can make or catch errors. */
  errors: true,
  /** It can make prototypes, tags or unusual built-in objects. Without this it holds only data and functions. */
  prototypes: true,
};

export type Feature = keyof typeof features;
