/** The run-time guards on which the analysis relied at an operation. */
export interface Guards {
  /** The key is computed, or is written, and may name a member of a built-in that the analysis did not follow. */
  key?: boolean;
  /** The object may be of a kind for which only the full check of a computed key will do. */
  unusual?: boolean;
  /** The built-ins whose member of that name the analysis did follow. */
  offered?: string[];
  /** Set where others may have it too. It ends the run on these, and is passed over on any other. */
  withheld?: string[];
  /** For `in`: the built-ins on which only newer engines have that name. */
  newer?: string[];
  /** A computed key must find no link between a function and its prototype and, if `own`, no inherited object. */
  entry?: "any" | "own";
  /** For `new`: the `prototype` of the function may be one that nothing may inherit from. */
  maker?: boolean;
  /** By built-in, the members that the analysis followed a computed key to. */
  followed?: Record<string, string[]>;
  /** The object may be a built-in. */
  object?: boolean;
  /** The object must not be an inert stand-in. */
  standIn?: boolean;
  /** The object must not be a typed array, which would convert the object that is stored in it. */
  untyped?: boolean;
  /** The object may be a typed array, on which a key such as `true` or `undefined` would make an ordinary property. */
  index?: boolean;
  /** It assigns `__proto__`, and so may change a prototype. */
  link?: boolean;
  /** It can only be a call that stores its second argument as a float. */
  float?: boolean;
  /** It may build an error, whose stack must go. */
  stack?: boolean;
  /** The errors that a built-in may throw here to a handler, as a decision. */
  errors?: Set<string>;
  /** It can only be `Date` with no arguments, which must read the instance's clock. */
  clock?: boolean;
  /** The runtime's replacements for the built-ins that it may read. */
  replacements?: string[];
  /** It initialises a field, and an assignment would not do. */
  define?: boolean;
  /** Outside strict mode: the object of a write may be a primitive; the object may refuse the change. */
  primitive?: boolean;
  quiet?: boolean;
  /** A missing `this` may become the global object. Otherwise it ends the run. */
  world?: boolean;
  /** It may compare an inert stand-in with the built-in itself. */
  identity?: boolean;
}

/** The list, with that name in it. */
export const including = (names: string[] | undefined, name: string): string[] =>
  names?.includes(name) ? names : [...(names ?? []), name];
