// Look-alikes for the host's console. It prints class names, accessors, functions and cycles, so the copy keeps all of
// those, with inert stand-ins for the program's functions and prototypes. Nothing here runs the program's code. Of a
// prototype it reads only `name`, `message` and its constructor's name, as the analysis assumes.

import { inherited, isObject, rebuild, typedArrayName } from "./tree.ts";

export function snapshot(args: unknown[]): unknown[] {
  const copies = new Map<object, object>();
  const prototypes = new Map<object, object>();
  const visit = (value: unknown, key?: PropertyKey): unknown => {
    if (!isObject(value)) return value;
    if (!copies.has(value)) copies.set(value, shellOf(value, key));
    return copies.get(value);
  };
  const result = args.map((value) => visit(value));
  // The loop also meets the entries that it adds, so a long list needs no deep recursion.
  for (const [value, shell] of copies) {
    if (shell instanceof Map) Map.prototype.forEach.call(value, (item, key) => shell.set(visit(key), visit(item)));
    if (shell instanceof Set) Set.prototype.forEach.call(value, (item) => shell.add(visit(item)));
    for (const key of Reflect.ownKeys(value)) {
      if (key === "stack" ? holdsStack(value) : key === "prototype" && typeof value === "function") continue;
      const property = Object.getOwnPropertyDescriptor(value, key)!;
      for (const field of ["value", "get", "set"] as const) {
        if (property[field]) property[field] = field === "value" ? visit(property.value, key) : () => {};
      }
      Reflect.defineProperty(shell, key, property);
    }
    Object.setPrototypeOf(shell, mirror(Object.getPrototypeOf(value), shell, prototypes));
  }
  return result;
}

const holdsStack = (value: object): boolean =>
  value instanceof Error || !Object.prototype.propertyIsEnumerable.call(value, "stack");

/** An object of the same built-in kind, with no properties or entries yet. */
function shellOf(value: object, key?: PropertyKey): object {
  if (Array.isArray(value)) return [];
  if (typeof value === "function") {
    if (Object.hasOwn(value, "prototype") && /^class\b/.test(Function.prototype.toString.call(value))) return class {};
    // The console calls some methods. Answering `this` makes it print the object in the ordinary way.
    const converts = key === "toString" || key === Symbol.toPrimitive;
    return function (this: unknown) {
      return converts ? "[object Object]" : this;
    };
  }
  if (Object.getPrototypeOf(value) === Object.prototype) {
    const isArguments = !(Symbol.toStringTag in value) && {}.toString.call(value) === "[object Arguments]";
    return isArguments ? emptyArguments() : {};
  }
  try {
    return builtInShell(value) ?? {};
  } catch {
    // It only inherits from a built-in object.
    return {};
  }
}

function emptyArguments(): object {
  // eslint-disable-next-line prefer-rest-params -- the object itself is wanted
  return arguments;
}

function builtInShell(value: object): object | undefined {
  if (value instanceof Error) {
    const error = new Error();
    delete error.stack;
    return error;
  }
  if (value instanceof RegExp) {
    Reflect.get(RegExp.prototype, "source", value);
    return new RegExp("").compile(value as never);
  }
  if (value instanceof Date || typedArrayName(value))
    return rebuild(value, value instanceof Date ? "Date" : "", () => {});
  for (const type of [Map, Set, WeakMap, WeakSet] as unknown as SetConstructor[]) {
    if (value instanceof type) return (type.prototype.has.call(value, 0), new type());
  }
  for (const type of [Number, String, Boolean, BigInt] as NumberConstructor[]) {
    if (value instanceof type) return Object(type.prototype.valueOf.call(value));
  }
  if (!(Symbol.toStringTag in value)) return undefined;
  return [[].keys(), new Map().keys(), new Set().keys(), ""[Symbol.iterator](), "".matchAll(/./g)].find(
    (iterator) => Object.getPrototypeOf(iterator) === Object.getPrototypeOf(value),
  );
}

/** A chain of stand-ins for the program's prototypes, down to the first one that the shell already has. */
function mirror(prototype: object | null, shell: object, known: Map<object, object>): object | null {
  if (!prototype || Object.prototype.isPrototypeOf.call(prototype, shell)) return prototype;
  if (known.has(prototype)) return known.get(prototype)!;
  const standIn: object = Object.create(mirror(Object.getPrototypeOf(prototype), shell, known));
  for (const key of ["name", "message", "constructor"]) {
    const property = Object.getOwnPropertyDescriptor(prototype, key);
    let value: unknown = property?.value;
    if (key === "constructor" && typeof value === "function") {
      const name: unknown = inherited(value, "name")?.value;
      value = Object.defineProperties(function () {}, {
        name: { value: isObject(name) ? "" : name },
        prototype: { value: standIn },
      });
    } else if (typeof value !== "string") {
      continue;
    }
    Object.defineProperty(standIn, key, { value });
  }
  known.set(prototype, standIn);
  return standIn;
}
