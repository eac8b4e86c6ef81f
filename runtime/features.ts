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
  /** Its manifest is packed. */
  packed: true,
  outputs: true,
  console: true,
  hostCalls: true,
  exports: true,
  exportedData: true,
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
  /** It can catch an engine error, or a failure that only its own handlers were reckoned with for. */
  mishaps: true,
  /** The policy lets a secret decide an engine error that is caught, so some cell may have a cap. */
  caps: true,
  /** It can catch the failure of a host function. */
  hostFailures: true,
  /** It has promises, generators, timers or a clock. */
  tasks: true,
  /** And labels for them. */
  taskLabels: true,
  generators: true,
  /** Its generators have labels or assertions. */
  monitoredGenerators: true,
  /** It has async generators. */
  streams: true,
  /** It uses timers, `queueMicrotask` or a clock. */
  timers: true,
  /** It names `Intl`, whose objects are slow to find. */
  intl: true,
  /** It names `URL` or `URLSearchParams`, which not every engine has. */
  urls: true,
  logicalTime: true,
  selfCheck: true,
};

export type Feature = keyof typeof features;
