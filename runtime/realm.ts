// The engine's own objects, which a program shares with its host and with every other instance. They are found on the
// engine that runs the program, which may have more of them than the table knows.

import { features } from "./features.ts";

const TYPED_ARRAYS = "Int8 Uint8 Uint8Clamped Int16 Uint16 Int32 Uint32 Float32 Float64 BigInt64 BigUint64";

/** Not every engine has them. */
const segments = (): Intl.Segments[] => (Intl.Segmenter ? [new Intl.Segmenter().segment("")] : []);

function iterators(): object[] {
  const found: object[] = [
    [].values(),
    new Map().values(),
    new Set().values(),
    ""[Symbol.iterator](),
    "".matchAll(/./g),
  ];
  if (features.intl) found.push(...segments().map((parts) => parts[Symbol.iterator]()));
  if (features.urls) found.push(new URLSearchParams().keys());
  return found;
}

/** Only newer engines have one. */
const helpers = (): object[] => [([].values() as { drop?(count: number): object }).drop?.(0) ?? []].flat();

/** The objects, and what they inherit from, short of the prototypes of all objects and of all functions. */
function withPrototypes(objects: object[]): object[] {
  const chain = new Set(objects);
  for (const link of chain) {
    const above = Object.getPrototypeOf(link);
    if (above && above !== Object.prototype && above !== Function.prototype) chain.add(above);
  }
  return [...chain];
}

/** What the runtime provides in place of the engine's, by its name in the compiler's table. */
export const provided: Record<string, object> = Object.create(null);

export const providing = (name: string, object: object): object => (provided[name] = object);

function findBuiltins(name: string): object[] {
  const [global, member] = name.split(".");
  if (name in provided) return [provided[name]];
  if (global in provided) return [Reflect.get(provided[global], member)];
  if (features.intl) {
    if (global === "Segments") return segments().map(Object.getPrototypeOf);
    if (Object.hasOwn(Intl, global))
      return [member ? Intl[global as "Collator"].prototype : Intl[global as "Collator"]];
  }
  if (global === "IteratorHelper") return helpers().map(Object.getPrototypeOf);
  if (name === "Iterator.prototype") return withPrototypes(iterators().map(Object.getPrototypeOf));
  const globals = global === "TypedArray" ? TYPED_ARRAYS.split(" ").map((type) => `${type}Array`) : [global];
  const found = globals.flatMap((each) => Reflect.get(globalThis, each) ?? []);
  const objects = member ? found.map((object) => object[member]) : found;
  return /.Array$/.test(global) ? withPrototypes(objects) : objects;
}

const builtinsByName = new Map<string, object[]>();

/** The objects for which an entry of the compiler's table stands. */
export function builtinsNamed(name: string): object[] {
  if (!builtinsByName.has(name)) builtinsByName.set(name, findBuiltins(name));
  return builtinsByName.get(name)!;
}

export const isAmong = (object: unknown, entries: string[]): boolean =>
  entries.some((name) => builtinsNamed(name).includes((originals.get(object) ?? object) as object));

/** The key for which a member's name in the compiler's table stands. */
export const memberKey = (name: string): PropertyKey =>
  name.startsWith("@@") ? Reflect.get(Symbol, name.slice(2)) : name;

const ROOTS =
  "Object Function Reflect Array String Number BigInt Boolean Symbol RegExp Date Map Set WeakMap WeakSet Math JSON ArrayBuffer DataView " +
  "Error TypeError RangeError SyntaxError ReferenceError EvalError URIError TextEncoder TextDecoder parseInt parseFloat " +
  "isNaN isFinite decodeURI decodeURIComponent encodeURI encodeURIComponent atob btoa TypedArray " +
  "Iterator Iterator.prototype IteratorHelper.prototype AggregateError escape unescape structuredClone";

interface Realm {
  objects: Set<unknown>;
  /** Every key that any of them has. */
  keys: Set<unknown>;
}

let realm: Realm | undefined;

/** Every built-in that the table's globals lead to. Found on first use, since most programs need no guard. */
export function knownRealm(): Realm {
  if (realm) return realm;
  const objects = new Set(ROOTS.split(" ").flatMap(builtinsNamed));
  for (const object of Object.values(provided)) objects.add(object);
  if (features.urls) objects.add(URL).add(URLSearchParams);
  if (features.intl) for (const object of [Intl, ...builtinsNamed("Segments.prototype")]) objects.add(object);
  const keys = new Set<PropertyKey>();
  const add = (part: unknown): unknown => Object(part) === part && objects.add(part as object);
  for (const object of objects) {
    // Newer engines reach the class of iterators through a getter.
    [Object.getPrototypeOf(object), object.constructor].forEach(add);
    for (const key of Reflect.ownKeys(object)) {
      keys.add(key);
      Object.values(Object.getOwnPropertyDescriptor(object, key)!).forEach(add);
    }
  }
  return (realm = { objects, keys });
}

/** What a program holds in place of a built-in, each with that built-in. */
export const originals = new Map<unknown, unknown>();

export const isBuiltin = (object: unknown): boolean => knownRealm().objects.has(object) || originals.has(object);

/** The object, from that one up, on which a key is found first. */
export function holderOf(start: object | null, key: PropertyKey): object | null {
  let holder = start;
  while (holder && !Object.hasOwn(holder, key)) holder = Object.getPrototypeOf(holder);
  return holder;
}

/** The first built-in from that object up. */
export function builtinAbove(start: object | null): object | null {
  let above = start;
  while (above && !isBuiltin(above)) above = Object.getPrototypeOf(above);
  return above;
}
