// Notices changes to this process's built-ins, and undoes them.

const isObject = (value) => Object(value) === value;
const WEB_GLOBALS = [TextEncoder, TextDecoder, atob, btoa, structuredClone];
const ITERATORS = [[].keys(), new Map().keys(), new Set().keys(), ""[Symbol.iterator](), "".matchAll(/./g)];
const GENERATORS = [function* () {}, async function* () {}].map(Object.getPrototypeOf);
const FIELDS = ["value", "get", "set", "writable", "enumerable", "configurable"];

const { ownKeys, getOwnPropertyDescriptor, getPrototypeOf, isExtensible, defineProperty, deleteProperty } = Reflect;

/** Records the built-ins that these objects lead to. Gives a function that restores them, and names what had changed. */
export function watchHost(roots) {
  const objects = new Set([...roots, ...WEB_GLOBALS, ...ITERATORS, ...GENERATORS].filter(isObject));
  const records = [];
  for (const object of objects) {
    const properties = new Map(ownKeys(object).map((key) => [key, getOwnPropertyDescriptor(object, key)]));
    records.push({ object, properties, parent: getPrototypeOf(object), extensible: isExtensible(object) });
    for (const part of [getPrototypeOf(object), ...Array.from(properties.values(), ({ value }) => value)])
      if (isObject(part)) objects.add(part);
  }
  return () => {
    let changed = "reached" in globalThis && "reached";
    delete globalThis.reached;
    for (const { object, properties, parent, extensible } of records) {
      let restored = isExtensible(object) === extensible;
      if (getPrototypeOf(object) !== parent) {
        changed = "a prototype";
        restored &&= Reflect.setPrototypeOf(object, parent);
      }
      for (const key of ownKeys(object)) {
        if (properties.has(key)) continue;
        changed = String(key);
        restored &&= deleteProperty(object, key);
      }
      for (const [key, before] of properties) {
        const now = getOwnPropertyDescriptor(object, key);
        if (now && FIELDS.every((field) => Object.is(now[field], before[field]))) continue;
        changed = String(key);
        restored &&= defineProperty(object, key, before);
      }
      if (!restored) throw new Error("A program has changed a built-in of the host's for good.");
    }
    return changed;
  };
}
