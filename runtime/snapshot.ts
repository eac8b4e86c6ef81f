// Look-alikes for the host's console. It prints class names, accessors, functions and cycles, so the copy keeps all of
// those, with inert stand-ins for the program's functions and prototypes. Nothing here runs the program's code. Of a
// prototype it reads only `name`, `message` and its constructor's name, as the analysis assumes.

import { features } from "./features.ts";
import { copyRegExp, kindOf, withoutStack } from "./kind.ts";
import { lookAlike } from "./tasks/provided.ts";
import { canonical, inherited, isObject, rebuild, tagOf, type Kind } from "./tree.ts";

export function snapshot(args: unknown[]): unknown[] {
  const copies = new Map<object, object>();
  const visit = (value: unknown, key?: PropertyKey): unknown => {
    if (!isObject(value)) return canonical(value);
    if (features.tasks) {
      const alike = !copies.has(value) && lookAlike(value, visit);
      if (alike) copies.set(value, alike);
    }
    if (!copies.has(value)) copies.set(value, shellOf(value, key));
    return copies.get(value);
  };
  const result = args.map((value) => visit(value));
  // The loop also meets the entries that it adds, so a long list needs no deep recursion.
  for (const [value, shell] of copies) {
    if (shell instanceof Map) Map.prototype.forEach.call(value, (item, key) => shell.set(visit(key), visit(item)));
    if (shell instanceof Set) Set.prototype.forEach.call(value, (item) => shell.add(visit(item)));
    for (const key of Reflect.ownKeys(value)) {
      if ((key === "stack" || key === "prototype") && !{}.propertyIsEnumerable.call(value, key)) continue;
      const property = Object.getOwnPropertyDescriptor(value, key)!;
      if ("value" in property) property.value = visit(property.value, key);
      property.get &&= () => {};
      property.set &&= () => {};
      Reflect.defineProperty(shell, key, property);
    }
  }
  if (features.prototypes) {
    const standIns = new Map<object, object>();
    for (const [value, shell] of copies) {
      // These keep the engine's prototypes, where the program's own have the runtime's.
      if (/^(Promise|(Async)?Generator)$/.test(inherited(Object.getPrototypeOf(shell), Symbol.toStringTag)?.value))
        continue;
      Object.setPrototypeOf(shell, mirror(Object.getPrototypeOf(value), shell, standIns));
    }
  }
  return result;
}

/** An object of the same built-in kind, with no properties or entries yet. */
function shellOf(value: object, key?: PropertyKey): object {
  const kind = kindOf(value);
  if (features.prototypes) {
    try {
      const shell = unusualShell(value, kind);
      if (shell) return shell;
    } catch (error) {
      // It only inherits from a built-in object. A stack overflow must not be hidden.
      if (error instanceof TypeError) return {};
      throw error;
    }
  }
  if (features.urls) {
    const parent = Object.getPrototypeOf(value);
    const type = [URL, URLSearchParams].find(({ prototype }) => prototype === parent);
    if (type) return new type(type.prototype.toString.call(value));
  }
  if (features.regExps) {
    if (kind === "RegExp") return copyRegExp(value);
  }
  if (features.errors) {
    if (kind === "Error") return withoutStack(new Error());
  }
  if (kind === "Function") {
    // The console calls some methods. Answering `this` makes it print the object in the ordinary way.
    return function (this: unknown) {
      return key === "toString" || key === Symbol.toPrimitive ? "[object Object]" : this;
    };
  }
  if (/^(Array|Object|Map|Set)$/.test(kind)) return new globalThis[kind as "Object"]();
  return rebuild(value, kind, () => {}) ?? {};
}

/** Throws if the value lacks the internal slots of its kind. */
function unusualShell(value: object, kind: Kind): object | undefined {
  if (kind === "Function") {
    const isClass = Object.hasOwn(value, "prototype") && /^class\b/.test(Function.prototype.toString.call(value));
    return isClass ? class {} : undefined;
  }
  if (kind === "RegExp") return copyRegExp(value);
  if (kind === "Date") return rebuild(value, kind, () => {});
  if (/(Map|Set)$/.test(kind)) {
    globalThis[kind as "Set"].prototype.has.call(value, 0);
    return new globalThis[kind as "Set"]();
  }
  if (/^(Number|String|Boolean|BigInt|Symbol)$/.test(kind))
    return Object(globalThis[kind as "Number"].prototype.valueOf.call(value));
  if (!(Symbol.toStringTag in value)) return tagOf(value) === "Arguments" ? emptyArguments() : undefined;
  return [[].keys(), new Map().keys(), new Set().keys(), ""[Symbol.iterator](), "".matchAll(/./g)].find(
    (iterator) => Object.getPrototypeOf(iterator) === Object.getPrototypeOf(value),
  );
}

function emptyArguments(): object {
  // eslint-disable-next-line prefer-rest-params -- the object itself is wanted
  return arguments;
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
