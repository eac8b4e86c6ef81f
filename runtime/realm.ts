// The engine's own objects, which a program shares with its host and with every other instance.

export const TYPED_NAMES = /^(?:Big)?(?:Int|Uint|Float)\d+(?:Clamped)?Array$/;

const iterators = (): object[] => [
  [].values(),
  new Map().values(),
  new Set().values(),
  ""[Symbol.iterator](),
  "".matchAll(/./g),
];

function prototypesOf(objects: object[]): object[] {
  const chain = new Set<object>(objects.map((object) => Object.getPrototypeOf(object)));
  for (const link of chain) chain.add(Object.getPrototypeOf(link) ?? link);
  return [...chain].filter((link) => link !== Object.prototype && link !== Function.prototype);
}

/** The objects for which an entry of the compiler's table stands. */
export function builtinsNamed(name: string): object[] {
  const [global, member] = name.split(".");
  if (global === "Iterator") return prototypesOf(iterators());
  if (name === "TypedArray.prototype") return prototypesOf([new Uint8Array()]);
  if (name === "TypedArray") return [Uint8Array, ...prototypesOf([Uint8Array])];
  const object = Reflect.get(globalThis, global);
  if (!object) return [];
  return member ? [object[member]] : TYPED_NAMES.test(global) ? [object, ...prototypesOf([object])] : [object];
}

const ROOTS =
  "Object Array String Number BigInt Boolean Symbol RegExp Date Map Set WeakMap WeakSet Math JSON ArrayBuffer DataView " +
  "Error TypeError RangeError SyntaxError ReferenceError EvalError URIError TextEncoder TextDecoder parseInt parseFloat " +
  "isNaN isFinite decodeURI decodeURIComponent encodeURI encodeURIComponent atob btoa Int8Array Uint8Array " +
  "AggregateError escape unescape structuredClone " +
  "Uint8ClampedArray Int16Array Uint16Array Int32Array Uint32Array Float32Array Float64Array BigInt64Array BigUint64Array";

interface Realm {
  objects: Set<unknown>;
  /** Every key that any of them has. */
  keys: Set<unknown>;
}

let realm: Realm | undefined;

/** Every built-in that a program could reach. Found on first use, since most programs need no guard. */
export function knownRealm(): Realm {
  if (realm) return realm;
  const objects = new Set([...ROOTS.split(" ").flatMap(builtinsNamed), ...prototypesOf(iterators())]);
  const keys = new Set<PropertyKey>();
  for (const object of objects) {
    for (const key of Reflect.ownKeys(object)) {
      keys.add(key);
      for (const part of [Object.getOwnPropertyDescriptor(object, key)!.value, Object.getPrototypeOf(object)]) {
        if (Object(part) === part) objects.add(part);
      }
    }
  }
  return (realm = { objects, keys });
}
