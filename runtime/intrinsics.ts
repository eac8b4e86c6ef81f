// Small pieces of JavaScript's own semantics that the lowered program needs by name.

/** Converts an object to a property key, running its `toString` once. */
export const toKey = (key: unknown): unknown => (Object(key) === key ? Reflect.ownKeys({ [key as never]: 0 })[0] : key);

/** The same for a key of that object. The engine fails on `null` and `undefined` before it converts anything. */
export const keyOn = (object: unknown, key: unknown): unknown =>
  object === undefined || object === null ? key : toKey(key);

export function defineField(object: object, key: PropertyKey, value: unknown): void {
  Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
}

/** The rest of an object pattern. */
export function omit(value: unknown, ...taken: unknown[]): object {
  if (value === undefined || value === null) throw new TypeError(`Cannot destructure ${value}.`);
  const source = Object(value);
  const skipped = taken.map((key) => (typeof key === "symbol" ? key : String(key)));
  const rest = {};
  for (const key of Reflect.ownKeys(source)) {
    if (!skipped.includes(key) && Object.prototype.propertyIsEnumerable.call(source, key))
      defineField(rest, key, source[key]);
  }
  return rest;
}

export function requireObject(value: unknown): unknown {
  if (Object(value) !== value) throw new TypeError("An iterator gave something that is not an object.");
  return value;
}

/** `Reflect.apply` would quote what is no function, and with it whatever an error's message holds. */
export function callOn(fn: unknown, self: unknown, ...args: unknown[]): unknown {
  if (typeof fn !== "function") throw new TypeError("The callee is not a function");
  return Reflect.apply(fn, self, args);
}

/** A method call whose member had to be read apart from its object. */
export const callMethod = (self: unknown, fn: unknown, ...args: unknown[]): unknown => callOn(fn, self, ...args);

/** Gives back its own name to a function whose variable had to be renamed. */
export const rename = <T>(fn: T, name: string): T => Object.defineProperty(fn, "name", { value: name });

/** The same for a class, unless a static member has taken the place of its name. */
export const renameClass = (made: object, name: string): unknown =>
  typeof Object.getOwnPropertyDescriptor(made, "name")!.value === "string" && rename(made, name);

export const templateStrings = (strings: TemplateStringsArray): TemplateStringsArray => strings;

export function isConstructor(value: unknown): boolean {
  try {
    // A proxy can be constructed only if its target can, and this one runs none of the target's code.
    return Boolean(new new Proxy(value as ObjectConstructor, { construct: () => ({}) })());
  } catch {
    return false;
  }
}
