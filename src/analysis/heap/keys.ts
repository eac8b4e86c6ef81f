import { classifyKey } from "../../../runtime/classify.ts";
import type { Key } from "../../core/tree.ts";

/** A property name, a private name, a well-known symbol, or one of the classes of keys and inner slots below. */
export type FieldKey = string | symbol;

/** Any key that a number, boolean, `null` or `undefined` turns into, as written through a computed key. */
export const ELEMENTS = Symbol("elements");
/** Any key at all, as written through a computed key. */
export const OTHERS = Symbol("others");
/** The entries, of input data or of a copy, whose keys have no field of their own. A named read skips them. */
export const UNNAMED_ELEMENTS = Symbol("unnamed elements");
export const UNNAMED_OTHERS = Symbol("unnamed others");
/** Any symbol that `Symbol()` has made, which no built-in has as a key, or that `Symbol.for` has. No text names it. */
export const OWN_SYMBOLS = Symbol("own symbols");

/** A Map's keys, or a Set's members. */
export const KEYS = Symbol("keys");
export const VALUES = Symbol("values");
/** A Date's time, a box's primitive, an iterator's or a generator's position, whether a timer is set, or the storage behind an ArrayBuffer. */
export const STATE = Symbol("state");

/** Its cell is the label of which prototype an object has now, if it has ever been given another. */
export const LINK = Symbol("link");
export const BOUND_TARGET = Symbol("bound target");

/** A promise's value, what it was last resolved with, its reason, whether it is rejected, and when it settles. */
export const OUTCOME = Symbol("outcome");
export const RESOLUTION = Symbol("resolution");
export const REASON = Symbol("reason");
export const STATUS = Symbol("status");
export const TIMING = Symbol("timing");
/** What passes out of a generator, and into it. */
export const YIELDED = Symbol("yielded");
export const RETURNED = Symbol("returned");
export const SENT = Symbol("sent");
export const THROWN = Symbol("thrown");

/** Array slots below this index have fields of their own, so that a tuple keeps its labels apart. */
export const TUPLE_SLOTS = 8;

export const WELL_KNOWN: Readonly<Record<string, symbol>> = {
  iterator: Symbol.iterator,
  asyncIterator: Symbol.asyncIterator,
  toPrimitive: Symbol.toPrimitive,
  toStringTag: Symbol.toStringTag,
  hasInstance: Symbol.hasInstance,
  isConcatSpreadable: Symbol.isConcatSpreadable,
  match: Symbol.match,
  matchAll: Symbol.matchAll,
  replace: Symbol.replace,
  search: Symbol.search,
  species: Symbol.species,
  split: Symbol.split,
  unscopables: Symbol.unscopables,
};

/** The fields that only a symbol names. */
export const SYMBOL_KEYS: ReadonlySet<FieldKey> = new Set([OWN_SYMBOLS, ...Object.values(WELL_KNOWN)]);

const PUBLIC_SYMBOLS = new Set([ELEMENTS, OTHERS, UNNAMED_ELEMENTS, UNNAMED_OTHERS, ...SYMBOL_KEYS]);

/** Whether reflection and computed keys can reach it: private names and inner slots are out of their reach. */
export const isProperty = (key: FieldKey): boolean => typeof key === "string" || PUBLIC_SYMBOLS.has(key);

/** Such a slot has a field of its own, and any other element is one of `ELEMENTS`. */
const isTupleSlot = (name: string): boolean =>
  name.length === 1 && classifyKey(name) === "index" && +name < TUPLE_SLOTS;

export const isElement = (key: FieldKey): boolean =>
  typeof key === "string" ? isTupleSlot(key) : key === ELEMENTS || key === UNNAMED_ELEMENTS;

/** The analysis does not follow `undefined` or the value of a number, so all that those could name is one class. */
export const keyNamed = (name: string): FieldKey =>
  isTupleSlot(name) || classifyKey(name) === "name" ? name : ELEMENTS;

/** The field that a key names whatever happens, if it does. */
export function constantKey(key: Key): FieldKey | undefined {
  if (key.kind === "name") return keyNamed(key.name);
  if (key.kind === "private") return key.id;
  const { expression } = key;
  if (expression.type === "Literal") return keyNamed(String(expression.value));
  if (expression.type !== "Get" || expression.object.type !== "Global" || expression.key.kind !== "name") return;
  const { name } = expression.key;
  return expression.object.name === "Symbol" && Object.hasOwn(WELL_KNOWN, name) ? WELL_KNOWN[name] : undefined;
}
