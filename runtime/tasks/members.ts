// Gives the runtime's own classes the look of built-ins. Names are set from text, which no minifier changes.

export const called = <T extends object>(name: string, fn: T): T => Object.defineProperty(fn, "name", { value: name });

export function withMembers<T extends object>(owner: T, members: object): T {
  for (const key of Reflect.ownKeys(members)) {
    const value: unknown = Reflect.get(members, key);
    Object.defineProperty(owner, key, { value, writable: key !== Symbol.toStringTag, configurable: true });
  }
  return owner;
}

/** The prototype of a class whose constructor the program must never find. */
export function exposing(maker: { prototype: object }, members: object, parent = Object.prototype): object {
  Reflect.deleteProperty(maker.prototype, "constructor");
  return withMembers(Object.setPrototypeOf(maker.prototype, parent), members);
}

export function misapplied(method: string): never {
  throw new TypeError(`Method ${method} called on incompatible receiver`);
}

export function requireCallable(value: unknown): asserts value is (...args: unknown[]) => unknown {
  if (typeof value === "function") return;
  const error = new TypeError('The "callback" argument must be of type function.');
  throw Object.assign(error, { code: "ERR_INVALID_ARG_TYPE" });
}
