// The members of built-ins that have no row. They are listed here, not asked of the engine, so that a program compiles
// to the same text everywhere. The lists only sharpen diagnostics and guards: a name on neither is still never reached.

const names = (lists: Record<string, string>): ReadonlyMap<string, ReadonlySet<string>> =>
  new Map(Object.entries(lists).map(([owner, list]) => [owner, new Set(list.split(" "))]));

/** Every engine has these, so a program that needs one is refused, or ended. */
export const WITHHELD = names({
  "Object.prototype": "__defineGetter__ __defineSetter__ __lookupGetter__ __lookupSetter__",
  "Function.prototype": "arguments caller",
  Symbol: "asyncDispose dispose",
  "Array.prototype": "@@unscopables",
  "String.prototype": "anchor big blink bold fixed fontcolor fontsize italics link small strike sub sup",
  RegExp: "input lastMatch lastParen leftContext rightContext $_ $& $+ $` $' $1 $2 $3 $4 $5 $6 $7 $8 $9",
  "RegExp.prototype": "compile",
  Promise: "@@species",
  atob: "prototype",
  btoa: "prototype",
  structuredClone: "prototype",
  Intl: "DisplayNames Locale",
  URL: "createObjectURL revokeObjectURL",
  "TextEncoder.prototype": "encodeInto",
  "TextDecoder.prototype": "fatal ignoreBOM",
  "Date.prototype": "getYear setYear toGMTString",
});

/** Only some current engines have these. A program finds them on none. */
export const NEWER = names({
  Error: "captureStackTrace isError prepareStackTrace stackTraceLimit",
  "Error.prototype": "stack",
  Math: "f16round sumPrecise",
  RegExp: "escape",
  Array: "fromAsync",
  "Map.prototype": "getOrInsert getOrInsertComputed",
  "WeakMap.prototype": "getOrInsert getOrInsertComputed",
  "Iterator.prototype": "chunks constructor includes join windows",
  Iterator: "concat zip zipKeyed",
  Uint8Array: "fromBase64 fromHex",
  TypedArray: "fromBase64 fromHex",
  "TypedArray.prototype": "setFromBase64 setFromHex toBase64 toHex",
  "ArrayBuffer.prototype": "detached immutable sliceToImmutable transfer transferToFixedLength transferToImmutable",
  "DataView.prototype": "getFloat16 setFloat16",
  "Date.prototype": "toTemporalInstant",
  JSON: "isRawJSON rawJSON",
  Intl: "DurationFormat",
  crypto: "subtle",
  URL: "parse",
});

/** The built-ins that have a `Symbol.toStringTag`. */
export const TAGGED =
  /^(?:Math|JSON|Reflect|Intl|crypto|performance|(?:Promise|(?:Async)?Generator|Timeout|BigInt|Symbol|(?:Weak)?(?:Map|Set)|Iterator(?:Helper)?|TypedArray|ArrayBuffer|DataView|Text\w+|\w+Format|URL\w*|Collator|PluralRules|Segmenter)\.prototype)$/;

/** Those that have a `Symbol.species`. */
export const SPECIFIC = /^(?:\w*Array|Map|Set|RegExp|ArrayBuffer)$/;

export const isNewer = (name: string): boolean => [...NEWER.values()].some((members) => members.has(name));
