// Copying, one level at a time. The value may be the program's, so contents are read through the built-in prototypes
// and never through a method, an iterator or a species that it could have overridden.

/** `Array`, `Object`, `Map`, `Set`, `Date` or another built-in's name. */
export type Kind = string;

/** Copies a part. A Map's keys and a Set's members are `identifying`: the collection's size depends on them. */
export type CopyPart = (value: unknown, key?: string, identifying?: boolean) => unknown;

export const isObject = (value: unknown): value is object => Object(value) === value;

/** A NaN's bits can show whether the engine had optimised the code that made it, so all leave as the same one. */
export const canonical = <T>(value: T): T | number => (value === value ? value : NaN);

/** The kind of a host's value. Unlike `instanceof` it knows another realm's objects, but it may run a getter. */
export const tagOf = (value: unknown): Kind => ({}).toString.call(value).slice(8, -1);

/** The name of a typed array's constructor, read from its internal slot. */
export const typedArrayName = (value: object): "Int8Array" | undefined =>
  Reflect.get(Int8Array.prototype, Symbol.toStringTag, value);

/** The nearest property of that name along the prototype chain. Runs no getter. */
export const inherited = (value: object | null, key: PropertyKey): PropertyDescriptor | undefined =>
  value ? (Object.getOwnPropertyDescriptor(value, key) ?? inherited(Object.getPrototypeOf(value), key)) : undefined;

/** A fresh object with copies of the value's parts, or nothing if its kind is not data. */
export function rebuild(value: object, kind: Kind, part: CopyPart): object | undefined {
  if (kind === "Object" || kind === "Array") {
    const result = (kind === "Array" ? [] : {}) as Record<string, unknown>;
    for (const key of Object.keys(value)) {
      // An earlier getter may have deleted it, uncovering an inherited one.
      if (!Object.hasOwn(value, key)) continue;
      const item = part((value as typeof result)[key], key);
      if (key in result) {
        Object.defineProperty(result, key, { value: item, writable: true, enumerable: true, configurable: true });
      } else {
        result[key] = item;
      }
    }
    if (kind === "Array") result.length = (value as unknown[]).length;
    return result;
  }
  if (kind === "Map") {
    return new Map(
      [...Map.prototype.entries.call(value)].map(([key, item]) => [part(key, undefined, true), part(item)]),
    );
  }
  if (kind === "Set") return new Set([...Set.prototype.keys.call(value)].map((key) => part(key, undefined, true)));
  if (kind === "Date") return new Date(Date.prototype.getTime.call(value));
  const name = typedArrayName(value);
  // A newer engine has further kinds, which the compiler does not know.
  return name && /8|nt16|32|64/.test(name) ? new globalThis[name](value as Int8Array) : undefined;
}
